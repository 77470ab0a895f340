package dev.phygate.gateway;

import static dev.phygate.testing.TestSite.eventually;
import static dev.phygate.testing.TestSite.fetch;
import static dev.phygate.testing.TestSite.publish;
import static dev.phygate.testing.TestSite.stored;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phygate.device.Device;
import dev.phygate.device.RefusedException;
import dev.phygate.fingerprint.Features;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.gateway.outcome.FrameOutcome;
import dev.phygate.gateway.site.Site;
import dev.phygate.link.radio.HeadCredentials;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.ReadingSource;
import dev.phygate.phy.Address;
import dev.phygate.phy.Frame;
import dev.phygate.phy.MacAddress;
import dev.phygate.phy.Radio;
import dev.phygate.phy.ieee80211.DataFrames;
import dev.phygate.phy.ofdm.OfdmPhy;
import dev.phygate.phy.ofdm.OfdmPopulation;
import dev.phygate.radio.Delivery;
import dev.phygate.radio.RadioHead;
import dev.phygate.sim.Building;
import dev.phygate.sim.Scene;
import dev.phygate.sim.Sensor;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.store.Database;
import dev.phygate.store.ReadingTable;
import dev.phygate.store.StoredDevice.Custody;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.TestSite;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a site's settings change in a running gateway. */
@Timeout(90)
class PolicyTest {
  private static final MacAddress ADDRESS = MacAddress.parse("02:00:00:00:00:01");

  private final FakeClock clock = new FakeClock();
  @TempDir Path folder;

  @Test
  void aDeviceIsHeldToItsRate() throws IOException {
    try (Building building =
        TestSite.start(
            TestSite.create(folder, clock, "device_rate = 0.0001", "device_burst = 3"), clock)) {
      Device device = building.fleet().enrol("lamp").device();
      for (int i = 0; i < 5; i++) {
        device.transmit(device.reading("t", new byte[100]));
      }
      building.fleet().flush();

      assertThat(stored(building)).isEqualTo(3);
      assertThat(building.gateway().metrics().refused(FrameOutcome.RATE_LIMITED)).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theTimeIsSignedUnlessTheSiteSaysOtherwise(boolean wanted) throws IOException {
    Site site = TestSite.create(folder, clock, "signature_time = " + wanted);
    try (Building building = TestSite.start(site, clock);
        Database database = site.openStore()) {
      Name name = publish(building.fleet().enrol("lamp"), "on");

      assertThat(fetch(building, name)).isEqualTo("on");
      DataPacket stored = DataPacket.stored(new ReadingTable(database).find(name).orElseThrow());
      assertThat(stored.signatureInfo().time() != null).isEqualTo(wanted);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"vector", "neyman-pearson", "glrt"})
  void thePapersPhyWorksUnderEachTest(String test) throws IOException {
    Site site = TestSite.create(folder, clock, "test = \"" + test + "\"");
    Air air = new Air(Multipath.RAYLEIGH_8, 25, FrontEnd.TYPICAL);
    Scene scene = new Scene(OfdmPopulation.PAPER, OfdmPhy.OFDM512.defaultMode(), air, 3);
    try (Building building =
        new Building(site, scene, Optional.empty(), TestSite.environment(clock))) {
      Sensor owner = building.fleet().enrol("lamp", Radio.ofMismatch(0.1, 0.02), Custody.GATEWAY);
      assertThat(fetch(building, publish(owner, "on"))).isEqualTo("on");

      Sensor thief = building.fleet().thief(owner, Radio.ofMismatch(0.3, -0.03));
      assertThatThrownBy(() -> publish(thief, "off")).isInstanceOf(RefusedException.class);
    }
  }

  @Test
  void oldReadingsDoNotGoBecauseTheClockJumped() throws Exception {
    Site site = TestSite.create(folder, clock, "max_age_days = 2");
    try (Building building = TestSite.start(site, clock)) {
      Sensor lamp = building.fleet().enrol("lamp");
      Name name = publish(lamp, "on");
      clock.advance(Duration.ofDays(40));
      // It verifies again only once the chores have run under the new time.
      eventually("the certificate is renewed", () -> fetch(building, name).equals("on"));
      assertThat(stored(building)).isEqualTo(1);
    }
  }

  @Test
  void aPassiveDeviceIsNeverInShadowAndItsNamesRiseWhateverTheClockDoes() throws IOException {
    Scene scene = Scene.office(7);
    Radio radio = Radio.IDEAL.drifted(20_000);
    Random random = new Random(1);
    IntFunction<byte[]> frame = number -> DataFrames.direct(ADDRESS, number, new byte[200]);
    List<Features> lessons =
        IntStream.range(0, 8)
            .mapToObj(i -> scene.air().hear(radio, frame.apply(i), scene.mode(), random))
            .flatMap(samples -> OfdmPhy.WIFI.newReceiver().receive(samples).stream())
            .map(Frame::measure)
            .toList();
    Site site = TestSite.create(folder, clock, "shadow = true");
    try (Registry registry = Registry.open(site, TestSite.environment(clock), "a test")) {
      registry
          .addressedDevices()
          .addFromRecordings(
              "ap",
              new Address(OfdmPhy.WIFI, ADDRESS.toString()),
              null,
              "",
              Site.LOCAL_HEAD,
              List.of(lessons));
      assertThatThrownBy(() -> registry.deviceChanges().setShadow("ap", true))
          .hasMessageContaining("never applies");
    }
    try (Building building = TestSite.start(site, clock);
        RadioHead head =
            RadioHead.connect(
                HeadCredentials.read(site.headFile(Site.LOCAL_HEAD)),
                site.radioAddress(),
                "wifi",
                Delivery.RELIABLE)) {
      head.send(scene.air().hear(radio.drifted(30_000), frame.apply(9), scene.mode(), random));
      for (int number : new int[] {10, 10, 11, 12}) {
        head.send(scene.air().hear(radio, frame.apply(number), scene.mode(), random));
        head.flush();
        clock.advance(Duration.ofMinutes(-1));
      }

      assertThat(building.gateway().metrics().refused(FrameOutcome.WRONG_RADIO)).isEqualTo(1);
      assertThat(
              new ReadingTable(building.fleet().registry().database())
                  .after(Name.parse("/test/site/passive/ap"), 0, 9))
          .extracting(ReadingSource.Entry::name)
          .hasSize(3)
          .isSorted();
    }
  }
}
