package dev.phygate.ndn.face;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Interest;
import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.Tlv;

/** A connection on which Interests arrive and are answered. */
class ProducerStream extends PacketStream {
  private final Responder responder;

  ProducerStream(Responder responder) {
    this.responder = responder;
  }

  @Override
  void receive(LinkPacket packet) throws MalformedPacketException {
    if (!packet.isInterest()) {
      return;
    }
    responder.respond(
        Interest.parse(packet.packet()),
        new Responder.Reply() {
          @Override
          public void data(DataPacket data) {
            send(packet.answer(data.wire()));
          }

          @Override
          public void nack() {
            byte[] refusal = packet.refusal();
            // NFD closes a face that sends it a longer frame.
            if (refusal.length <= Tlv.MAX_PACKET_BYTES) {
              send(refusal);
            }
          }
        });
  }

  /** Only a reply that was kept for later can find the connection full, and is then dropped. */
  private void send(byte[] frame) {
    if (channel().isWritable()) {
      write(frame);
      flush();
    }
  }
}
