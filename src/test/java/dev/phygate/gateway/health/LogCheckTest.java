package dev.phygate.gateway.health;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.Fault;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class LogCheckTest {
  private final Watching watching = new Watching();

  private List<Alarm> faultsWhile(boolean losingLines) {
    watching.run(new LogCheck(() -> losingLines), Duration.ofSeconds(5));
    return watching.faults.present().stream().map(Fault::alarm).toList();
  }

  @Test
  void aLogThatLosesLinesWarnsOnceUntilItIsReadAgain() {
    assertThat(faultsWhile(false)).isEmpty();
    assertThat(faultsWhile(true)).containsExactly(Alarm.LOG_BLOCKED);
    assertThat(watching.faults.healthy()).isTrue();
    assertThat(faultsWhile(false)).isEmpty();
    assertThat(watching.alarms()).containsExactly("log_blocked");
  }
}
