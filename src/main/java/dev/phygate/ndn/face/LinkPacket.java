package dev.phygate.ndn.face;

import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.Tlv;
import dev.phygate.ndn.TlvReader;
import dev.phygate.ndn.TlvWriter;
import org.jspecify.annotations.Nullable;

/**
 * An Interest or a Data as it came off a socket, bare or in an NDNLPv2 packet. jNDN cannot read one
 * with a PitToken, which NDNts always sends.
 *
 * @param packet empty for an idle packet or a fragment, which stream sockets have no need of
 */
record LinkPacket(byte[] packet, byte @Nullable [] pitToken, boolean nack) {
  private static final int LP_PACKET = 100;
  private static final int FRAGMENT = 80;
  private static final int FRAGMENT_COUNT = 83;
  private static final int PIT_TOKEN = 98;
  private static final int NACK = 800;
  private static final int NACK_REASON = 801;
  private static final int NO_ROUTE = 150;
  private static final int MAX_PIT_TOKEN_BYTES = 32;

  static LinkPacket parse(byte[] frame) throws MalformedPacketException {
    if (frame.length == 0 || frame[0] != LP_PACKET) {
      return new LinkPacket(frame, null, false);
    }
    byte[] packet = new byte[0];
    byte[] pitToken = null;
    boolean nack = false;
    boolean whole = true;
    for (TlvReader fields = TlvReader.inside(frame, LP_PACKET, "an LpPacket"); fields.next(); ) {
      switch (fields.type()) {
        case FRAGMENT -> packet = fields.value();
        case FRAGMENT_COUNT -> whole = fields.number() <= 1;
        case PIT_TOKEN -> pitToken = fields.value();
        case NACK -> nack = true;
        default -> {}
      }
    }
    if (pitToken != null && pitToken.length > MAX_PIT_TOKEN_BYTES) {
      throw new MalformedPacketException("a PitToken is too long");
    }
    return new LinkPacket(whole ? packet : new byte[0], pitToken, nack);
  }

  boolean isInterest() {
    return !nack && packet.length > 0 && packet[0] == Tlv.INTEREST;
  }

  boolean isData() {
    return !nack && packet.length > 0 && packet[0] == Tlv.DATA;
  }

  /** The frame that answers this Interest with a Data. */
  byte[] answer(byte[] data) {
    return pitToken == null ? data : header().put(FRAGMENT, data).wrap(LP_PACKET);
  }

  /** The frame that says that no Data will come. */
  byte[] refusal() {
    return header()
        .put(NACK, new TlvWriter().putNumber(NACK_REASON, NO_ROUTE))
        .put(FRAGMENT, packet)
        .wrap(LP_PACKET);
  }

  private TlvWriter header() {
    return pitToken == null ? new TlvWriter() : new TlvWriter().put(PIT_TOKEN, pitToken);
  }
}
