package dev.phygate.link.device;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The body of a reply: a status, then whatever that status and the request's type call for. */
public record Reply(Status status, byte[] payload) {
  public static Reply of(Status status) {
    return new Reply(status, new byte[0]);
  }

  /** Tells a device the highest counter that it has used. */
  public static Reply withCounter(Status status, long counter) {
    return new Reply(status, ByteBuffer.allocate(Integer.BYTES).putInt((int) counter).array());
  }

  public static Reply decode(byte[] body) throws MalformedFrameException {
    if (body.length == 0) {
      throw new MalformedFrameException("the reply has no status");
    }
    return new Reply(Status.of(body[0] & 0xff), Arrays.copyOfRange(body, 1, body.length));
  }

  public long counter() throws MalformedFrameException {
    if (payload.length < Integer.BYTES) {
      throw new MalformedFrameException("the reply has no counter");
    }
    return Integer.toUnsignedLong(ByteBuffer.wrap(payload).getInt());
  }

  byte[] encode() {
    return ByteBuffer.allocate(1 + payload.length).put((byte) status.code()).put(payload).array();
  }
}
