package dev.phygate.fingerprint.quantizer;

/**
 * A population whose phase mismatch theta and amplitude mismatch alpha are independent and uniform
 * within these limits of zero, and the parameters that an estimator may report of it.
 */
public record Imbalance(double thetaMaxRad, double alphaMax) {
  /** The limits of the paper's evaluation. */
  public static final Imbalance PAPER = new Imbalance(5 * Math.PI / 36, 0.04);

  /** Narrower ranges than this leave too few distinct doubles for the bins. */
  private static final double SMALLEST_LIMIT = 1e-6;

  public Imbalance {
    if (!(thetaMaxRad >= SMALLEST_LIMIT && thetaMaxRad < Math.PI / 2)) {
      throw new IllegalArgumentException(
          "theta-max is in radians, from 0.000001 to below pi/2, not " + thetaMaxRad);
    }
    requireFraction("alpha-max", alphaMax);
  }

  /** Case 1, a = theta. */
  public Distribution theta() {
    return new Uniform(-thetaMaxRad, thetaMaxRad);
  }

  /** Case 1, a = alpha. */
  public Distribution alpha() {
    return new Uniform(-alphaMax, alphaMax);
  }

  /** Case 2, a = 1/2 + (1 + alpha) cos(theta) / 2. */
  public Distribution a() {
    return new Product(halfGain(), new Cosine(thetaMaxRad), 0.5);
  }

  /**
   * Three factors, a = 1/2 + (1 + alpha) cos(theta) (1 + psi) / 2, where psi is a normalised
   * frequency offset, uniform within {@code psiMax} of zero.
   */
  public Distribution aWithOffset(double psiMax) {
    requireFraction("offset-max", psiMax);
    Distribution imbalance = new Product(halfGain(), new Cosine(thetaMaxRad), 0);
    return new Product(imbalance, new Uniform(1 - psiMax, 1 + psiMax), 0.5);
  }

  private Distribution halfGain() {
    return new Uniform((1 - alphaMax) / 2, (1 + alphaMax) / 2);
  }

  private static void requireFraction(String name, double limit) {
    if (!(limit >= SMALLEST_LIMIT && limit < 1)) {
      throw new IllegalArgumentException(name + " must be from 0.000001 to below 1, not " + limit);
    }
  }
}
