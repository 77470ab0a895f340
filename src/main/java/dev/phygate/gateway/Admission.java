package dev.phygate.gateway;

import dev.phygate.link.device.DeviceFrame;
import dev.phygate.link.device.FrameKeys;
import dev.phygate.link.device.FrameType;
import dev.phygate.link.device.MalformedFrameException;
import java.util.Optional;

/**
 * The cheap first gate, on any thread: a frame goes no further without a known id and a good MAC.
 */
final class Admission {
  private final Directory directory;
  private final Handshakes handshakes;
  private final Journal journal;

  Admission(Directory directory, Handshakes handshakes, Journal journal) {
    this.directory = directory;
    this.handshakes = handshakes;
    this.journal = journal;
  }

  /**
   * Parses and checks a frame, or reports why not.
   *
   * @param head the head that heard it, or empty for the device face
   */
  Optional<Claim.Keyed> admit(byte[] bytes, String head) {
    DeviceFrame frame;
    try {
      frame = DeviceFrame.parse(bytes);
    } catch (MalformedFrameException e) {
      return refuse(Outcome.MALFORMED, "", head, String.valueOf(e.getMessage()));
    }
    boolean enrolling = frame.type() == FrameType.HELLO || frame.type() == FrameType.FINISHED;
    KnownDevice device =
        enrolling ? directory.withTicket(frame.phyId()) : directory.withPhyId(frame.phyId());
    if (device == null) {
      return refuse(Outcome.UNKNOWN_DEVICE, "", head, Outcome.UNKNOWN_DEVICE.meaning());
    }
    FrameKeys keys = frame.type() == FrameType.HELLO ? device.codeKeys() : device.sessionKeys();
    if (keys == null && frame.type() == FrameType.HELLO) {
      return refuse(Outcome.UNKNOWN_DEVICE, device.name(), head, "the enrolment code is spent");
    }
    if (keys != null && frame.isAuthentic(keys)) {
      return Optional.of(new Claim.Keyed(frame, new Sender(device, keys, null)));
    }
    if (frame.type() == FrameType.FINISHED) {
      for (Handshake handshake : handshakes.of(frame.phyId())) {
        if (frame.isAuthentic(handshake.keys())) {
          return Optional.of(
              new Claim.Keyed(frame, new Sender(device, handshake.keys(), handshake)));
        }
      }
    }
    return refuse(Outcome.BAD_MAC, device.name(), head, Outcome.BAD_MAC.meaning());
  }

  private Optional<Claim.Keyed> refuse(Outcome outcome, String device, String head, String why) {
    journal.report(Decision.unmeasured(outcome, device, head, why));
    return Optional.empty();
  }
}
