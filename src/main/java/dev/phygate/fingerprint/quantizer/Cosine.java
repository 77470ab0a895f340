package dev.phygate.fingerprint.quantizer;

import java.util.List;

/** The cosine of an angle that is uniform within {@code maxRad} of zero. */
record Cosine(double maxRad) implements Distribution {
  @Override
  public List<Double> breakPoints() {
    return List.of(Math.cos(maxRad), 1.0);
  }

  @Override
  public double density(double value) {
    return value < min() || value >= 1 ? 0 : 1 / (maxRad * Math.sqrt(1 - value * value));
  }

  @Override
  public double cumulative(double value) {
    return Math.max(0, 1 - Math.acos(Math.max(0, Math.min(1, value))) / maxRad);
  }

  @Override
  public double quantile(double share) {
    return Math.cos((1 - share) * maxRad);
  }
}
