package dev.phygate.link.radio;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;

/**
 * The radio link's datagrams. The fixed start lets junk be dropped before anything is parsed.
 *
 * <pre>
 * hello, welcome  | 'P' 'R' | version | type | message                     | HMAC (16)    |
 * up, down        | 'P' 'R' | version | type | session (8) | counter (8) | AES-256-GCM  |
 * </pre>
 */
public final class Wire {
  public static final int MAX_DATAGRAM_BYTES = 1400;

  static final short MAGIC = 0x5052;
  static final byte VERSION = 1;
  static final byte HELLO = 1;
  static final byte WELCOME = 2;
  static final byte UP = 3;
  static final byte DOWN = 4;

  static final int VERSION_AT = 2;
  static final int TYPE_AT = 3;
  static final int START_BYTES = 4;
  static final int SESSION_AT = 4;
  static final int COUNTER_AT = 12;
  static final int SEALED_HEADER_BYTES = 20;
  static final int TAG_BYTES = 16;

  /** What fits in a datagram beside its header, its tag and a piece's other fields. */
  static final int PIECE_BYTES = 1350;

  /** How far past the last piece that it has used the gateway lets a head send. */
  static final int WINDOW_PIECES = 512;

  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  private Wire() {}

  static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  static ByteBuffer start(byte type, byte[] datagram) {
    return ByteBuffer.wrap(datagram).putShort(MAGIC).put(VERSION).put(type);
  }

  /** Whether a datagram, which starts at index 0, has this link's magic and a possible length. */
  static boolean isFramed(ByteBuffer datagram) {
    return datagram.limit() >= SEALED_HEADER_BYTES + TAG_BYTES
        && datagram.limit() <= MAX_DATAGRAM_BYTES
        && datagram.getShort(0) == MAGIC;
  }

  /** Reads a message whose byte strings share this array, and so change with it. */
  static CodedInputStream sharing(byte[] message, int length) {
    CodedInputStream in = UnsafeByteOperations.unsafeWrap(message, 0, length).newCodedInput();
    in.enableAliasing(true);
    return in;
  }

  static byte[] copyOf(ByteBuffer datagram) {
    byte[] bytes = new byte[datagram.limit()];
    datagram.get(0, bytes);
    return bytes;
  }
}
