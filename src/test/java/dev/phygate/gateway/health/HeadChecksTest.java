package dev.phygate.gateway.health;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.Fault;
import dev.phygate.link.radio.HeadStatus;
import dev.phygate.link.radio.HeadStatus.State;
import dev.phygate.link.radio.ReceiverReport;
import dev.phygate.store.Database;
import dev.phygate.store.UpkeepTable;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeadChecksTest {
  private static final double RATE_HZ = 20e6;
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private final Watching watching = new Watching();
  private final Set<String> enrolled = new HashSet<>(List.of("roof", "hall", "tape", "unused"));
  private List<HeadStatus> heads = List.of();
  private final Check receivers =
      new ReceiverCheck(() -> heads, watching.metrics::decodedAt, watching.nanos::get);
  private Database database;

  @BeforeEach
  void open(@TempDir Path folder) {
    database = Database.create(folder.resolve("store.db"));
  }

  @AfterEach
  void close() {
    database.close();
  }

  private Check startGateway() {
    heads = List.of();
    return new HeadCheck(
        () -> heads, enrolled::contains, new UpkeepTable(database), watching.nanos::get);
  }

  private static HeadStatus head(
      String name, State state, long captures, Optional<ReceiverReport> report) {
    return new HeadStatus(
        name, new InetSocketAddress(0), Instant.EPOCH, state, captures, 0, report);
  }

  private static HeadStatus gone(String name, State state) {
    return head(name, state, 0, Optional.empty());
  }

  private static HeadStatus listening(String name, boolean live, double share, double clipping) {
    ReceiverReport report =
        new ReceiverReport(
            live, Duration.ZERO, RATE_HZ, share * RATE_HZ, OptionalDouble.of(-60), clipping);
    return head(name, State.LISTENING, 0, Optional.of(report));
  }

  @Test
  void eachLiveHeadThatGoesIsMissedButNoRecordingOrUnusedHead() {
    Check check = startGateway();
    heads =
        List.of(
            gone("roof", State.VANISHED),
            gone("hall", State.VANISHED),
            gone("tape", State.FINISHED));
    watching.run(check, Duration.ofSeconds(9));
    assertThat(watching.faults.healthy()).isTrue();

    watching.run(check, MINUTE);
    assertThat(watching.alarms()).containsExactlyInAnyOrder("radio_lost roof", "radio_lost hall");
    assertThat(watching.faults.healthy()).isFalse();

    enrolled.remove("hall");
    heads = List.of(listening("roof", true, 1, 0));
    watching.run(check, MINUTE);
    assertThat(watching.faults.present()).isEmpty();
  }

  @Test
  void aRestartedGatewayExpectsItsLiveHeads() {
    Check first = startGateway();
    heads =
        List.of(
            listening("roof", true, 1, 0),
            listening("tape", false, 1, 0),
            head("hall", State.LISTENING, 0, Optional.empty()));
    watching.run(first, Duration.ofMinutes(5));

    Check second = startGateway();
    watching.run(second, Duration.ofSeconds(50));
    assertThat(watching.faults.healthy()).isTrue();
    watching.run(second, Duration.ofSeconds(10));
    assertThat(watching.faults.present()).map(Fault::head).containsExactly("hall", "roof");
  }

  @Test
  void lastingClippingAndLostSamplesAreWarnings() {
    heads =
        List.of(
            listening("roof", true, 1, 0.3),
            listening("hall", true, 0.5, 0),
            listening("tape", false, 0.1, 0));
    watching.run(receivers, MINUTE.minusSeconds(1));
    assertThat(watching.alarms()).isEmpty();
    watching.run(receivers, Duration.ofSeconds(1));
    assertThat(watching.alarms()).containsExactly("radio_clipping roof", "radio_overrun hall");
    assertThat(watching.faults.healthy()).isTrue();
  }

  @Test
  void droppedBurstsAreAWarningUntilAMinutePassesWithNoMore() {
    for (long lost : new long[] {3, 5}) {
      InetSocketAddress from = new InetSocketAddress(0);
      heads =
          List.of(
              new HeadStatus(
                  "roof", from, Instant.EPOCH, State.LISTENING, 0, lost, Optional.empty()),
              listening("hall", true, 1, 0));
      watching.run(receivers, MINUTE.minusSeconds(1));
      assertThat(watching.faults.present()).map(Fault::head).containsExactly("roof");
    }
    assertThat(watching.alarms()).containsExactly("radio_dropping roof");

    watching.run(receivers, Duration.ofSeconds(2));
    assertThat(watching.faults.present()).isEmpty();
  }

  @Test
  void aHeadWhoseCapturesNeverDecodeIsNamedThoughAnotherWorks() {
    for (int minute = 0; minute < 5; minute++) {
      assertThat(watching.alarms()).isEmpty();
      heads =
          List.of(
              head("roof", State.LISTENING, 10L * minute, Optional.empty()),
              head("hall", State.LISTENING, 10L * minute, Optional.empty()));
      watching.metrics.decoded("hall");
      watching.run(receivers, MINUTE);
    }
    assertThat(watching.alarms()).containsExactly("radio_undecodable roof");

    watching.metrics.decoded("roof");
    watching.run(receivers, Duration.ZERO);
    assertThat(watching.faults.present()).map(Fault::alarm).doesNotContain(Alarm.RADIO_UNDECODABLE);
  }
}
