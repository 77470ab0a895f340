package dev.phygate.cli.study;

import dev.phygate.cli.support.Output;
import dev.phygate.cli.support.Shutdown;
import dev.phygate.cli.support.SiteOption;
import dev.phygate.link.Addresses;
import dev.phygate.phy.Phy;
import dev.phygate.phy.registry.Phys;
import dev.phygate.sim.DesktopRadio;
import dev.phygate.sim.Scene;
import dev.phygate.sim.air.Multipath;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "air",
    description =
        "Simulate a radio and its radio head, for trying firmware on this machine against a running gateway.",
    footer = {
      "  phygate air --site site --esp-now",
      "  phygate air --site site --phy 802.15.4 --one-way"
    })
public final class AirCommand implements Callable<Integer> {
  private static final int MAX_PORT = 65_535;

  @Mixin private Output output;
  @Mixin private SiteOption siteOption;
  @Mixin private SceneOptions sceneOptions;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The loopback UDP port that takes the firmware's frames (default: 6369).")
  private int port = 6369;

  @Option(
      names = "--phy",
      paramLabel = "PHY",
      description = "The physical layer, such as wifi (default) or 802.15.4.")
  private String phyName = Phys.DEFAULT.name();

  @Option(names = "--esp-now", description = "Send Wi-Fi frames as ESP-NOW rather than as UDP.")
  private boolean espNow;

  @Option(names = "--one-way", description = "Send over the air only, so that no reply comes.")
  private boolean oneWay;

  @Override
  public Integer call() throws IOException {
    if (port < 0 || port > MAX_PORT) {
      throw new IllegalArgumentException("--port must be from 0 to " + MAX_PORT);
    }
    Scene scene = scene();
    DesktopRadio.Carrier carrier = new DesktopRadio.Carrier(espNow, !oneWay);
    try (Shutdown shutdown = new Shutdown(output)) {
      DesktopRadio radio =
          shutdown.closing(
              new DesktopRadio(
                  siteOption.open(), sceneOptions.head(), port, scene, carrier, output::note));
      String address = Addresses.format(radio.address());
      output.result(
          Output.object().put("event", "ready").put("address", address),
          "ready: a simulated radio sends the frames that come to " + address);
      radio.run();
    }
    return ExitCode.OK;
  }

  private Scene scene() {
    Phy phy = Phys.named(phyName);
    if (espNow && !phy.link().name().equals(Phys.DEFAULT.link().name())) {
      throw new IllegalArgumentException("ESP-NOW goes over Wi-Fi, and not over " + phy.name());
    }
    return sceneOptions.scene(phy, phy.radios().ordinary(), Multipath.INDOOR);
  }
}
