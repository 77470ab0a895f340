package dev.phygate.gateway;

import static dev.phygate.testing.TestSite.audit;
import static dev.phygate.testing.TestSite.eventually;
import static dev.phygate.testing.TestSite.stored;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.device.Device;
import dev.phygate.gateway.outcome.FrameOutcome;
import dev.phygate.gateway.site.Site;
import dev.phygate.sim.Building;
import dev.phygate.sim.Sensor;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.TestSite;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Clones, steady devices and a head that steps, from waveforms through a running gateway. */
class ThiefTest {
  private final FakeClock clock = new FakeClock();
  @TempDir Path folder;

  /** Sends one reading with no retry, and says whether it was published. */
  private boolean send(Building building, Sensor sensor, String content) throws IOException {
    long before = stored(building);
    clock.advance(Duration.ofSeconds(2));
    Device device = sensor.device();
    device.transmit(device.reading("t", content.repeat(20).getBytes(UTF_8)));
    building.fleet().flush();
    return stored(building) > before;
  }

  @Test
  void aFlawlessImitatorGetsTheDeviceSuspendedUntilAnOperatorActs() throws Exception {
    try (Building building =
        TestSite.start(TestSite.create(folder, clock, "suspend_clones = true"), clock)) {
      Sensor owner = building.fleet().enrol("lamp");
      Sensor imitator = building.fleet().thief(owner, owner.antenna().radio());
      assertThat(send(building, imitator, "forged")).isTrue();
      send(building, owner, "honest");

      eventually("the alarm is stored", () -> !audit(building, "cloned_key").isEmpty());
      assertThat(send(building, imitator, "forged")).isFalse();
      building.fleet().registry().deviceChanges().setSuspended("lamp", false);
      eventually("the owner publishes again", () -> send(building, owner, "honest"));
    }
  }

  @Test
  void aSteadyDeviceRefusesALookalikeAndIsTakenAgainAfterAPowerCycle() throws Exception {
    try (Building building =
        TestSite.start(TestSite.create(folder, clock, "steady = true"), clock)) {
      Sensor lamp = building.fleet().enrol("lamp");
      for (int i = 0; i < 15; i++) {
        send(building, lamp, "honest");
      }
      lamp = TestSite.withRadio(building, lamp, lamp.antenna().radio().drifted(2500));
      assertThat(send(building, lamp, "honest")).isFalse();
      assertThat(building.gateway().metrics().refused(FrameOutcome.INCONCLUSIVE)).isPositive();
      clock.advance(Duration.ofMinutes(1));
      assertThat(send(building, lamp, "honest")).isTrue();
    }
  }

  @Test
  void aHeadsStepRaisesOneAlarmAndIsRememberedAcrossARestart() throws Exception {
    Site site = TestSite.create(folder, clock);
    List<Sensor> sensors = new ArrayList<>();
    try (Building building = TestSite.start(site, clock)) {
      for (int i = 0; i < 5; i++) {
        sensors.add(building.fleet().enrol("lamp-" + i));
      }
      for (int i = 0; i < sensors.size(); i++) {
        Sensor before = sensors.get(i);
        sensors.set(
            i, TestSite.withRadio(building, before, before.antenna().radio().drifted(20_000)));
        send(building, sensors.get(i), "honest");
      }
      for (Sensor sensor : sensors) {
        assertThat(send(building, sensor, "honest")).isTrue();
      }
    }
    try (Building building = TestSite.start(site, clock)) {
      assertThat(send(building, TestSite.reconnect(building, sensors.get(0)), "honest")).isTrue();
      assertThat(audit(building, "radio_shifted")).hasSize(1);
      assertThat(audit(building, "stolen_key")).isEmpty();
    }
  }
}
