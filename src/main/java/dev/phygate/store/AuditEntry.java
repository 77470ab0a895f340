package dev.phygate.store;

import dev.phygate.fingerprint.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * One line of the audit log.
 *
 * @param event a fixed word for programs, such as {@code wrong_radio} or {@code device_revoked}
 * @param device empty where the entry concerns no device; so too {@code head}
 * @param detail the same in plain words
 */
public record AuditEntry(
    Kind kind,
    long timeMs,
    String event,
    String device,
    String head,
    String detail,
    @Nullable Measurement measurement) {

  /** Who or what wrote an entry. */
  public enum Kind {
    /** The gateway accepted a frame. */
    ACCEPTANCE,
    REFUSAL,
    /** Something that an operator should look at. */
    ALARM,
    /** An operator changed the site, or a device enrolled. */
    ACTION
  }

  /** The main features of a frame that was fingerprinted, and the test's verdict on it. */
  public record Measurement(
      Verdict verdict, double imageRe, double imageIm, double cfoHz, double snrDb) {}
}
