package dev.phygate.phy.ieee80211;

import dev.phygate.phy.MacAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * An 802.11 MPDU. Nothing in it is authenticated.
 *
 * <pre>
 * control:2 duration:2 receiver:6 [transmitter:6 [address3:6 sequence:2
 *     [address4:6] [QoS:2] [HT control:4] body]] FCS:4
 * </pre>
 */
public final class MacFrame {
  /** In the order of their codes. */
  public enum Type {
    MANAGEMENT,
    CONTROL,
    DATA,
    EXTENSION
  }

  static final int HEADER_BYTES = 24;
  static final int MAX_HEADER_BYTES = 36;

  private static final int TRANSMITTER_OFFSET = 10;
  private static final int SEQUENCE_OFFSET = 22;
  private static final int SUBFRAME_HEADER_BYTES = 14;

  private static final int FROM_DS_FLAG = 0x02;
  private static final int ACTION_SUBTYPE = 0xd;
  private static final int BOTH_DS_FLAGS = 0x03;
  private static final int MORE_FRAGMENTS_FLAG = 0x04;
  private static final int RETRY_FLAG = 0x08;
  private static final int PROTECTED_FLAG = 0x40;
  private static final int ORDER_FLAG = 0x80;
  private static final int NO_DATA_SUBTYPE_BIT = 0x4;
  private static final int QOS_SUBTYPE_BIT = 0x8;
  private static final int AMSDU_QOS_BIT = 0x80;

  /** The control subtypes that name their sender: all but the reserved, wrapper, CTS and ACK. */
  private static final int CONTROL_WITH_TRANSMITTER = 0b1100_1111_0011_1100;

  private final byte[] mpdu;

  private MacFrame(byte[] mpdu) {
    this.mpdu = mpdu;
  }

  /** Reads an MPDU with its FCS, which it does not check. Empty if it is too short for its type. */
  public static Optional<MacFrame> parse(byte[] mpdu) {
    if (mpdu.length < TRANSMITTER_OFFSET + Fcs.BYTES || (mpdu[0] & 3) != 0) {
      return Optional.empty();
    }
    MacFrame frame = new MacFrame(mpdu.clone());
    return frame.headerBytes() <= frame.bodyEnd() ? Optional.of(frame) : Optional.empty();
  }

  public Type type() {
    return Type.values()[(mpdu[0] >> 2) & 3];
  }

  /** Whether this is a data frame that carries data, unlike the null frames of power saving. */
  public boolean isData() {
    return type() == Type.DATA && (subtype() & NO_DATA_SUBTYPE_BIT) == 0;
  }

  /** The address that the sending radio claims. Acknowledgements and CTS frames have none. */
  public Optional<MacAddress> transmitter() {
    if (headerBytes() <= TRANSMITTER_OFFSET) {
      return Optional.empty();
    }
    long bits = MacAddress.read(mpdu, TRANSMITTER_OFFSET).bits();
    // Control frames may set the group bit to signal their bandwidth.
    return Optional.of(new MacAddress(type() == Type.CONTROL ? bits & ~(1L << 40) : bits));
  }

  /** Whether an access point or a repeater sent it, on behalf of whoever made its payload. */
  public boolean isFromDistributionSystem() {
    return hasFlags(FROM_DS_FLAG);
  }

  public boolean retry() {
    return hasFlags(RETRY_FLAG);
  }

  /** Whether the body is encrypted. */
  public boolean isProtected() {
    return hasFlags(PROTECTED_FLAG);
  }

  /** The sequence number times 16 plus the fragment number; 0 for frames without one. */
  public int sequenceControl() {
    return headerBytes() < HEADER_BYTES
        ? 0
        : (mpdu[SEQUENCE_OFFSET] & 0xff) | ((mpdu[SEQUENCE_OFFSET + 1] & 0xff) << 8);
  }

  /** A copy of the bytes between the header and the FCS. */
  public byte[] body() {
    return Arrays.copyOfRange(mpdu, headerBytes(), bodyEnd());
  }

  /**
   * What rides on ESP-NOW, on EtherType 0x88B5, or inside UDP on any port: one payload, or one for
   * each such subframe of an A-MSDU. Encrypted and fragmented frames have none.
   */
  public List<byte[]> payloads() {
    boolean fragment = hasFlags(MORE_FRAGMENTS_FLAG) || (sequenceControl() & 0xf) != 0;
    if (!isDataOrActionInTheClear() || fragment) {
      return List.of();
    }
    if (type() == Type.MANAGEMENT) {
      return EspNow.unwrap(body()).stream().toList();
    }
    if (!isData()) {
      return List.of();
    }
    if (!hasQos() || (mpdu[addressesEnd()] & AMSDU_QOS_BIT) == 0) {
      return Encapsulation.unwrap(mpdu, headerBytes(), bodyEnd()).map(List::of).orElse(List.of());
    }
    List<byte[]> payloads = new ArrayList<>();
    int subframe = headerBytes();
    while (subframe + SUBFRAME_HEADER_BYTES <= bodyEnd()) {
      int from = subframe + SUBFRAME_HEADER_BYTES;
      int length = Encapsulation.unsigned16(mpdu, from - 2);
      if (from + length > bodyEnd()) {
        break;
      }
      Encapsulation.unwrap(mpdu, from, from + length).ifPresent(payloads::add);
      subframe += (SUBFRAME_HEADER_BYTES + length + 3) & ~3;
    }
    return payloads;
  }

  /** Only such a frame has {@link #payloads}, or may lead an aggregate of frames that do. */
  boolean isDataOrActionInTheClear() {
    boolean isAction = type() == Type.MANAGEMENT && subtype() == ACTION_SUBTYPE;
    return (isAction || type() == Type.DATA) && !isProtected();
  }

  private int headerBytes() {
    int htControl = hasFlags(ORDER_FLAG) ? 4 : 0;
    return switch (type()) {
      case MANAGEMENT -> HEADER_BYTES + htControl;
      case DATA -> addressesEnd() + (hasQos() ? 2 + htControl : 0);
      case CONTROL ->
          TRANSMITTER_OFFSET + MacAddress.BYTES * ((CONTROL_WITH_TRANSMITTER >> subtype()) & 1);
      case EXTENSION -> TRANSMITTER_OFFSET;
    };
  }

  private int addressesEnd() {
    return HEADER_BYTES + (hasFlags(BOTH_DS_FLAGS) ? MacAddress.BYTES : 0);
  }

  private int bodyEnd() {
    return mpdu.length - Fcs.BYTES;
  }

  private int subtype() {
    return (mpdu[0] >> 4) & 0xf;
  }

  private boolean hasQos() {
    return (subtype() & QOS_SUBTYPE_BIT) != 0;
  }

  private boolean hasFlags(int flags) {
    return (mpdu[1] & flags) == flags;
  }
}
