package dev.phygate.gateway;

import dev.phygate.gateway.pki.Authority;
import dev.phygate.store.AuditTrimmer;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** The store's chores, in steps small enough not to hold up frames. For the deciding thread. */
final class Housekeeping {
  private static final long CHORES_EVERY_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int SLOW_CHORES_EVERY = 10;
  private static final int RETIRED_PER_STEP = 100;
  private static final Duration EXPIRY_WARNING = Duration.ofDays(7);

  private final Parts parts;
  private final Decider decider;
  private final AuditTrimmer audit;
  private final Instant started;
  private final long startedNanos;
  private long dueNanos;
  private long rounds;
  private boolean backlog;

  Housekeeping(Parts parts, Decider decider) {
    this.parts = parts;
    this.decider = decider;
    this.audit = new AuditTrimmer(parts.database(), parts.settings().retention().auditEntries());
    this.started = parts.environment().clock().instant();
    this.startedNanos = parts.environment().nanos();
    this.dueNanos = startedNanos;
  }

  void runIfDue() {
    long now = parts.environment().nanos();
    boolean due = now - dueNanos >= 0;
    if (!due && !backlog) {
      return;
    }
    boolean slowToo = due && rounds++ % SLOW_CHORES_EVERY == 0;
    if (due) {
      dueNanos = now + CHORES_EVERY_NANOS;
    }
    if (!decider.commit(() -> chores(slowToo))) {
      backlog = false;
    }
  }

  private void chores(boolean slowToo) {
    backlog = renew();
    backlog |= retire() == RETIRED_PER_STEP;
    if (slowToo) {
      audit.survey();
      parts.calibrations().save();
      warnOfExpiry();
    }
    backlog |= audit.step();
  }

  private boolean renew() {
    try {
      return parts.authority().renewDue() > 0;
    } catch (IllegalStateException damagedKey) {
      parts
          .journal()
          .alarm(
              "internal_error", "", "certificates cannot be renewed: " + damagedKey.getMessage());
      return false;
    }
  }

  private int retire() {
    Settings.Retention limits = parts.settings().retention();
    // A clock that jumps ahead must not make every reading look old, so elapsed time caps it.
    Instant byTicker = started.plusNanos(parts.environment().nanos() - startedNanos);
    long nowMs = Math.min(parts.environment().clock().millis(), byTicker.toEpochMilli());
    return parts
        .readings()
        .retire(
            limits.maxAge().isZero() ? Long.MIN_VALUE : nowMs - limits.maxAge().toMillis(),
            limits.maxBytes() == 0 ? Long.MAX_VALUE : limits.maxBytes(),
            RETIRED_PER_STEP);
  }

  private void warnOfExpiry() {
    Authority.Expiry expiry = parts.authority().expiry();
    Instant soon = parts.environment().clock().instant().plus(EXPIRY_WARNING);
    if (!expiry.gatewayRenewsItself() && expiry.gateway().isBefore(soon)) {
      String detail =
          "the gateway's certificate ends at "
              + expiry.gateway()
              + ": renew it with 'phygate cert'";
      parts.journal().alarm("certificate_expiring", "", detail);
    }
  }
}
