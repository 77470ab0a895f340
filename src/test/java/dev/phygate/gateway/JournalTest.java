package dev.phygate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.store.AuditEntry;
import dev.phygate.testing.FakeClock;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class JournalTest {
  private final AtomicLong nanos = new AtomicLong();
  private final Metrics metrics = new Metrics();
  private final Journal journal =
      new Journal(
          metrics, new Environment(new FakeClock(), nanos::get, new SecureRandom(), any -> {}));

  @Test
  void aFloodIsCountedWholeButStoredInPartAndHidesNothingElse() {
    for (int i = 0; i < 5000; i++) {
      journal.report(Decision.unmeasured(Outcome.BAD_MAC, "lamp", "", "junk"));
    }
    journal.report(Decision.unmeasured(Outcome.WRONG_RADIO, "lamp", "local", "thief"));

    assertThat(metrics.refused(Outcome.BAD_MAC)).isEqualTo(5000);
    assertThat(journal.takeUnstored())
        .hasSize(201)
        .last()
        .extracting(AuditEntry::event)
        .isEqualTo("wrong_radio");
  }

  @Test
  void anAlarmRepeatsOnlyAfterAQuietTimeAndHoldsNoControlCharacter() {
    journal.alarm("stolen_key", "lamp", "one\nline");
    journal.alarm("stolen_key", "lamp", "again");
    journal.alarm("stolen_key", "door", "another");
    nanos.addAndGet(Duration.ofMinutes(10).toNanos());
    journal.alarm("stolen_key", "lamp", "later");

    assertThat(journal.takeUnstored())
        .extracting(AuditEntry::detail)
        .containsExactly("one?line", "another", "later");
  }
}
