package dev.phygate.gateway.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.dsp.Samples;
import dev.phygate.gateway.report.Metrics;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Site;
import dev.phygate.link.radio.HeadCredentials;
import dev.phygate.phy.Address;
import dev.phygate.phy.MacAddress;
import dev.phygate.phy.Radio;
import dev.phygate.phy.ieee80211.DataFrames;
import dev.phygate.phy.ieee80211.EspNow;
import dev.phygate.phy.ieee80211.Fcs;
import dev.phygate.phy.ieee80211.WifiLink;
import dev.phygate.phy.ofdm.OfdmPhy;
import dev.phygate.radio.Delivery;
import dev.phygate.radio.RadioHead;
import dev.phygate.sim.Building;
import dev.phygate.sim.Scene;
import dev.phygate.sim.Sensor;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.TestSite;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(90)
class TriageTest {
  private static final MacAddress STRANGER = MacAddress.parse("02:00:00:00:00:09");
  private static final MacAddress PLUG = MacAddress.parse("02:00:00:00:00:07");
  private static final byte QOS_NULL = (byte) 0xc8;
  private static final int FROM_DS = 0x02;
  private static final int PROTECTED = 0x40;

  private final SplittableRandom random = new SplittableRandom(1);

  private static byte[] frame(MacAddress from, int flags, int bytes) {
    byte[] psdu = DataFrames.udp(from, 1, new byte[bytes]);
    psdu[1] = (byte) flags;
    return Fcs.append(Arrays.copyOf(psdu, psdu.length - 4));
  }

  private long decodedAfter(Building building, RadioHead head, byte[] psdu, int times)
      throws IOException {
    Air air = new Air(Multipath.FLAT, 35, FrontEnd.TYPICAL);
    Samples samples = air.hear(Radio.IDEAL, psdu, OfdmPhy.WIFI.mode("legacy-54"), random);
    long before = building.gateway().metrics().passed(Metrics.Stage.DECODED);
    for (int i = 0; i < times; i++) {
      head.send(samples);
    }
    head.flush();
    return building.gateway().metrics().passed(Metrics.Stage.DECODED) - before;
  }

  @Test
  void onceStrangersHaveHadTheirShareOnlyWhatMayBeAReadingIsDecoded(@TempDir Path folder)
      throws Exception {
    FakeClock clock = new FakeClock();
    AtomicLong nanos = new AtomicLong();
    Site site = TestSite.create(folder, clock);
    Environment environment = new Environment(clock, nanos::get, new SecureRandom(), any -> {});
    try (Building building = new Building(site, Scene.office(7), Optional.empty(), environment);
        RadioHead head =
            RadioHead.connect(
                HeadCredentials.read(site.headFile("local")),
                site.radioAddress(),
                "wifi",
                Delivery.RELIABLE)) {
      building
          .fleet()
          .registry()
          .addressedDevices()
          .addByAddress("plug", new Address(OfdmPhy.WIFI, PLUG.toString()), null, "");
      Sensor lamp = building.fleet().enrol("lamp");
      // With its headers, each of these has 2,000 bytes.
      byte[] encrypted = frame(STRANGER, PROTECTED, 1936);

      assertThat(decodedAfter(building, head, encrypted, 60)).isEqualTo(50);
      assertThat(decodedAfter(building, head, frame(STRANGER, FROM_DS, 200), 1)).isZero();
      assertThat(decodedAfter(building, head, frame(PLUG, PROTECTED, 200), 1)).isOne();
      assertThat(decodedAfter(building, head, EspNow.carrying(STRANGER, 1, new byte[200]), 1))
          .isOne();
      byte[] nullFrame = frame(STRANGER, 0, 200);
      nullFrame[0] = QOS_NULL;
      assertThat(WifiLink.INSTANCE.mayHoldReading(nullFrame, any -> false))
          .as("an aggregate may begin with a null frame")
          .isTrue();
      TestSite.publish(lamp, "on".repeat(200));
      assertThat(TestSite.stored(building)).isOne();

      nanos.addAndGet(100_000_000);
      assertThat(decodedAfter(building, head, encrypted, 5)).isEqualTo(2);
    }
  }
}
