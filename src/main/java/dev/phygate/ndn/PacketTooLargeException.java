package dev.phygate.ndn;

/** A packet that was being built would exceed {@link Tlv#MAX_PACKET_BYTES}. */
public final class PacketTooLargeException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  PacketTooLargeException(int bytes) {
    super("the packet would have " + bytes + " bytes, and NDN carries " + Tlv.MAX_PACKET_BYTES);
  }
}
