package dev.phygate.gateway;

import dev.phygate.store.AuditEntry.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * What the gateway did with one frame.
 *
 * @param device empty if the frame named no known device
 * @param head empty if no head heard it
 * @param detail the reason in plain words or, for a reading, its name
 */
public record Decision(
    Outcome outcome, String device, String head, String detail, @Nullable Measurement measurement) {

  static Decision unmeasured(Outcome outcome, String device, String head, String detail) {
    return new Decision(outcome, device, head, detail, null);
  }
}
