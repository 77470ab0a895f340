package dev.phygate.fingerprint;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One radio as one head hears it. It holds measurements only: {@link Authenticator#region} turns
 * them into an acceptance region under a site's settings. Immutable. Stored big-endian as
 *
 * <pre>
 * version u8 = 1 | frames i32 | power-ups f32 | sub-boundaries below, above f64 | learned at i64
 * | axes u8 | for each: name length u8, name, enrolled, centre, error, wander, jitter f32
 * </pre>
 */
public final class Template {
  private static final byte VERSION = 1;
  private static final int MAX_BYTES = 512;

  /**
   * Only a frequency offset tells leakage from the receiver's own DC. A frame of 100 microseconds
   * needs about 4 kHz, and a power-up can lie another 4 kHz below the centre.
   */
  private static final double MIN_OFFSET_FOR_LEAKAGE_HZ = 8000;

  private static final List<Feature> FEATURES = List.of(Feature.values());

  /**
   * What is known of one feature.
   *
   * @param enrolled its value at enrolment
   * @param centre its value now, after any drift
   * @param error the deviation that estimation noise leaves in the centre
   * @param wander the deviation that enrolment showed between power-ups and modes
   * @param jitter the deviation that it showed between frames, beyond their estimation noise
   */
  record Axis(float enrolled, float centre, float error, float wander, float jitter) {
    static final Axis UNKNOWN = new Axis(0, 0, (float) Features.UNMEASURED, 0, 0);

    Axis {
      if (!Float.isFinite(enrolled + centre + error + wander + jitter)
          || Math.min(error, Math.min(wander, jitter)) < 0) {
        throw new IllegalArgumentException("a fingerprint template holds an impossible value");
      }
    }

    Axis movedTo(double value) {
      return new Axis(enrolled, (float) value, error, wander, jitter);
    }
  }

  private final List<Axis> axes;
  private final int frames;
  private final float powerUps;
  private final double below;
  private final double above;
  private final long learnedAtSecond;

  Template(List<Axis> axes, int frames, double powerUps) {
    this(axes, frames, (float) powerUps, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
  }

  private Template(
      List<Axis> axes, int frames, float powerUps, double below, double above, long learnedAt) {
    this.axes = List.copyOf(axes);
    this.frames = frames;
    this.powerUps = powerUps;
    this.below = below;
    this.above = above;
    this.learnedAtSecond = learnedAt;
    double a = enrolledA();
    if (frames < 1 || !(powerUps >= 1 && below <= a && a <= above && Double.isFinite(a + a()))) {
      throw new IllegalArgumentException("a fingerprint template holds an impossible value");
    }
  }

  public double centre(Feature feature) {
    return axis(feature).centre();
  }

  /**
   * False for a feature that this radio's frames cannot be relied on to show, which is then left
   * out of its test. The template settles this, so a sender cannot shed a feature by hiding it.
   */
  public boolean knows(Feature feature) {
    boolean leakage = feature == Feature.LEAKAGE_RE || feature == Feature.LEAKAGE_IM;
    return axis(feature).error() < Features.UNMEASURED
        && (!leakage || Math.abs(centre(Feature.CFO_HZ)) >= MIN_OFFSET_FOR_LEAKAGE_HZ);
  }

  /** The centre at enrolment. */
  public double enrolled(Feature feature) {
    return axis(feature).enrolled();
  }

  /** How many frames enrolment used. */
  public int frames() {
    return frames;
  }

  /** How many equally weighted power-ups the enrolment is worth. */
  public double powerUps() {
    return powerUps;
  }

  /** The paper's parameter at the centre. */
  public double a() {
    return parameterOf(centre(Feature.IMAGE_RE), centre(Feature.IMAGE_IM));
  }

  double enrolledA() {
    return parameterOf(enrolled(Feature.IMAGE_RE), enrolled(Feature.IMAGE_IM));
  }

  /** a = Re(1 / (1 + eta)). */
  private static double parameterOf(double imageRe, double imageIm) {
    return (1 + imageRe) / ((1 + imageRe) * (1 + imageRe) + imageIm * imageIm);
  }

  Axis axis(Feature feature) {
    return axes.get(feature.ordinal());
  }

  double subBoundaryBelow() {
    return below;
  }

  double subBoundaryAbove() {
    return above;
  }

  long learnedAtSecond() {
    return learnedAtSecond;
  }

  Template between(double below, double above) {
    return new Template(axes, frames, powerUps, below, above, learnedAtSecond);
  }

  Template learned(List<Axis> moved, Instant now) {
    return new Template(moved, frames, powerUps, below, above, now.getEpochSecond());
  }

  public byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(MAX_BYTES).put(VERSION).putInt(frames).putFloat(powerUps);
    out.putDouble(below).putDouble(above).putLong(learnedAtSecond).put((byte) axes.size());
    for (Feature feature : FEATURES) {
      byte[] name = feature.name().getBytes(StandardCharsets.US_ASCII);
      Axis axis = axis(feature);
      out.put((byte) name.length).put(name).putFloat(axis.enrolled()).putFloat(axis.centre());
      out.putFloat(axis.error()).putFloat(axis.wander()).putFloat(axis.jitter());
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws IllegalArgumentException on any other bytes
   */
  public static Template fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      int version = Byte.toUnsignedInt(in.get());
      if (version != VERSION) {
        throw new IllegalArgumentException(
            "a fingerprint template has version " + version + "; this phygate reads " + VERSION);
      }
      int frames = in.getInt();
      float powerUps = in.getFloat();
      double below = in.getDouble();
      double above = in.getDouble();
      long learnedAt = in.getLong();
      return new Template(readAxes(in), frames, powerUps, below, above, learnedAt);
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("a fingerprint template is cut short", e);
    }
  }

  private static List<Axis> readAxes(ByteBuffer in) {
    boolean expected = in.get() == FEATURES.size();
    List<Axis> axes = new ArrayList<>();
    for (Feature feature : FEATURES) {
      byte[] name = new byte[Byte.toUnsignedInt(in.get())];
      in.get(name);
      expected &= feature.name().equals(new String(name, StandardCharsets.US_ASCII));
      axes.add(new Axis(in.getFloat(), in.getFloat(), in.getFloat(), in.getFloat(), in.getFloat()));
    }
    if (!expected || in.hasRemaining()) {
      throw new IllegalArgumentException("a fingerprint template holds unknown features");
    }
    return axes;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Template that && Arrays.equals(toBytes(), that.toBytes());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(toBytes());
  }
}
