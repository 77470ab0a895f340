package dev.phygate.fingerprint;

import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.special.Erf;

/** Upper tails of the distributions that the tests rest on. */
public final class Tails {
  private Tails() {}

  /** Q(x): the chance that a standard normal value exceeds x. */
  public static double normal(double x) {
    return Erf.erfc(x / Math.sqrt(2)) / 2;
  }

  /** The value that a standard normal one exceeds with this chance. */
  public static double normalLimit(double chance) {
    return Math.sqrt(2) * Erf.erfcInv(2 * chance);
  }

  /** The value that a sum of {@code axes} squared standard normal ones exceeds with this chance. */
  public static double squaredLimit(int axes, double chance) {
    return new ChiSquaredDistribution(axes).inverseCumulativeProbability(1 - chance);
  }
}
