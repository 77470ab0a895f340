package dev.phygate;

import static dev.phygate.testing.TestSite.fetch;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phygate.device.Credentials;
import dev.phygate.device.Device;
import dev.phygate.device.Patience;
import dev.phygate.gateway.admin.Backup;
import dev.phygate.gateway.outcome.FrameOutcome;
import dev.phygate.gateway.site.Site;
import dev.phygate.link.radio.HeadCredentials;
import dev.phygate.ndn.Name;
import dev.phygate.phy.MacAddress;
import dev.phygate.phy.Radio;
import dev.phygate.phy.ieee80211.DataFrames;
import dev.phygate.phy.ofdm.OfdmPhy;
import dev.phygate.phy.ofdm.OfdmPopulation;
import dev.phygate.radio.Delivery;
import dev.phygate.radio.RadioHead;
import dev.phygate.sim.Antenna;
import dev.phygate.sim.Building;
import dev.phygate.sim.Scene;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.store.TemplateTable;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.TestSite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens what each released format wrote. The files never change, and their keys guard nothing. */
@Timeout(90)
class ReleasedFormatsTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  /**
   * Format 1's site with two heads. It has a keyed Wi-Fi sensor that both heard, a keyed sensor on
   * ofdm512, and a passive device.
   */
  @Test
  void everyKindOfRadioStillPassesAndTheLogKeepsItsMeasurements(@TempDir Path folder)
      throws Exception {
    FakeClock clock = new FakeClock();
    Site site = Backup.restore(RELEASED.resolve("radios-1.zip"), folder, true, clock);
    Scene paper =
        new Scene(
            OfdmPopulation.PAPER,
            OfdmPhy.OFDM512.defaultMode(),
            new Air(Multipath.RAYLEIGH_8, 25, FrontEnd.TYPICAL),
            3);

    try (Building building =
            new Building(site, paper, Optional.empty(), TestSite.environment(clock));
        RadioHead wifi =
            RadioHead.connect(
                HeadCredentials.read(site.headFile("local")),
                site.radioAddress(),
                "wifi",
                Delivery.RELIABLE)) {
      assertThat(TestSite.audit(building, "/test/site/hall/t/seq=1"))
          .singleElement()
          .satisfies(
              entry -> {
                assertThat(entry.heads()).containsExactlyInAnyOrder("local", "roof");
                assertThat(entry.measurement().heads().get(0).features().get("cfo_hz"))
                    .isCloseTo(-30_000, within(300.0));
              });

      Credentials saved =
          Credentials.fromBytes(Files.readAllBytes(RELEASED.resolve("paper-1.credentials")));
      Antenna antenna = building.fleet().antenna("paper", Radio.ofMismatch(0.1, 0.02));
      assertThat(
              fetch(
                  building,
                  Device.resume(saved, antenna, Patience.DEFAULT)
                      .publish("t", "on".getBytes(UTF_8))))
          .isEqualTo("on");
      assertThat(
              new TemplateTable(building.fleet().registry().database())
                  .of(building.fleet().registry().devices().named("paper").id()))
          .extracting(TemplateTable.Owned::phy)
          .containsExactly(OfdmPhy.OFDM512);

      long before = TestSite.stored(building);
      Scene office = Scene.office(1);
      byte[] frame = DataFrames.direct(MacAddress.parse("02:00:00:00:00:01"), 99, new byte[200]);
      for (double offsetHz : new double[] {-20_000, 20_000}) {
        wifi.send(
            office
                .air()
                .hear(
                    Radio.IDEAL.drifted(offsetHz), frame, office.mode(), new SplittableRandom(1)));
      }
      wifi.flush();
      assertThat(TestSite.stored(building)).isEqualTo(before + 1);
      assertThat(building.gateway().metrics().refused(FrameOutcome.WRONG_RADIO)).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1})
  void aSiteOpensWholeAndItsDevicesCarryOn(int format, @TempDir Path folder) throws Exception {
    FakeClock clock = new FakeClock();
    Site site = Backup.restore(RELEASED.resolve("site-" + format + ".zip"), folder, true, clock);
    Credentials saved =
        Credentials.fromBytes(
            Files.readAllBytes(RELEASED.resolve("lamp-" + format + ".credentials")));
    String unusedCode = Files.readString(RELEASED.resolve("gate-" + format + ".code"));

    try (Building building = TestSite.start(site, clock)) {
      assertThat(fetch(building, Name.parse("/test/site/lamp/t/seq=1"))).isEqualTo("on");
      assertThat(fetch(building, Name.parse("/test/site/door/t/seq=1"))).contains("REVOKED");
      assertThat(TestSite.audit(building, "device_revoked")).hasSize(1);
      assertThat(building.fleet().registry().devices().named("gate").note())
          .isEqualTo("by the bins");

      Antenna antenna = building.fleet().antenna("lamp", Radio.IDEAL.drifted(20_000));
      Name next =
          Device.resume(saved, antenna, Patience.DEFAULT).publish("t", "off".getBytes(UTF_8));
      assertThat(next).hasToString("/test/site/lamp/t/seq=2");
      assertThat(fetch(building, next)).isEqualTo("off");
      assertThat(Device.enrol(unusedCode, antenna, Patience.DEFAULT).credentials().prefix())
          .hasToString("/test/site/gate");
    }
  }
}
