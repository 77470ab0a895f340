package dev.phygate.cli.study;

import dev.phygate.gateway.site.Site;
import dev.phygate.phy.Phy;
import dev.phygate.phy.Population;
import dev.phygate.sim.Scene;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that {@code air} and {@code simulate} share: which head is played, and what it hears.
 */
final class SceneOptions {
  @Option(
      names = "--radio",
      paramLabel = "NAME",
      description = "The radio head to play (default: local).")
  private String head = Site.LOCAL_HEAD;

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description = "Such as legacy-6, ht-mcs3 or channel-38.")
  private @Nullable String mode;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description = "The signal-to-noise ratio (default: 25).")
  private double snrDb = 25;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "Fixes the radios and the noise: another seed gives other fingerprints (default: 1).")
  private long seed = 1;

  String head() {
    return head;
  }

  Scene scene(Phy phy, Population radios, Multipath multipath) {
    return new Scene(
        radios,
        mode == null ? phy.defaultMode() : phy.mode(mode),
        new Air(multipath, snrDb, FrontEnd.TYPICAL),
        seed);
  }
}
