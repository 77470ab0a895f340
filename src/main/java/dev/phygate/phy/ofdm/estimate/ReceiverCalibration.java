package dev.phygate.phy.ofdm.estimate;

import dev.phygate.dsp.PlainComplex;
import dev.phygate.fingerprint.Calibration;
import dev.phygate.fingerprint.Features;
import java.nio.ByteBuffer;
import org.hipparchus.complex.Complex;

/**
 * What many frames have shown of one radio head's own image. Immutable.
 *
 * <p>On a flat channel and with no frequency offset, one frame cannot tell the transmitter's image
 * from the receiver's. Frames that can, from any radio, supply what such a frame lacks.
 */
public final class ReceiverCalibration implements Calibration {
  /** Knows nothing, and changes no features. */
  public static final ReceiverCalibration NONE =
      new ReceiverCalibration(0, PlainComplex.ZERO, 1, 0);

  private static final byte VERSION = 1;
  private static final int ENCODED_BYTES = 1 + Long.BYTES + 4 * Double.BYTES;

  /** However many frames agree, the image is not trusted to hold stiller than this. */
  private static final double MIN_SPREAD_VARIANCE = 3e-4 * 3e-4;

  /** A frame that measures the image more loosely than this says nothing about it. */
  private static final double MAX_USEFUL_VARIANCE = 0.02 * 0.02;

  /** A frame further off than this many deviations is an outlier. */
  private static final double OUTLIER_DEVIATIONS = 5;

  /** How many clean frames it remembers, so that it follows a head that warms up or is retuned. */
  private static final int MEMORY_FRAMES = 32;

  private final long frames;
  private final PlainComplex image;
  private final double meanVariance;

  /** How much the image differs from frame to frame, beyond their noise. */
  private final double spreadVariance;

  private ReceiverCalibration(
      long frames, PlainComplex image, double meanVariance, double spreadVariance) {
    this.frames = frames;
    this.image = image;
    this.meanVariance = meanVariance;
    this.spreadVariance = spreadVariance;
  }

  /** This calibration after one more frame: a Kalman step in which an outlier's pull is bounded. */
  @Override
  public ReceiverCalibration learn(Features features) {
    if (!(features.detail() instanceof JointImages seen)
        || !seen.showsReceiver()
        || features.clipping() > 0
        || seen.receiverVariance() > MAX_USEFUL_VARIANCE) {
      return this;
    }
    double total = variance() + seen.receiverVariance();
    PlainComplex error = seen.receiver().minus(image);
    error = error.times(Math.min(1, OUTLIER_DEVIATIONS * Math.sqrt(total / error.power())));
    double gain = meanVariance / total;
    // A noisy frame says little about the spread, so it is weighted by the square of its share.
    double share = (spreadVariance + MIN_SPREAD_VARIANCE) / total;
    double excess = error.power() / 2 - total;
    double spread = spreadVariance + share * share * excess / Math.min(frames + 2, MEMORY_FRAMES);
    double drift = (spreadVariance + MIN_SPREAD_VARIANCE) / (MEMORY_FRAMES * MEMORY_FRAMES);
    return new ReceiverCalibration(
        frames + 1,
        image.plus(error.times(gain)),
        meanVariance * (1 - gain) + drift,
        Math.max(0, spread));
  }

  /** Sharpens the image, unless the frame plainly contradicts this calibration. */
  @Override
  public Features apply(Features measured) {
    return measured.detail() instanceof JointImages seen
        ? OfdmFeatures.withImage(measured, sharpened(seen))
        : measured;
  }

  private JointImages sharpened(JointImages seen) {
    double limit = OUTLIER_DEVIATIONS * OUTLIER_DEVIATIONS * (variance() + seen.receiverVariance());
    boolean contradicted = seen.receiver().minus(image).power() > limit;
    return frames == 0 || contradicted ? seen : seen.given(image, variance());
  }

  private double variance() {
    return meanVariance + spreadVariance + MIN_SPREAD_VARIANCE;
  }

  public Complex image() {
    return image.toComplex();
  }

  /** How far, on each axis, the next frame's receiver image is expected to lie from this one. */
  public double deviation() {
    return Math.sqrt(variance());
  }

  /** A version byte, the frame count, then the image's two parts and two variances, big-endian. */
  @Override
  public byte[] toBytes() {
    return ByteBuffer.allocate(ENCODED_BYTES)
        .put(VERSION)
        .putLong(frames)
        .putDouble(image.re())
        .putDouble(image.im())
        .putDouble(meanVariance)
        .putDouble(spreadVariance)
        .array();
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws IllegalArgumentException if the bytes are damaged or of another version
   */
  public static ReceiverCalibration fromBytes(byte[] bytes) {
    if (bytes.length > 0 && bytes[0] != VERSION) {
      throw new IllegalArgumentException("receiver calibration of unknown version " + bytes[0]);
    }
    if (bytes.length == ENCODED_BYTES) {
      ByteBuffer in = ByteBuffer.wrap(bytes, 1, ENCODED_BYTES - 1);
      long frames = in.getLong();
      PlainComplex image = new PlainComplex(in.getDouble(), in.getDouble());
      double meanVariance = in.getDouble();
      double spreadVariance = in.getDouble();
      if (frames >= 0
          && image.power() <= 1
          && isVariance(meanVariance)
          && isVariance(spreadVariance)) {
        return new ReceiverCalibration(frames, image, meanVariance, spreadVariance);
      }
    }
    throw new IllegalArgumentException("damaged receiver calibration");
  }

  private static boolean isVariance(double value) {
    return value >= 0 && Double.isFinite(value);
  }
}
