package dev.phygate.fingerprint.quantizer;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;

/** Divides a parameter's range into bins. Immutable. */
public final class Quantizer {
  public static final int MAX_LEVELS = 100_000;

  /** The random baseline must draw the same boundaries at every start. */
  private static final long BASELINE_SEED = 1904_03283;

  /** Where the boundaries go. */
  public enum Kind {
    /** Maximum entropy: every bin holds the same share of radios. */
    MEB,
    /** Equal widths. */
    UNIFORM,
    /** Anywhere in the range. */
    RANDOM
  }

  private final Distribution population;
  private final double[] boundaries;

  private Quantizer(Distribution population, double[] boundaries) {
    this.population = population;
    this.boundaries = boundaries;
  }

  public static Quantizer of(Kind kind, Distribution population, int levels) {
    requireLevels(levels);
    Distribution flat = new Uniform(population.min(), population.max());
    Random random = new Random(BASELINE_SEED);
    double[] boundaries = new double[levels + 1];
    for (int m = 1; m < levels; m++) {
      boundaries[m] =
          switch (kind) {
            case MEB -> population.quantile((double) m / levels);
            case UNIFORM -> flat.quantile((double) m / levels);
            case RANDOM -> flat.quantile(random.nextDouble());
          };
    }
    boundaries[0] = population.min();
    boundaries[levels] = population.max();
    Arrays.sort(boundaries);
    return new Quantizer(population, boundaries);
  }

  /** Throws {@link IllegalArgumentException} unless a quantizer can have this many bins. */
  public static void requireLevels(int levels) {
    if (levels < 1 || levels > MAX_LEVELS) {
      throw new IllegalArgumentException(
          "levels must be from 1 to " + MAX_LEVELS + ", not " + levels);
    }
  }

  public int levels() {
    return boundaries.length - 1;
  }

  /** One more than there are levels, rising. */
  public double[] boundaries() {
    return boundaries.clone();
  }

  public Bin binOf(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("only a finite value has a bin, not " + value);
    }
    int found = Arrays.binarySearch(boundaries, value);
    int index = Math.max(0, Math.min(levels() - 1, found >= 0 ? found : -found - 2));
    double lower = boundaries[index];
    double upper = boundaries[index + 1];
    return new Bin(
        index, Math.min(lower, value), Math.max(upper, value), lower <= value && value <= upper);
  }

  /** This quantizer with its bins divided further, at the sub-boundaries between neighbours. */
  public Quantizer dividedAt(double... subBoundaries) {
    DoubleStream inside =
        Arrays.stream(subBoundaries).filter(at -> at > population.min() && at < population.max());
    return new Quantizer(
        population,
        DoubleStream.concat(Arrays.stream(boundaries), inside).sorted().distinct().toArray());
  }

  /** The Shannon entropy of a random radio's bin; at most log2 of the levels. */
  public double entropyBits() {
    double nats = 0;
    double below = 0;
    for (int m = 1; m < boundaries.length; m++) {
      double upTo = population.cumulative(boundaries[m]);
      if (upTo > below) {
        nats -= (upTo - below) * Math.log(upTo - below);
        below = upTo;
      }
    }
    return nats / Math.log(2);
  }
}
