package dev.phygate.gateway;

import static dev.phygate.testing.TestSite.assertRefused;
import static dev.phygate.testing.TestSite.audit;
import static dev.phygate.testing.TestSite.eventually;
import static dev.phygate.testing.TestSite.fetch;
import static dev.phygate.testing.TestSite.publish;
import static dev.phygate.testing.TestSite.stored;
import static dev.phygate.testing.TestSite.unlike;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.phygate.device.Credentials;
import dev.phygate.device.Device;
import dev.phygate.device.Patience;
import dev.phygate.device.Uplink;
import dev.phygate.fingerprint.Verdict;
import dev.phygate.gateway.admin.Devices;
import dev.phygate.gateway.outcome.FrameOutcome;
import dev.phygate.gateway.report.Metrics;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Site;
import dev.phygate.link.device.DeviceFrame;
import dev.phygate.link.device.Status;
import dev.phygate.link.radio.HeadCredentials;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.phy.Radio;
import dev.phygate.phy.ofdm.OfdmPhy;
import dev.phygate.phy.ofdm.OfdmPopulation;
import dev.phygate.radio.Delivery;
import dev.phygate.radio.RadioHead;
import dev.phygate.sim.Antenna;
import dev.phygate.sim.Building;
import dev.phygate.sim.Fleet;
import dev.phygate.sim.Scene;
import dev.phygate.sim.Sensor;
import dev.phygate.sim.Tap;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.store.AuditEntry;
import dev.phygate.store.KeyRow;
import dev.phygate.store.KeyTable;
import dev.phygate.store.Measurement;
import dev.phygate.store.ReadingTable;
import dev.phygate.store.StoredDevice.Custody;
import dev.phygate.store.TemplateTable;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.TestSite;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The trust model, from waveforms through a running gateway. */
@Timeout(90)
class GatewayTest {
  private final FakeClock clock = new FakeClock();
  private Building building;
  private Fleet fleet;
  private Sensor lamp;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    building =
        TestSite.start(
            TestSite.create(folder, clock, "pairing_wait_ms = 1500", "gather_wait_ms = 400"),
            clock);
    fleet = building.fleet();
    lamp = fleet.enrol("lamp");
  }

  @AfterEach
  void stop() {
    building.close();
  }

  private static DataPacket data(Name name, String content) {
    return DataPacket.unsigned(name, Duration.ofSeconds(3), content.getBytes(UTF_8));
  }

  private byte[] frameOf(long counter, String content) throws IOException {
    Tap tap = new Tap();
    Device device = Device.resume(lamp.device().credentials(), counter - 1, tap, Patience.DEFAULT);
    device.transmit(device.reading("t", content.getBytes(UTF_8)));
    return tap.last();
  }

  @Test
  void signsNameMetaInfoAndContentUnchanged() throws IOException {
    DataPacket sent = data(lamp.prefix().append("x"), "on");
    lamp.device().publish(sent);

    byte[] wire = new ReadingTable(fleet.registry().database()).find(sent.name()).orElseThrow();
    assertThat(DataPacket.parse(wire).body()).isEqualTo(sent.body());
    assertThat(fetch(building, sent.name())).isEqualTo("on");
  }

  @Test
  void aRepeatIsAcknowledgedAndAConflictRefused() throws IOException {
    Name name = lamp.prefix().append("x");
    lamp.device().publish(data(name, "on"));
    lamp.device().publish(data(name, "on"));

    assertRefused(Status.CONFLICT, () -> lamp.device().publish(data(name, "off")));
    assertThat(stored(building)).isEqualTo(1);
    assertThat(fetch(building, name)).isEqualTo("on");
  }

  @Test
  void aDeviceCannotPublishOutsideItsPrefixOrAsTheGateway() {
    for (String name :
        List.of(
            "/test/site/lamp2/x",
            "/test/site",
            "/test/site/9=lamp/x",
            "/test/site/lamp/KEY/k/i/v=1",
            "/test/site/lamp/32=metadata/v=1")) {
      assertRefused(
          Status.NAME_NOT_ALLOWED, () -> lamp.device().publish(data(Name.parse(name), "x")));
    }
    assertThat(stored(building)).isZero();
  }

  @Test
  void aCaptureAloneIsEnoughInAnyOrderButOnlyOnce() throws IOException {
    for (long counter : new long[] {3, 1, 2, 1, 3}) {
      lamp.antenna().radiate(frameOf(counter, "on"));
    }
    fleet.flush();

    assertThat(stored(building)).isEqualTo(3);
    assertThat(building.gateway().metrics().refused(FrameOutcome.REPLAY)).isEqualTo(2);
  }

  @Test
  void aThiefRaisesAnAlarmAndCannotUseUpTheOwnersCounters() throws Exception {
    fleet.antenna("thief", unlike(lamp)).radiate(frameOf(DeviceFrame.MAX_COUNTER, "forged"));

    assertThat(building.await(FrameOutcome.WRONG_RADIO)).isPresent();
    assertThat(fetch(building, publish(lamp, "on"))).isEqualTo("on");
    assertThat(stored(building)).isEqualTo(1);
    assertThat(audit(building, "stolen_key"))
        .singleElement()
        .extracting(AuditEntry::device)
        .isEqualTo("lamp");
  }

  @Test
  void nobodyWithoutTheKeyCanLockTheOwnerOut() throws IOException {
    Antenna stranger = fleet.antenna("stranger", unlike(lamp));
    byte[] missed = frameOf(500, "a frame that the gateway missed");
    byte[] forged = frameOf(900, "forged");
    forged[forged.length - 1] ^= 1;
    for (int i = 0; i < 30; i++) {
      stranger.radiate(missed);
      stranger.radiate(forged);
    }
    fleet.flush();
    Metrics metrics = building.gateway().metrics();

    assertThat(metrics.refused(FrameOutcome.BAD_MAC)).isEqualTo(30);
    assertThat(metrics.refused(FrameOutcome.WRONG_RADIO)).isEqualTo(1);
    publish(lamp, "on");
    assertThat(lamp.device().counter()).as("accepted at the first attempt").isEqualTo(1);
  }

  @Test
  void aWeakCaptureIsInconclusiveAndNotSigned() throws Exception {
    Site site = building.site();
    Scene faint =
        new Scene(
            OfdmPopulation.COMMODITY,
            OfdmPhy.WIFI.mode("legacy-6"),
            new Air(Multipath.FLAT, 6, FrontEnd.TYPICAL),
            1);
    try (Fleet far = Fleet.connect(site, Site.LOCAL_HEAD, faint, Environment.system())) {
      far.antenna("lamp", lamp.antenna().radio()).radiate(frameOf(1, "on"));
      assertThat(building.await(FrameOutcome.INCONCLUSIVE)).isPresent();
    }
    assertThat(stored(building)).isZero();
  }

  @Test
  void aDeviceThatLostItsCounterResumesWithNewNames() throws IOException {
    Name before = publish(lamp, "one");
    Credentials saved = Credentials.fromBytes(lamp.device().credentials().toBytes());
    Name after =
        Device.resume(saved, lamp.antenna(), Patience.DEFAULT).publish("t", "two".getBytes(UTF_8));

    assertThat(after).isGreaterThan(before);
    assertThat(fetch(building, after)).isEqualTo("two");
  }

  @Test
  void revocationStopsSigningAtOnce() throws IOException {
    publish(lamp, "on");
    fleet.registry().deviceChanges().revoke("lamp");

    assertRefused(Status.REVOKED, () -> publish(lamp, "off"));
    assertThat(stored(building)).isEqualTo(1);
  }

  @Test
  void shadowModeOnlyRecordsTheVerdict() throws IOException {
    fleet.registry().deviceChanges().setShadow("lamp", true);
    Sensor thief = fleet.thief(lamp, unlike(lamp));

    assertThat(fetch(building, publish(thief, "forged"))).isEqualTo("forged");
    assertThat(audit(building, "shadow mode:"))
        .singleElement()
        .extracting(entry -> entry.measurement().verdict())
        .isEqualTo(Verdict.REJECT);
    fleet.registry().deviceChanges().setShadow("lamp", false);
    assertRefused(Status.WRONG_RADIO, () -> publish(thief, "again"));
  }

  @Test
  void aCodeWorksOnceAndExpires() throws Exception {

    Antenna antenna = fleet.antenna("door", fleet.radioOf("door"));
    String used = fleet.registry().devices().add("door", Custody.GATEWAY, "").text();
    String stale = fleet.registry().devices().add("gate", Custody.GATEWAY, "").text();
    publish(lamp, "by now the gateway knows both codes");
    Device.enrol(used, antenna, Patience.DEFAULT);
    assertRefused(Status.CODE_EXPIRED, () -> Device.enrol(used, antenna, Patience.DEFAULT));
    clock.advance(Duration.ofHours(25));
    assertRefused(Status.CODE_EXPIRED, () -> Device.enrol(stale, antenna, Patience.DEFAULT));
  }

  @Test
  void enrolmentNamesATwinAndStillGivesItsOwnPhyId() throws Exception {
    fleet.enrol("twin", lamp.antenna().radio(), Custody.GATEWAY);
    Devices devices = fleet.registry().devices();

    eventually(
        "the warning is stored",
        () -> !audit(building, "cannot be told from that of lamp").isEmpty());
    assertThat(devices.named("twin").session().phyId())
        .isNotEqualTo(devices.named("lamp").session().phyId());
  }

  @Test
  void enrollingAgainKeepsNameAndKeyAndEndsTheOldSession() throws Exception {
    Name before = publish(lamp, "old");
    Name key = fleet.registry().authority().signer(lamp.prefix()).orElseThrow().keyName();
    Sensor renewed = fleet.enrol("lamp", unlike(lamp), Custody.GATEWAY);
    Name after = publish(renewed, "new");
    lamp.antenna().radiate(frameOf(99, "stale"));
    fleet.flush();

    assertThat(after).isGreaterThan(before);
    assertThat(fleet.registry().authority().signer(lamp.prefix()).orElseThrow().keyName())
        .isEqualTo(key);
    assertThat(stored(building)).isEqualTo(2);
  }

  @Test
  void aChangedRadioIsLearntAgainOnlyWhenAsked() throws IOException {
    lamp = TestSite.withRadio(building, lamp, unlike(lamp));
    assertRefused(Status.WRONG_RADIO, () -> publish(lamp, "moved"));

    fleet.registry().devices().relearn("lamp");
    assertThat(fetch(building, publish(lamp, "moved"))).isEqualTo("moved");
    lamp = TestSite.withRadio(building, lamp, unlike(lamp));
    assertRefused(Status.WRONG_RADIO, () -> publish(lamp, "moved again"));
  }

  @Test
  void framesThatWereRefusedEarlierDoNotTeachAStrangersRadio() throws IOException {
    Radio drifted = unlike(lamp);
    Antenna stranger = fleet.antenna("stranger", drifted.drifted(30_000));
    lamp = TestSite.withRadio(building, lamp, drifted);
    for (int counter = 1; counter <= 80; counter++) {
      lamp.antenna().radiate(frameOf(counter, "refused"));
    }
    fleet.flush();
    fleet.registry().devices().relearn("lamp");
    for (int counter = 1; counter <= 12; counter++) {
      stranger.radiate(frameOf(counter, "refused"));
    }
    fleet.flush();
    assertThat(stored(building)).isZero();

    Device owner = Device.resume(lamp.device().credentials(), 80, lamp.antenna(), Patience.DEFAULT);
    assertThat(fetch(building, owner.publish("t", "back".getBytes(UTF_8)))).isEqualTo("back");
  }

  @Test
  void repeatingAnEnrolmentToAnotherHeadEnrolsNobodyThere() throws Exception {
    fleet.registry().heads().add("far", null);
    String code = fleet.registry().devices().add("door", Custody.GATEWAY, "").text();
    Antenna door = fleet.antenna("door", fleet.radioOf("door"));
    try (Fleet far = Fleet.connect(building.site(), "far", Scene.office(8), Environment.system())) {
      Antenna stranger = far.antenna("stranger", unlike(lamp));
      Uplink overheard =
          new Uplink() {
            @Override
            public void send(byte[] frame) throws IOException {
              door.send(frame);
              fleet.flush();
              stranger.radiate(frame);
              far.flush();
            }

            @Override
            public Optional<byte[]> receive(Duration timeout) throws IOException {
              return door.receive(timeout);
            }
          };
      Device.enrol(code, overheard, Patience.DEFAULT);
    }
    long id = fleet.registry().devices().named("door").id();
    assertThat(new TemplateTable(fleet.registry().database()).of(id, OfdmPhy.WIFI))
        .containsOnlyKeys("local");
  }

  @Test
  void twoHeadsGiveOneDecisionAndARevokedOneNone() throws Exception {
    fleet.registry().heads().add("roof", null);
    fleet.listenAt("roof", new Air(Multipath.INDOOR, 30, FrontEnd.IDEAL));
    Sensor door = fleet.enrol("door");
    for (int i = 0; i < 10; i++) {
      publish(door, "shut");
    }
    fleet.flush();

    long id = fleet.registry().devices().named("door").id();
    assertThat(new TemplateTable(fleet.registry().database()).of(id, OfdmPhy.WIFI))
        .containsOnlyKeys("local", "roof");
    assertThat(stored(building)).isEqualTo(10);
    assertThat(audit(building, "/door/t/"))
        .hasSize(10)
        .anySatisfy(
            entry ->
                assertThat(entry.measurement().heads())
                    .allSatisfy(
                        at ->
                            assertThat(at.features())
                                .containsKeys("image_re", "image_im", "cfo_hz"))
                    .extracting(Measurement.AtHead::head, at -> Math.round(at.snrDb() / 5))
                    .containsExactlyInAnyOrder(tuple("local", 5L), tuple("roof", 6L)));

    HeadCredentials roof = HeadCredentials.read(building.site().headFile("roof"));
    fleet.registry().heads().revoke("roof");
    try (Fleet local =
        Fleet.connect(building.site(), "local", Scene.office(7), Environment.system())) {
      local.antenna("lamp", lamp.antenna().radio()).radiate(frameOf(1, "a commit takes it in"));
      local.flush();
    }
    Duration brief = Duration.ofMillis(500);
    RadioHead.Options options = new RadioHead.Options(Delivery.RELIABLE, brief, brief, any -> {});
    assertThatThrownBy(
            () -> RadioHead.connect(roof, building.gateway().radioAddress(), "wifi", options))
        .isInstanceOf(IOException.class);
    assertThat(building.gateway().metrics().refused(FrameOutcome.UNKNOWN_HEAD)).isPositive();
  }

  @Test
  void oneDamagedCertificateDoesNotStopTheOthersRenewal() throws Exception {
    Name name = publish(lamp, "on");
    KeyTable keys = new KeyTable(fleet.registry().database());
    KeyRow door = keys.activeOfDevice(fleet.enrol("door").prefix()).orElseThrow();
    keys.put(door.withCertificate(new byte[] {6, 0}, door.validity()));
    clock.advance(Duration.ofDays(10));

    eventually("the lamp's certificate is renewed", () -> fetch(building, name).equals("on"));
  }

  @Test
  void aClockStepBreaksNeitherNamesNorCertificates() throws Exception {
    List<Name> names = new ArrayList<>(List.of(publish(lamp, "on")));
    for (Duration step :
        List.of(Duration.ofDays(400), Duration.ofDays(-400), Duration.ofHours(-30))) {
      clock.advance(step);
      names.add(publish(lamp, "on"));
      for (Name name : names) {
        eventually(name + " verifies after " + step, () -> fetch(building, name).equals("on"));
      }
    }
    assertThat(names).isSorted().doesNotHaveDuplicates();
  }
}
