package dev.phygate.fingerprint.quantizer;

import java.util.List;

/** Equally likely anywhere from {@code min} to {@code max}. */
record Uniform(double min, double max) implements Distribution {
  @Override
  public List<Double> breakPoints() {
    return List.of(min, max);
  }

  @Override
  public double density(double value) {
    return value < min || value > max ? 0 : 1 / (max - min);
  }

  @Override
  public double cumulative(double value) {
    return Math.max(0, Math.min(1, (value - min) / (max - min)));
  }

  @Override
  public double quantile(double share) {
    return min + share * (max - min);
  }
}
