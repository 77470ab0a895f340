package dev.phygate.gateway;

import dev.phygate.link.device.Reply;
import dev.phygate.link.device.Status;
import dev.phygate.ndn.DataPacket;
import dev.phygate.store.AuditEntry.Measurement;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One frame's way through the pipeline: the copies that were heard, and what became of it. */
final class Turn {
  final List<Heard> copies;
  final Claim claim;

  Outcome outcome = Outcome.BUSY;
  String detail = "";
  Reply reply = Reply.of(Status.BUSY);
  @Nullable Measurement measurement;

  boolean changedKeys;

  /** Set if this frame completed the learning of its radio anew. */
  @Nullable Decision relearnt;

  /** To announce once it is durable. */
  @Nullable DataPacket published;

  Turn(List<Heard> copies) {
    this.copies = copies;
    this.claim = copies.get(0).claim();
  }

  void end(Outcome outcome, String detail) {
    end(outcome, detail, Reply.of(outcome.status()));
  }

  void end(Outcome outcome, String detail, Reply reply) {
    this.outcome = outcome;
    this.detail = detail;
    this.reply = reply;
  }

  Decision decision() {
    String heads =
        copies.size() == 1
            ? copies.get(0).head()
            : copies.stream().map(Heard::head).distinct().collect(Collectors.joining(","));
    return new Decision(outcome, claim.device().name(), heads, detail, measurement);
  }
}
