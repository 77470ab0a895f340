package dev.phygate.fingerprint.quantizer;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.LegendreRuleFactory;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * The paper's Case 2: a = g1 g2 + c, for independent positive factors. With q the quantile function
 * of g2,
 *
 * <pre>F(a) = integral over u from 0 to 1 of F1((a - c) / q(u))</pre>
 *
 * The integral is cut wherever F1 changes form, which covers the paper's three density cases at
 * once. A factor whose density is unbounded, such as a cosine, belongs in second place. A product
 * can itself be the first factor of another.
 */
public final class Product implements Distribution {
  /** From -1 to 1. GaussIntegratorFactory would spend 200 ms on 100-digit constants first. */
  private static final GaussIntegrator RULE =
      new GaussIntegrator(new LegendreRuleFactory().getRule(12));

  private static final double TOLERANCE = 1e-14;
  private static final int MAX_EVALUATIONS = 500;

  private final Distribution first;
  private final Distribution second;
  private final double shift;
  private final List<Double> breakPoints;

  public Product(Distribution first, Distribution second, double shift) {
    if (!(first.min() > 0 && second.min() > 0)) {
      throw new IllegalArgumentException("both factors must be positive over their whole range");
    }
    this.first = first;
    this.second = second;
    this.shift = shift;
    this.breakPoints =
        first.breakPoints().stream()
            .flatMap(one -> second.breakPoints().stream().map(other -> one * other + shift))
            .distinct()
            .sorted()
            .toList();
  }

  @Override
  public List<Double> breakPoints() {
    return breakPoints;
  }

  @Override
  public double density(double value) {
    double product = value - shift;
    return value <= min() || value >= max()
        ? 0
        : overSecond(product, factor -> first.density(product / factor) / factor);
  }

  @Override
  public double cumulative(double value) {
    if (value <= min() || value >= max()) {
      return value <= min() ? 0 : 1;
    }
    double product = value - shift;
    // Where the second factor is this small, every value of the first keeps the product below.
    double certain = second.cumulative(product / first.max());
    return certain + overSecond(product, factor -> first.cumulative(product / factor));
  }

  @Override
  public double quantile(double share) {
    if (share <= 0 || share >= 1) {
      return share <= 0 ? min() : max();
    }
    return new BrentSolver(TOLERANCE, TOLERANCE)
        .solve(MAX_EVALUATIONS, value -> cumulative(value) - share, min(), max());
  }

  /** Integrates over those values of the second factor that can make up {@code product}. */
  private double overSecond(double product, DoubleUnaryOperator integrand) {
    List<Double> cuts = first.breakPoints();
    double sum = 0;
    for (int piece = 1; piece < cuts.size(); piece++) {
      double from = second.cumulative(product / cuts.get(piece));
      double half = (second.cumulative(product / cuts.get(piece - 1)) - from) / 2;
      if (half > 0) {
        sum +=
            half
                * RULE.integrate(
                    u -> integrand.applyAsDouble(second.quantile(from + (u + 1) * half)));
      }
    }
    return sum;
  }
}
