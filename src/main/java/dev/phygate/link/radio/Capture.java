package dev.phygate.link.radio;

import com.google.protobuf.ByteString;
import dev.phygate.dsp.Samples;
import dev.phygate.fingerprint.Tuning;
import dev.phygate.iq.burst.Burst;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A burst as an enrolled radio head heard it. It keeps the link's 16-bit values until a demodulator
 * asks for them, so that a queue of captures takes half the memory.
 */
public final class Capture {
  private static final double MAX_FREQUENCY_HZ = 1e12;

  private final String head;
  private final String phy;
  private final long start;
  private final ByteString values;
  private final float scale;
  private final int ownedFrom;
  private final int ownedTo;
  private final Tuning tuning;
  private final boolean mixed;

  private Capture(String head, String phy, Messages.Capture message, ByteString values) {
    this.head = head;
    this.phy = phy;
    this.start = message.getStart();
    this.values = values;
    this.scale = Math.scalb(1f, message.getExponent() - EncodedBurst.FRACTION_BITS);
    this.ownedFrom = message.getForeignBefore();
    this.ownedTo = sampleCount() - message.getForeignAfter();
    this.tuning = new Tuning(message.getCarrierHz(), message.getCentreOffsetHz());
    this.mixed = message.getMixed();
  }

  /**
   * Reads the bytes of an {@link EncodedBurst}, and may keep them without copying. It throws only
   * {@link IOException}, whatever they are.
   */
  static Capture parse(String head, String phy, byte[] bytes) throws IOException {
    Messages.Capture message = Messages.Capture.parseFrom(Wire.sharing(bytes, bytes.length));
    int count = message.getSamples().size() / EncodedBurst.BYTES_PER_SAMPLE;
    long foreign =
        Integer.toUnsignedLong(message.getForeignBefore())
            + Integer.toUnsignedLong(message.getForeignAfter());
    if (count == 0
        || count > Burst.MAX_SAMPLES
        || message.getSamples().size() % EncodedBurst.BYTES_PER_SAMPLE != 0
        || foreign > count
        || message.getStart() < 0
        || !(message.getCarrierHz() >= 0 && message.getCarrierHz() <= MAX_FREQUENCY_HZ)
        || !(Math.abs(message.getCentreOffsetHz()) <= MAX_FREQUENCY_HZ)
        || Math.abs((long) message.getExponent()) > EncodedBurst.MAX_EXPONENT) {
      throw new IOException("a capture's fields are out of range");
    }
    // A queue is bounded by its samples, so they must not keep much else in memory.
    ByteString values = message.getSamples();
    boolean isPadded = bytes.length - values.size() > EncodedBurst.MAX_OTHER_BYTES;
    return new Capture(
        head, phy, message, isPadded ? ByteString.copyFrom(values.asReadOnlyByteBuffer()) : values);
  }

  public String head() {
    return head;
  }

  /** The PHY that the head listens for. The gateway may not know it. */
  public String phy() {
    return phy;
  }

  public int sampleCount() {
    return values.size() / EncodedBurst.BYTES_PER_SAMPLE;
  }

  public Tuning tuning() {
    return tuning;
  }

  /** Unpacks the samples, anew at each call. */
  public Burst burst() {
    return burstIn(new float[2 * sampleCount()]);
  }

  /** The same, into an array that has two values for each sample. */
  public Burst burstIn(float[] iq) {
    ByteBuffer shorts = values.asReadOnlyByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < iq.length; i++) {
      iq[i] = shorts.getShort(Short.BYTES * i) * scale;
    }
    return new Burst(start, new Samples(iq), ownedFrom, ownedTo, tuning, mixed);
  }
}
