package dev.phygate.fingerprint.quantizer;

import java.util.List;

/** How one parameter is spread over a population of radios. Its range is bounded. */
public interface Distribution {
  /** The ends of the range and, between them in rising order, where the density changes form. */
  List<Double> breakPoints();

  double density(double value);

  /** The share of radios at or below {@code value}. */
  double cumulative(double value);

  /** The inverse of {@link #cumulative}. */
  double quantile(double share);

  default double min() {
    return breakPoints().get(0);
  }

  default double max() {
    List<Double> points = breakPoints();
    return points.get(points.size() - 1);
  }
}
