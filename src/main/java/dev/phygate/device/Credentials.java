package dev.phygate.device;

import dev.phygate.link.device.Enrolled;
import dev.phygate.link.device.FrameKeys;
import dev.phygate.link.device.MalformedFrameException;
import dev.phygate.ndn.Name;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** What a device must keep, and keep secret, after enrolment. It never changes until the next. */
public final class Credentials {
  private static final byte FORMAT = 1;
  private static final int SECRET_BYTES = 32;

  private final Enrolled enrolled;
  private final FrameKeys keys;
  private final Name prefix;

  Credentials(Enrolled enrolled, FrameKeys keys) throws IOException {
    this.enrolled = enrolled;
    this.keys = keys;
    this.prefix = Name.fromValue(enrolled.prefix());
  }

  /** Reads what {@link #toBytes} gave. */
  public static Credentials fromBytes(byte[] bytes) throws IOException {
    if (bytes.length <= 1 + SECRET_BYTES || bytes[0] != FORMAT) {
      throw new IOException("these are not a device's credentials, or are of a newer format");
    }
    try {
      return new Credentials(
          Enrolled.decode(Arrays.copyOfRange(bytes, 1 + SECRET_BYTES, bytes.length)),
          new FrameKeys(Arrays.copyOfRange(bytes, 1, 1 + SECRET_BYTES)));
    } catch (MalformedFrameException e) {
      throw new IOException("the device's credentials are cut short", e);
    }
  }

  public byte[] toBytes() {
    byte[] rest = enrolled.encode();
    return ByteBuffer.allocate(1 + SECRET_BYTES + rest.length)
        .put(FORMAT)
        .put(keys.secret())
        .put(rest)
        .array();
  }

  /** The prefix that the device may publish under. */
  public Name prefix() {
    return prefix;
  }

  Enrolled enrolled() {
    return enrolled;
  }

  FrameKeys keys() {
    return keys;
  }
}
