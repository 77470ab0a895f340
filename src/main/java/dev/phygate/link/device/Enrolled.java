package dev.phygate.link.device;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * What a device learns when its enrolment completes.
 *
 * @param epoch how often the device was enrolled before; it keeps names apart when counters restart
 * @param prefix the value of the Name TLV that the device may publish under
 * @param receiptKey the SubjectPublicKeyInfo that verifies the gateway's signing grants
 */
public record Enrolled(long phyId, int epoch, byte[] prefix, byte[] receiptKey) {
  public byte[] encode() {
    return ByteBuffer.allocate(Long.BYTES + 3 * Short.BYTES + prefix.length + receiptKey.length)
        .putLong(phyId)
        .putShort((short) epoch)
        .putShort((short) prefix.length)
        .put(prefix)
        .putShort((short) receiptKey.length)
        .put(receiptKey)
        .array();
  }

  public static Enrolled decode(byte[] payload) throws MalformedFrameException {
    ByteBuffer in = ByteBuffer.wrap(payload);
    try {
      return new Enrolled(in.getLong(), Short.toUnsignedInt(in.getShort()), sized(in), sized(in));
    } catch (BufferUnderflowException e) {
      throw new MalformedFrameException("the enrolment reply is cut short");
    }
  }

  private static byte[] sized(ByteBuffer in) {
    byte[] field = new byte[Short.toUnsignedInt(in.getShort())];
    in.get(field);
    return field;
  }
}
