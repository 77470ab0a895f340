package dev.phygate.web;

import static dev.phygate.testing.TestSite.eventually;
import static dev.phygate.testing.TestSite.fetch;
import static dev.phygate.testing.TestSite.publish;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.gateway.pki.SiteKeys;
import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.Fault;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Site;
import dev.phygate.link.device.Status;
import dev.phygate.link.radio.HeadCredentials;
import dev.phygate.link.radio.ReceiverReport;
import dev.phygate.ndn.Name;
import dev.phygate.phy.registry.Phys;
import dev.phygate.radio.Delivery;
import dev.phygate.radio.RadioHead;
import dev.phygate.radio.ReceiverMeter;
import dev.phygate.sim.Building;
import dev.phygate.sim.Scene;
import dev.phygate.sim.Sensor;
import dev.phygate.store.AuditEntry;
import dev.phygate.store.Database;
import dev.phygate.store.DeviceTable;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.TestSite;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each test breaks a real gateway in one way, and asks what an operator would then see. */
@Timeout(120)
class HealthTest {
  private static final int PAGE_BYTES = 4096;

  private final FakeClock clock = new FakeClock();
  private final AtomicLong skippedNanos = new AtomicLong();
  private volatile String frozenThreads = "none";
  @TempDir Path folder;
  private Site site;
  private Building building;
  private Dashboard dashboard;

  @BeforeEach
  void makeSite() throws IOException {
    site = TestSite.create(folder.resolve("site"), clock);
    start();
  }

  private void start() throws IOException {
    Environment environment = new Environment(clock, this::ticker, new SecureRandom(), any -> {});
    building = new Building(site, Scene.office(7), Optional.empty(), environment);
    dashboard = Dashboard.start(building.gateway(), environment).orElseThrow();
  }

  /** Every working thread asks the time, so this is where a test can make one stick. */
  private long ticker() {
    while (Thread.currentThread().getName().startsWith(frozenThreads)) {
      LockSupport.parkNanos(10_000_000);
    }
    return System.nanoTime() + skippedNanos.get();
  }

  @AfterEach
  void stop() {
    frozenThreads = "none";
    dashboard.close();
    building.close();
  }

  /** The status and the body, with a space between. */
  private String get(String target) throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) dashboard.url().resolve(target).toURL().openConnection();
    String token = Files.readString(site.folder().resolve(Dashboard.METRICS_TOKEN)).strip();
    http.setRequestProperty("Authorization", "Bearer " + token);
    int status = http.getResponseCode();
    try (InputStream body = status == 200 ? http.getInputStream() : http.getErrorStream()) {
      return status + " " + new String(body.readAllBytes(), ISO_8859_1);
    }
  }

  private void inspectFor(Duration time) {
    building.gateway().inspector().inspect();
    skippedNanos.addAndGet(time.toNanos());
    building.gateway().inspector().inspect();
  }

  private String detailOf(Alarm alarm) {
    return building.gateway().faults().present().stream()
        .filter(fault -> fault.alarm() == alarm)
        .map(Fault::detail)
        .findFirst()
        .orElse("");
  }

  private void assertUnhealthy(Alarm alarm, String cause) throws IOException {
    assertThat(get("/health")).isEqualTo("503 unavailable\n");
    assertThat(get("/health?verbose")).contains("critical " + alarm.event() + ": " + alarm.title());
    assertThat(detailOf(alarm)).contains(cause);
    assertThat(get("/metrics"))
        .contains(
            "phygate_healthy 0.0",
            "phygate_faults{event=\"" + alarm.event() + "\"} 1.0",
            "phygate_alarms_total{event=\"" + alarm.event() + "\"} 1.0");
  }

  @Test
  void everyAlarmIsCountedFromZero() throws IOException {
    assertThat(get("/health")).isEqualTo("200 ok\n");
    String metrics = get("/metrics");
    for (Alarm alarm : Alarm.values()) {
      assertThat(metrics).contains("phygate_alarms_total{event=\"" + alarm.event() + "\"} 0.0");
    }
    assertThat(metrics)
        .contains(
            "phygate_drops_total{cause=\"radio_link_overloaded\"} 0.0",
            "phygate_shadow_verdicts_total{verdict=\"reject\"} 0.0");
  }

  @Test
  void aDamagedPageIsNamedAndTheOtherReadingsAreServed() throws Exception {
    Sensor lamp = building.fleet().enrol("lamp");
    List<Name> names = new ArrayList<>();
    for (int i = 0; i < 24; i++) {
      names.add(publish(lamp, "reading " + i + " " + "x".repeat(400)));
    }
    stop();
    byte[] store = Files.readAllBytes(site.storeFile());
    String text = new String(store, ISO_8859_1);
    for (int at = text.indexOf("reading 12 "); at > 0; at = text.indexOf("reading 12 ", at + 1)) {
      int page = at / PAGE_BYTES * PAGE_BYTES;
      Arrays.fill(store, page, page + PAGE_BYTES, (byte) 0xff);
    }
    Files.write(site.storeFile(), store);
    start();

    assertThat(fetch(building, names.get(23))).startsWith("reading 23 ");
    assertThat(get("/health")).isEqualTo("200 ok\n");
    assertThat(fetch(building, names.get(12))).doesNotContain("reading 12 ");

    assertUnhealthy(Alarm.STORE_DAMAGED, "store.db is damaged");
    assertThat(fetch(building, names.get(0))).startsWith("reading 0 ");
    assertThat(fetch(building, publish(TestSite.reconnect(building, lamp), "new")))
        .isEqualTo("new");
  }

  @Test
  void nothingIsAcknowledgedIntoADeletedStore() throws Exception {
    Sensor lamp = building.fleet().enrol("lamp");
    Sensor once = building.fleet().thief(lamp, lamp.antenna().radio());
    Files.delete(site.folder().resolve(Site.STORE + "-wal"));

    TestSite.assertRefused(Status.BUSY, () -> publish(once, "would be lost"));
    assertUnhealthy(Alarm.STORE_FAILED, "was deleted, moved or replaced");
  }

  @Test
  void aHeadThatStallsAndThenGoesIsMissedUntilItIsRevoked() throws Exception {
    building.fleet().registry().heads().add("roof", null);
    eventually(
        "it is enrolled", () -> get("/metrics").contains("captures_total{radio=\"roof\"} 0"));
    inspectFor(Duration.ofMinutes(2));
    assertThat(get("/health?verbose")).doesNotContain("radio_");

    try (RadioHead head =
        RadioHead.connect(
            HeadCredentials.read(site.headFile("roof")),
            site.radioAddress(),
            Phys.DEFAULT.name(),
            RadioHead.Options.of(Delivery.RELIABLE, note -> {}))) {
      head.reportFrom(new ReceiverMeter(true, System.nanoTime() - ReceiverReport.STALL.toNanos()));
      eventually("it reports", () -> get("/metrics").contains("samples_per_second{radio=\"roof"));
      inspectFor(Duration.ZERO);
      assertUnhealthy(Alarm.RADIO_STALLED, "radio head roof has had no samples");
      assertThat(get("/metrics")).contains("phygate_radio_up{radio=\"roof\"} 0.0");
    }
    eventually("it has left", () -> !get("/metrics").contains("samples_per_second{radio=\"roof"));
    inspectFor(Duration.ZERO);
    assertUnhealthy(Alarm.RADIO_LOST, "radio head roof was last heard at");

    stop();
    start();
    skippedNanos.addAndGet(Duration.ofSeconds(50).toNanos());
    inspectFor(Duration.ofSeconds(10));
    assertUnhealthy(Alarm.RADIO_LOST, "radio head roof has not come back");

    building.fleet().registry().heads().revoke("roof");
    eventually(
        "it is no longer missed",
        () -> {
          inspectFor(Duration.ZERO);
          return get("/health").startsWith("200");
        });
  }

  @Test
  void aDeletedSocketIsNoticed() throws IOException {
    Files.delete(site.directFace());
    inspectFor(Duration.ofSeconds(10));
    assertUnhealthy(Alarm.SOCKET_FAILED, "ndn.sock");
  }

  @Test
  void anExpiredCertificateIsCalledExpired() throws Exception {
    SiteKeys keys = building.fleet().registry().authority().site();
    keys.renewGateway(keys.anchorSigner(), Duration.ofDays(3));
    var unused = keys.forgetAnchorKey();
    inspectFor(Duration.ZERO);
    assertThat(get("/health?verbose")).startsWith("200 ok\nwarning certificate_expiring");

    clock.advance(Duration.ofDays(4));
    inspectFor(Duration.ZERO);
    assertUnhealthy(Alarm.CERTIFICATE_EXPIRED, "the gateway's certificate expired");
    assertThat(get("/health?verbose")).doesNotContain("expiring");
    eventually(
        "the alarm is in the audit log",
        () ->
            TestSite.audit(building, "expired").stream()
                .map(AuditEntry::event)
                .anyMatch("certificate_expired"::equals));

    clock.advance(Duration.ofDays(-30));
    inspectFor(Duration.ZERO);
    assertUnhealthy(Alarm.CLOCK_BEHIND, "is valid only from");
  }

  @Test
  void aDeviceCertificateThatIsNotRenewedIsNoticed() throws Exception {
    building.fleet().enrol("lamp");
    frozenThreads = "decider";
    eventually(
        "nothing renews certificates",
        () -> {
          skippedNanos.addAndGet(Duration.ofSeconds(1).toNanos());
          return !detailOf(Alarm.THREAD_STUCK).isEmpty();
        });
    clock.advance(site.settings().lifetimes().device().plusDays(1));
    inspectFor(Duration.ofSeconds(30));
    assertUnhealthy(Alarm.CERTIFICATE_EXPIRED, "certificate expired");

    frozenThreads = "none";
    eventually("it is renewed", () -> get("/health").startsWith("200"));
  }

  @Test
  void aStuckThreadIsNamedUntilItRunsAgain() throws Exception {
    Sensor lamp = building.fleet().enrol("lamp");
    for (String thread : List.of("demodulator", "udp")) {
      frozenThreads = thread;
      lamp.antenna().radiate(lamp.antenna().lastFrame());
      String name = thread.equals("udp") ? "network" : thread;
      eventually(
          name + " is named",
          () -> {
            skippedNanos.addAndGet(Duration.ofSeconds(1).toNanos());
            return detailOf(Alarm.THREAD_STUCK).contains(name);
          });
      assertThat(get("/health")).isEqualTo("503 unavailable\n");

      frozenThreads = "none";
      eventually("it is healthy", () -> get("/health").startsWith("200"));
    }
  }

  @Test
  void aSiteKeyThatIsOpenOrMissingIsAWarning() throws IOException {
    Files.setPosixFilePermissions(site.siteKeyFile(), PosixFilePermissions.fromString("rw-r--r--"));
    inspectFor(Duration.ZERO);
    assertThat(get("/health?verbose")).startsWith("200 ok\nwarning site_key_unsafe");

    Files.delete(site.siteKeyFile());
    inspectFor(Duration.ZERO);
    assertThat(detailOf(Alarm.SITE_KEY_UNSAFE)).contains("cannot start again");
  }

  @Test
  void aCopyOfTheStoreWithoutItsLogHasARevocation() throws IOException {
    building.fleet().enrol("lamp");
    building.fleet().registry().deviceChanges().revoke("lamp");

    try (Database copy = Database.open(Files.copy(site.storeFile(), folder.resolve("copy.db")))) {
      assertThat(new DeviceTable(copy).named("lamp").orElseThrow().revoked()).isTrue();
    }
  }
}
