package dev.phygate.link.device;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;

/**
 * One frame between a device and the gateway. It is immutable and keeps its wire bytes.
 *
 * <pre>
 * 0      2         3      4          12        16           n-16     n
 * | "PG" | version | type | PHY-ID   | counter | body       | MAC    |
 * </pre>
 *
 * Integers are big-endian. During enrolment the code's ticket stands in for the PHY-ID.
 */
public final class DeviceFrame {
  /** The most that one UDP datagram carries over Ethernet or Wi-Fi without fragmenting. */
  public static final int MAX_BYTES = 1472;

  public static final long MAX_COUNTER = 0xffff_ffffL;

  static final int HEADER_BYTES = 16;
  static final int MAC_BYTES = 16;

  public static final int MAX_BODY_BYTES = MAX_BYTES - HEADER_BYTES - MAC_BYTES;

  private static final short MAGIC = 0x5047;
  private static final byte VERSION = 1;
  private static final byte[] NOTHING = {};

  /** Tells frames apart by content: the MAC covers every other byte. */
  public record Id(long high, long low) {}

  private final byte[] wire;
  private final FrameType type;

  private DeviceFrame(byte[] wire, FrameType type) {
    this.wire = wire;
    this.type = type;
  }

  /** Builds a device's frame. */
  public static DeviceFrame request(
      FrameType type, long phyId, long counter, byte[] body, FrameKeys keys) {
    return build(type, phyId, counter, body, keys.uplink(), NOTHING);
  }

  /** Whether {@code payload} is meant as a device frame, well formed or not. */
  public static boolean hasMagic(byte[] payload) {
    return payload.length >= 2 && ByteBuffer.wrap(payload).getShort() == MAGIC;
  }

  /** Checks the frame's shape, but not its MAC. */
  public static DeviceFrame parse(byte[] bytes) throws MalformedFrameException {
    if (!hasMagic(bytes)) {
      throw new MalformedFrameException("not a device frame");
    }
    if (bytes.length < HEADER_BYTES + MAC_BYTES || bytes.length > MAX_BYTES) {
      throw new MalformedFrameException(
          "a frame of " + bytes.length + " bytes; 32 to " + MAX_BYTES + " are allowed");
    }
    if (bytes[2] != VERSION) {
      throw new MalformedFrameException("unknown protocol version " + (bytes[2] & 0xff));
    }
    return new DeviceFrame(bytes.clone(), FrameType.of(bytes[3] & 0xff));
  }

  private static DeviceFrame build(
      FrameType type, long phyId, long counter, byte[] body, byte[] key, byte[] binding) {
    if (body.length > MAX_BODY_BYTES) {
      throw new IllegalArgumentException(
          "a frame carries at most " + MAX_BODY_BYTES + " bytes, not " + body.length);
    }
    if (counter < 0 || counter > MAX_COUNTER) {
      throw new IllegalArgumentException("the counter is used up: enrol the device again");
    }
    ByteBuffer frame = ByteBuffer.allocate(HEADER_BYTES + body.length + MAC_BYTES);
    frame.putShort(MAGIC).put(VERSION).put((byte) type.code());
    frame.putLong(phyId).putInt((int) counter).put(body);
    frame.put(mac(frame.array(), key, binding));
    return new DeviceFrame(frame.array(), type);
  }

  private static byte[] mac(byte[] wire, byte[] key, byte[] binding) {
    Mac hmac = KeyDerivation.hmac(key);
    hmac.update(wire, 0, wire.length - MAC_BYTES);
    return Arrays.copyOf(hmac.doFinal(binding), MAC_BYTES);
  }

  public boolean isAuthentic(FrameKeys keys) {
    return type != FrameType.REPLY
        && MessageDigest.isEqual(mac(), mac(wire, keys.uplink(), NOTHING));
  }

  /** The answer to this frame. Its MAC covers this frame's too, so it answers no other. */
  public DeviceFrame answer(Reply reply, FrameKeys keys) {
    return build(FrameType.REPLY, phyId(), counter(), reply.encode(), keys.downlink(), mac());
  }

  public boolean answers(DeviceFrame request, FrameKeys keys) {
    return type == FrameType.REPLY
        && MessageDigest.isEqual(mac(), mac(wire, keys.downlink(), request.mac()));
  }

  public FrameType type() {
    return type;
  }

  public long phyId() {
    return ByteBuffer.wrap(wire).getLong(4);
  }

  public long counter() {
    return Integer.toUnsignedLong(ByteBuffer.wrap(wire).getInt(12));
  }

  public byte[] body() {
    return Arrays.copyOfRange(wire, HEADER_BYTES, wire.length - MAC_BYTES);
  }

  public Id id() {
    ByteBuffer bytes = ByteBuffer.wrap(wire);
    return new Id(bytes.getLong(wire.length - MAC_BYTES), bytes.getLong(wire.length - Long.BYTES));
  }

  public byte[] wire() {
    return wire.clone();
  }

  byte[] mac() {
    return Arrays.copyOfRange(wire, wire.length - MAC_BYTES, wire.length);
  }
}
