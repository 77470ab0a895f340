package dev.phygate.fingerprint;

import dev.phygate.phy.Mode;
import java.util.Arrays;
import java.util.Locale;
import java.util.StringJoiner;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * What one frame says about the radio that sent it: a value and a standard deviation for each
 * {@link Feature}. Every number is finite, and the axes' errors are independent. Immutable.
 */
public final class Features {
  /** The deviation of an axis that the frame could not measure. */
  public static final double UNMEASURED = 1e9;

  private final Mode mode;
  private final double snrDb;
  private final double clipping;
  private final double[] values;
  private final double[] deviations;

  /** As the frame alone gave them, whatever calibration has been applied since. */
  private final @Nullable JointImages images;

  /** Independent errors with a mean of 0 and a variance of 1, from the frame's residual. */
  private final double[] unitErrors;

  Features(
      Mode mode,
      double snrDb,
      double clipping,
      double[] values,
      double[] deviations,
      @Nullable JointImages images,
      double[] unitErrors) {
    this.mode = mode;
    this.snrDb = snrDb;
    this.clipping = clipping;
    this.values = values;
    this.deviations = deviations;
    this.images = images;
    this.unitErrors = unitErrors;
  }

  /** Features with no axis measured, to be filled in by {@link #with}. */
  public static Features of(Mode mode, double snrDb) {
    double[] deviations = new double[Feature.values().length];
    Arrays.fill(deviations, UNMEASURED);
    return new Features(
        mode, snrDb, 0, new double[deviations.length], deviations, null, new double[0]);
  }

  /**
   * These features with one axis replaced. It becomes unmeasured unless the value is finite and the
   * deviation lies between 0 and {@link #UNMEASURED}.
   */
  public Features with(Feature feature, double value, double deviation) {
    boolean image = feature == Feature.IMAGE_RE || feature == Feature.IMAGE_IM;
    boolean measured = Double.isFinite(value) && deviation >= 0 && deviation < UNMEASURED;
    double[] newValues = values.clone();
    double[] newDeviations = deviations.clone();
    newValues[feature.ordinal()] = measured ? value : 0;
    newDeviations[feature.ordinal()] = measured ? deviation : UNMEASURED;
    return new Features(
        mode, snrDb, clipping, newValues, newDeviations, image ? null : images, unitErrors);
  }

  public Features withClipping(double fraction) {
    return new Features(mode, snrDb, fraction, values, deviations, images, unitErrors);
  }

  Features withUnitErrors(double[] errors) {
    return new Features(mode, snrDb, clipping, values, deviations, images, errors);
  }

  /** Shows the transmitter's image of {@code shown}, and remembers {@code own}. */
  Features withImages(JointImages shown, JointImages own) {
    double deviation = Math.sqrt(shown.transmitterVariance());
    Features changed =
        with(Feature.IMAGE_RE, shown.transmitter().re(), deviation)
            .with(Feature.IMAGE_IM, shown.transmitter().im(), deviation);
    return new Features(mode, snrDb, clipping, changed.values, changed.deviations, own, unitErrors);
  }

  /**
   * These features with the image sharpened by what is known of the receiver. This replaces any
   * earlier calibration, and changes nothing if the frame plainly contradicts the calibration.
   */
  public Features calibrated(ReceiverCalibration calibration) {
    return images == null ? this : withImages(calibration.apply(images), images);
  }

  @Nullable JointImages images() {
    return images;
  }

  public double value(Feature feature) {
    return values[feature.ordinal()];
  }

  public double deviation(Feature feature) {
    return deviations[feature.ordinal()];
  }

  public boolean isMeasured(Feature feature) {
    return deviation(feature) < UNMEASURED;
  }

  public Mode mode() {
    return mode;
  }

  public Mode.Family family() {
    return mode.family();
  }

  /** Signal power over the power of noise and distortion, in the whole sampled band. */
  public double snrDb() {
    return snrDb;
  }

  /** The fraction of I and Q values that lay at the converter's limit. */
  public double clipping() {
    return clipping;
  }

  /** The receiver's own image, by this frame alone. */
  public Complex receiverImage() {
    return images == null ? Complex.ZERO : images.receiver().toComplex();
  }

  public double receiverImageDeviation() {
    return images == null ? UNMEASURED : Math.sqrt(images.receiverVariance());
  }

  /** The phase mismatch in radians, from (1 + alpha) exp(j theta) = (1 - eta) / (1 + eta). */
  public double theta() {
    return Math.atan2(-2 * value(Feature.IMAGE_IM), 1 - image().power());
  }

  /** The amplitude mismatch. */
  public double alpha() {
    return Math.sqrt(new Amplitude(1, 0).minus(image()).power() / onePlusImage().power()) - 1;
  }

  /** The scalar a = 1/2 + (1 + alpha) cos(theta) / 2, which is Re(1 / (1 + eta)). */
  public double a() {
    return onePlusImage().re() / onePlusImage().power();
  }

  public double aDeviation() {
    // The gradient of a is that of 1 / (1 + eta), namely -1 / (1 + eta)^2.
    Amplitude square = onePlusImage().times(onePlusImage());
    double byRe = square.re() * deviation(Feature.IMAGE_RE);
    double byIm = square.im() * deviation(Feature.IMAGE_IM);
    return Math.min(UNMEASURED, Math.sqrt(byRe * byRe + byIm * byIm) / square.power());
  }

  /**
   * Independent samples of {@link #a}, whose mean is {@code a()} and each of which has the
   * deviation {@code aDeviation() * sqrt(length)}. Empty unless the estimator was asked for them.
   */
  public double[] aSamples() {
    double mean = a();
    double deviation = aDeviation() * Math.sqrt(unitErrors.length);
    return Arrays.stream(unitErrors).map(error -> mean + deviation * error).toArray();
  }

  private Amplitude image() {
    return new Amplitude(value(Feature.IMAGE_RE), value(Feature.IMAGE_IM));
  }

  private Amplitude onePlusImage() {
    return new Amplitude(1, 0).plus(image());
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ");
    text.add(String.format(Locale.ROOT, "%s at %.1f dB", mode, snrDb));
    for (Feature feature : Feature.values()) {
      text.add(
          String.format(
              Locale.ROOT, "%s %.4g +- %.2g", feature, value(feature), deviation(feature)));
    }
    return text.toString();
  }
}
