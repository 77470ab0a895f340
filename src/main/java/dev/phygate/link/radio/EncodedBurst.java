package dev.phygate.link.radio;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.phygate.iq.burst.Burst;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A burst as the link carries it: 16-bit values times one power of two. Samples from a converter of
 * up to 16 bits survive exactly, clipped ones included; others gain noise some 90 dB below the
 * peak. It is immutable, and can be sent any number of times.
 */
public final class EncodedBurst {
  static final int BYTES_PER_SAMPLE = 2 * Short.BYTES;
  static final int MAX_OTHER_BYTES = 1024;
  static final int MAX_BYTES = BYTES_PER_SAMPLE * Burst.MAX_SAMPLES + MAX_OTHER_BYTES;

  static final int FRACTION_BITS = 15;
  static final int MAX_EXPONENT = 100;

  /** Adding this to a small float leaves the nearest integer in the sum's low bits. */
  private static final float ROUNDER = 0x1.8p23f;

  private static final VarHandle SHORTS =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] bytes;

  private EncodedBurst(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Throws {@link IllegalArgumentException} for a burst that is empty, too long or not finite. */
  public static EncodedBurst of(Burst burst) {
    int count = burst.samples().count();
    if (count == 0 || count > Burst.MAX_SAMPLES) {
      throw new IllegalArgumentException("a capture has 1 to " + Burst.MAX_SAMPLES + " samples");
    }
    float[] iq = burst.samples().iq();
    int exponent = exponentFor(iq);
    float scale = Math.scalb(1f, FRACTION_BITS - exponent);
    byte[] values = new byte[BYTES_PER_SAMPLE * count];
    for (int i = 0; i < iq.length; i++) {
      SHORTS.set(values, Short.BYTES * i, (short) Float.floatToRawIntBits(iq[i] * scale + ROUNDER));
    }
    return new EncodedBurst(
        Messages.Capture.newBuilder()
            .setStart(burst.start())
            .setForeignBefore(burst.ownedFrom())
            .setForeignAfter(count - burst.ownedTo())
            .setExponent(exponent)
            .setCarrierHz(burst.tuning().carrierHz())
            .setCentreOffsetHz(burst.tuning().centreOffsetHz())
            .setMixed(burst.mixed())
            .setSamples(UnsafeByteOperations.unsafeWrap(values))
            .build()
            .toByteArray());
  }

  int size() {
    return bytes.length;
  }

  /** The bytes from {@code offset} on that fit in one piece. */
  ByteString pieceAt(int offset) {
    int length = Math.min(Wire.PIECE_BYTES, bytes.length - offset);
    return UnsafeByteOperations.unsafeWrap(bytes, offset, length);
  }

  /** The least exponent at which every value rounds to something from -32768 to 32767. */
  private static int exponentFor(float[] iq) {
    // Magnitudes order as their bits do. A negative value counts as one less, since -32768 fits.
    int peakBits = 0;
    for (float value : iq) {
      int bits = Float.floatToRawIntBits(value);
      peakBits = Math.max(peakBits, (bits & Integer.MAX_VALUE) + (bits >> 31));
    }
    float peak = Float.intBitsToFloat(peakBits);
    int exponent = Math.max(Math.getExponent(peak) + 1, -MAX_EXPONENT);
    if (Math.scalb(peak, FRACTION_BITS - exponent) >= Short.MAX_VALUE + 0.5f
        && reaches(iq, Math.scalb(Short.MAX_VALUE + 0.5f, exponent - FRACTION_BITS))) {
      exponent++;
    }
    if (exponent > MAX_EXPONENT) {
      throw new IllegalArgumentException("a capture's samples must be finite");
    }
    return exponent;
  }

  private static boolean reaches(float[] iq, float limit) {
    for (float value : iq) {
      if (value >= limit) {
        return true;
      }
    }
    return false;
  }
}
