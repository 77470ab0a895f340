package dev.phygate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phygate.consumer.Consumer;
import dev.phygate.consumer.Outcome;
import dev.phygate.device.Device;
import dev.phygate.device.Patience;
import dev.phygate.device.RefusedException;
import dev.phygate.gateway.admin.NewSite;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Site;
import dev.phygate.link.device.Status;
import dev.phygate.ndn.Name;
import dev.phygate.phy.Radio;
import dev.phygate.sim.Antenna;
import dev.phygate.sim.Building;
import dev.phygate.sim.Scene;
import dev.phygate.sim.Sensor;
import dev.phygate.store.AuditEntry;
import dev.phygate.store.AuditTable;
import dev.phygate.store.ReadingTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Short ways to set up a simulated building, and to ask what became of a reading. */
public final class TestSite {
  public static final String PREFIX = "/test/site";

  private TestSite() {}

  /** Makes a site with these commented-out settings switched on, such as {@code shadow = true}. */
  public static Site create(Path folder, Clock clock, String... settings) throws IOException {
    NewSite.ephemeral(PREFIX).create(folder, environment(clock));
    Path file = folder.resolve(Site.SETTINGS);
    for (String setting : settings) {
      String toml = Files.readString(file);
      String changed =
          toml.replaceFirst(
              "(?m)^#" + setting.substring(0, setting.indexOf('=')) + "=.*$", setting);
      assertThat(changed).as(setting).isNotEqualTo(toml);
      Files.writeString(file, changed);
    }
    return Site.open(folder);
  }

  /** The system's environment, but for its time of day. */
  public static Environment environment(Clock clock) {
    return new Environment(clock, System::nanoTime, new SecureRandom(), any -> {});
  }

  public static Building start(Site site, Clock clock) throws IOException {
    return new Building(site, Scene.office(7), Optional.empty(), environment(clock));
  }

  /** A radio that no test could take for the sensor's. */
  public static Radio unlike(Sensor sensor) {
    return sensor.antenna().radio().drifted(30_000);
  }

  /** The same sensor, talking to a gateway that was started anew. */
  public static Sensor reconnect(Building building, Sensor old) throws IOException {
    return withRadio(building, old, old.antenna().radio());
  }

  /**
   * The same sensor after its hardware has changed, as it does with a power-up or the temperature.
   */
  public static Sensor withRadio(Building building, Sensor old, Radio radio) throws IOException {
    Antenna antenna = building.fleet().antenna(old.name(), radio);
    Device device =
        Device.resume(
            old.device().credentials(), old.device().counter(), antenna, Patience.DEFAULT);
    return new Sensor(old.name(), device, antenna);
  }

  public static Name publish(Sensor sensor, String content) throws IOException {
    return sensor.device().publish("t", content.getBytes(UTF_8));
  }

  /** A reading's content once a consumer has verified it, or else why not. */
  public static String fetch(Building building, Name name) throws IOException {
    try (Consumer consumer = building.consumer()) {
      Outcome outcome = consumer.fetch(name);
      return outcome instanceof Outcome.Verified reading
          ? new String(reading.content(), UTF_8)
          : outcome.toString();
    }
  }

  public static long stored(Building building) {
    return new ReadingTable(building.fleet().registry().database()).count();
  }

  public static void assertRefused(Status status, ThrowingCallable request) {
    assertThatThrownBy(request)
        .isInstanceOfSatisfying(
            RefusedException.class, refused -> assertThat(refused.status()).isEqualTo(status));
  }

  /** Waits for what a gateway's own threads bring about. */
  public static void eventually(String what, Callable<Boolean> holds) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    while (!holds.call()) {
      assertThat(System.nanoTime() - deadline).as("waiting until " + what).isNegative();
      Thread.sleep(20);
    }
  }

  public static List<AuditEntry> audit(Building building, String text) {
    return new AuditTable(building.fleet().registry().database())
        .search(new AuditTable.Query(null, "", text, 0, 1000));
  }
}
