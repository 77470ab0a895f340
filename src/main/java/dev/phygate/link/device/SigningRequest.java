package dev.phygate.link.device;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** A device asks how many of {@code packets} the gateway will sign before the deadline. */
public record SigningRequest(int packets, long deviceMicrosPerPacket, long deadlineMs) {
  public static final int MAX_PACKETS = 0xffff;

  private static final int BYTES = Short.BYTES + 2 * Integer.BYTES;
  private static final long MAX_FIELD = 0xffff_ffffL;

  public SigningRequest {
    if (packets < 1 || packets > MAX_PACKETS) {
      throw new IllegalArgumentException("a request is for 1 to " + MAX_PACKETS + " packets");
    }
    if (Math.min(deviceMicrosPerPacket, deadlineMs) < 1
        || Math.max(deviceMicrosPerPacket, deadlineMs) > MAX_FIELD) {
      throw new IllegalArgumentException("a request's times are positive and fit 32 bits");
    }
  }

  public byte[] encode() {
    return ByteBuffer.allocate(BYTES)
        .putShort((short) packets)
        .putInt((int) deviceMicrosPerPacket)
        .putInt((int) deadlineMs)
        .array();
  }

  /** Ignores what follows the fields: a device pads the frame so that it can be fingerprinted. */
  public static SigningRequest decode(byte[] body) throws MalformedFrameException {
    ByteBuffer in = ByteBuffer.wrap(body);
    try {
      return new SigningRequest(
          Short.toUnsignedInt(in.getShort()),
          Integer.toUnsignedLong(in.getInt()),
          Integer.toUnsignedLong(in.getInt()));
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new MalformedFrameException("a signing request needs three positive fields");
    }
  }
}
