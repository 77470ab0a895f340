package dev.phygate.cli.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.phygate.cli.support.Failures;
import dev.phygate.cli.support.Output;
import dev.phygate.cli.support.Shutdown;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Site;
import dev.phygate.iq.sigmf.SigmfWriter;
import dev.phygate.ndn.Name;
import dev.phygate.phy.Phy;
import dev.phygate.phy.ble.BlePhy;
import dev.phygate.phy.ieee802154.Ieee802154Phy;
import dev.phygate.phy.narrowband.NarrowbandPhy;
import dev.phygate.phy.ofdm.OfdmPhy;
import dev.phygate.phy.registry.Phys;
import dev.phygate.sim.Building;
import dev.phygate.sim.Fleet;
import dev.phygate.sim.ListeningPost;
import dev.phygate.sim.Scene;
import dev.phygate.sim.Traffic;
import dev.phygate.sim.air.Multipath;
import dev.phygate.store.StoredDevice.Custody;
import dev.phygate.trust.KeyType;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description =
        "Run simulated sensors and their radio head against a running gateway. It adds them to the site.",
    footer = {
      "  phygate simulate --site site --devices 20 --readings 60",
      "  phygate simulate --site site --phy ble",
      "  phygate simulate --record building.sigmf-meta"
    })
public final class SimulateCommand implements Callable<Integer> {
  private static final int MAX_DEVICES = 20_000;
  private static final double MAX_INTERVAL_SECONDS = 86_400;

  @Mixin private Output output;
  @Mixin private SceneOptions sceneOptions;

  @Option(
      names = "--site",
      paramLabel = "DIR",
      defaultValue = "${env:PHYGATE_SITE}",
      description = "The running gateway's site. With --record it can be left out.")
  private @Nullable Path folder;

  @Option(names = "--devices", paramLabel = "N", description = "How many sensors (default: 5).")
  private int devices = 5;

  @Option(
      names = "--readings",
      paramLabel = "N",
      description = "How many readings each one sends (default: 5).")
  private long readings = 5;

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      description = "Between a sensor's readings (default: 1).")
  private double intervalSeconds = 1;

  @Option(
      names = "--name",
      paramLabel = "STEM",
      description =
          "Sensors are called STEM-1, STEM-2 and so on (default: sim, or ble or wpan on those radios).")
  private @Nullable String stem;

  @Option(
      names = "--population",
      paramLabel = "KIND",
      description = "commodity (default); paper on wifi and ofdm512; alike on ble and 802.15.4.")
  private String population = "commodity";

  @Option(
      names = "--phy",
      paramLabel = "PHY",
      description =
          "wifi (default), ofdm512, ble (BTHome thermometers) or 802.15.4 (provisioned sensors).")
  private String phyName = Phys.DEFAULT.name();

  @Option(
      names = "--custody",
      paramLabel = "WHO",
      description =
          "gateway (default), or device: sensors then hand over a key and offload in batches.")
  private Custody custody = Custody.GATEWAY;

  @Option(
      names = "--key-type",
      paramLabel = "TYPE",
      description = "What they hand over: ecdsa (default) or rsa.")
  private KeyType keyType = KeyType.ECDSA;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Also write what the head hears, as SigMF.")
  private @Nullable Path recordTo;

  private final AtomicLong acknowledged = new AtomicLong();
  private final AtomicLong failures = new AtomicLong();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Scene scene = scene();
    check(scene.mode().phy());
    try (Shutdown shutdown = new Shutdown(output)) {
      Fleet fleet =
          folder == null
              ? shutdown
                  .closing(Building.create(shutdown.temporaryFolder(), "/simulated", scene))
                  .fleet()
              : shutdown.closing(
                  Fleet.connect(
                      Site.open(folder), sceneOptions.head(), scene, Environment.system()));
      if (recordTo != null) {
        double rateHz = scene.mode().phy().sampleRateHz();
        SigmfWriter writer =
            shutdown.closing(SigmfWriter.create(recordTo, rateHz, "Simulated by phygate"));
        fleet.listen(new ListeningPost(scene.air(), writer::write));
      }
      Traffic traffic = new Traffic(fleet, new Printer());
      String called = stem == null ? defaultStem(fleet.phy()) : stem;
      List<String> names =
          IntStream.rangeClosed(1, devices).mapToObj(i -> called + "-" + i).toList();
      int enrolled = traffic.enrol(names, custody, keyType);
      traffic.publish(readings, Duration.ofNanos((long) (intervalSeconds * 1e9)));
      output.result(
          Output.object()
              .put("event", "summary")
              .put("enrolled", enrolled)
              .put("acknowledged", acknowledged.get())
              .put("failed", failures.get()),
          "Simulated: "
              + enrolled
              + " sensors enrolled, "
              + acknowledged
              + " readings acknowledged, "
              + failures
              + " failures");
    }
    return failures.get() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void check(Phy phy) {
    if (folder == null && recordTo == null) {
      throw new IllegalArgumentException("give --site, --record or both");
    }
    if (custody == Custody.DEVICE && phy instanceof NarrowbandPhy) {
      throw new IllegalArgumentException(
          "--custody device needs larger frames than " + phy + " has");
    }
    if (devices < 1 || devices > MAX_DEVICES) {
      throw new IllegalArgumentException("--devices must be from 1 to " + MAX_DEVICES);
    }
    if (readings < 0) {
      throw new IllegalArgumentException("--readings cannot be negative");
    }
    if (!(intervalSeconds >= 0 && intervalSeconds <= MAX_INTERVAL_SECONDS)) {
      throw new IllegalArgumentException("--interval must be from 0 seconds to a day");
    }
  }

  /** Each kind of sensor has its own, so that one site can hold all three. */
  private static String defaultStem(Phy phy) {
    return Map.<Phy, String>of(BlePhy.INSTANCE, "ble", Ieee802154Phy.INSTANCE, "wpan")
        .getOrDefault(phy, "sim");
  }

  private Scene scene() {
    Phy phy = Phys.named(phyName);
    Multipath multipath = phy.equals(OfdmPhy.OFDM512) ? Multipath.RAYLEIGH_8 : Multipath.INDOOR;
    return sceneOptions.scene(phy, phy.radios().population(population), multipath);
  }

  private final class Printer implements Traffic.Listener {
    @Override
    public void acknowledged(Name reading, byte[] content) {
      acknowledged.incrementAndGet();
      output.result(
          Output.object()
              .put("event", "acknowledged")
              .put("name", reading.toString())
              .put("content_base64", Base64.getEncoder().encodeToString(content)),
          reading + "  " + new String(content, UTF_8));
    }

    @Override
    public void failed(String device, IOException cause) {
      failures.incrementAndGet();
      String reason = Failures.describe(cause);
      output.result(
          Output.object().put("event", "failed").put("device", device).put("reason", reason),
          device + " failed: " + reason);
    }
  }
}
