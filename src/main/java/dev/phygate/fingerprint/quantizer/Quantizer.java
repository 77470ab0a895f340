package dev.phygate.fingerprint.quantizer;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** Divides a parameter's range into bins. Thread-safe. */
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

  private static final long UNKNOWN = Double.doubleToLongBits(Double.NaN);

  private final Distribution population;

  /** As bits. A maximum-entropy boundary costs a root search, so it is found when first needed. */
  private final AtomicLongArray boundaries;

  private Quantizer(Distribution population, double[] boundaries) {
    this.population = population;
    this.boundaries =
        new AtomicLongArray(
            Arrays.stream(boundaries).mapToLong(Double::doubleToLongBits).toArray());
  }

  public static Quantizer of(Kind kind, Distribution population, int levels) {
    requireLevels(levels);
    Distribution flat = new Uniform(population.min(), population.max());
    double[] boundaries = new double[levels + 1];
    Random random = new Random(BASELINE_SEED);
    for (int m = 1; m < levels; m++) {
      boundaries[m] =
          switch (kind) {
            case MEB -> Double.NaN;
            case UNIFORM -> flat.quantile((double) m / levels);
            case RANDOM -> flat.quantile(random.nextDouble());
          };
    }
    Arrays.sort(boundaries, 1, levels);
    boundaries[0] = population.min();
    boundaries[levels] = population.max();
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
    return boundaries.length() - 1;
  }

  /** One more than there are levels, rising. */
  public double[] boundaries() {
    return IntStream.rangeClosed(0, levels()).mapToDouble(this::boundary).toArray();
  }

  private double boundary(int m) {
    if (boundaries.get(m) == UNKNOWN) {
      boundaries.set(m, Double.doubleToLongBits(population.quantile((double) m / levels())));
    }
    return Double.longBitsToDouble(boundaries.get(m));
  }

  public Bin binOf(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("only a finite value has a bin, not " + value);
    }
    int index = 0;
    int beyond = levels();
    while (beyond - index > 1) {
      int middle = (index + beyond) / 2;
      if (value < boundary(middle)) {
        beyond = middle;
      } else {
        index = middle;
      }
    }
    double lower = boundary(index);
    double upper = boundary(index + 1);
    return new Bin(
        index, Math.min(lower, value), Math.max(upper, value), lower <= value && value <= upper);
  }

  /** The Shannon entropy of a random radio's bin; at most log2 of the levels. */
  public double entropyBits() {
    double nats = 0;
    double below = 0;
    for (double boundary : boundaries()) {
      double upTo = population.cumulative(boundary);
      if (upTo > below) {
        nats -= (upTo - below) * Math.log(upTo - below);
        below = upTo;
      }
    }
    return nats / Math.log(2);
  }
}
