package dev.phygate.fingerprint;

import dev.phygate.phy.Observation;

/**
 * Splits a fit's residual into independent errors, from which the scalar tests' samples are made.
 *
 * <p>Estimates from single subcarriers would differ in variance as the channel fades, and the tests
 * assume that they do not. The residual is white and independent of the fitted value, so that value
 * plus these errors is distributed as equally good, independent estimates would be.
 */
final class ResidualErrors {
  private ResidualErrors() {}

  /** At most {@code wanted} errors, and no more than half the frame's points, summing to zero. */
  static double[] of(Observation frame, ImageFit fit, int wanted) {
    int used = frame.width() - 1;
    int points = (frame.rows() - 1) * used;
    double[] errors = new double[Math.min(wanted, points / 2)];
    int share = points / errors.length;
    for (int point = 0; point < share * errors.length; point++) {
      int index = point % used < frame.edge() ? point % used : point % used + 1;
      // Neighbouring subcarriers share an error, so that no sum cancels along a subcarrier.
      errors[point / share] += residual(frame, fit, 1 + point / used, index);
    }
    double mean = 0;
    for (double error : errors) {
      mean += error / errors.length;
    }
    double variance = share * fit.noisePower / 2 * (1 - 1.0 / frame.rows()) * (1 - 1.0 / used);
    for (int i = 0; i < errors.length; i++) {
      errors[i] = (errors[i] - mean) / Math.sqrt(variance);
    }
    return errors;
  }

  /** One point's residual, along the direction in which the transmitter's image would move it. */
  private static double residual(Observation frame, ImageFit fit, int row, int index) {
    int cell = row * frame.width() + index;
    Amplitude opposite = at(frame.sent(), cell + 2 * (frame.edge() - index));
    Amplitude direction = opposite.dot(at(fit.channel, index));
    Amplitude residual =
        at(frame.heard(), cell)
            .minus(fit.kappa.times(at(frame.conjugate(), cell)))
            .minus(at(fit.channel, index).times(at(frame.sent(), cell)))
            .minus(fit.eta.times(direction));
    return direction.power() > 0 ? direction.dot(residual).re() / Math.sqrt(direction.power()) : 0;
  }

  private static Amplitude at(float[] values, int index) {
    return new Amplitude(values[2 * index], values[2 * index + 1]);
  }
}
