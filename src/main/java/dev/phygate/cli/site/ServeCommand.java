package dev.phygate.cli.site;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.cli.support.Logs;
import dev.phygate.cli.support.Output;
import dev.phygate.cli.support.Readiness;
import dev.phygate.cli.support.Shutdown;
import dev.phygate.cli.support.SiteOption;
import dev.phygate.gateway.Gateway;
import dev.phygate.gateway.health.LogCheck;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Settings;
import dev.phygate.gateway.site.Site;
import dev.phygate.link.Addresses;
import dev.phygate.ndn.face.Endpoint;
import dev.phygate.store.Database;
import dev.phygate.store.UpkeepTable;
import dev.phygate.store.fleet.Overview;
import dev.phygate.web.Dashboard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description =
        "Run the gateway until it is stopped. It always answers Interests on DIR/ndn.sock too.",
    footer = "  phygate serve --site site --forwarder unix:///run/nfd/nfd.sock")
public final class ServeCommand implements Callable<Integer> {
  @Mixin private SiteOption siteOption;
  @Mixin private Output output;

  @Option(
      names = "--forwarder",
      paramLabel = "URI",
      description = "unix:///PATH, tcp://HOST:PORT, auto or none (default: as the settings say).")
  private @Nullable String forwarder;

  @Override
  public Integer call() throws IOException {
    Site site = siteOption.open();
    String chosen = Objects.requireNonNullElse(forwarder, site.settings().forwarder());
    Optional<Endpoint> endpoint = Settings.forwarderAt(chosen);
    try (Shutdown shutdown = new Shutdown(output)) {
      Environment environment = Environment.system();
      Gateway gateway = shutdown.closing(Gateway.start(site, endpoint, environment));
      Optional<Dashboard> dashboard = Dashboard.start(gateway, environment).map(shutdown::closing);
      gateway.inspector().add(new LogCheck(Logs::isLosingLines));
      try (Database database = site.openStore()) {
        if (endpoint.isPresent() && !chosen.equals("auto")) {
          expectForwarder(new UpkeepTable(database));
        }
        warnOfShadowMode(site, database);
      }
      announce(gateway, dashboard);
      gateway.awaitEnd();
    }
    return ExitCode.OK;
  }

  /** It writes only the first time, so that a full disk does not keep the gateway from starting. */
  private static void expectForwarder(UpkeepTable upkeep) {
    if (!upkeep.expectsForwarder()) {
      upkeep.expectForwarder();
    }
  }

  private void warnOfShadowMode(Site site, Database database) {
    boolean wholeSite = site.settings().policy().shadow();
    long devices = new Overview(database).counts().ownShadow();
    if (wholeSite || devices > 0) {
      output.note(
          "SHADOW MODE for %s: frames with a good MAC are published whatever their fingerprint"
              .formatted(wholeSite ? "the whole site" : devices + " of the devices"));
    }
  }

  private void announce(Gateway gateway, Optional<Dashboard> dashboard) {
    String prefix = gateway.site().settings().prefix().toString();
    String devices = Addresses.format(gateway.deviceAddress());
    String radios = Addresses.format(gateway.radioAddress());
    Path directFace = gateway.site().directFace();
    ObjectNode json =
        Output.object()
            .put("event", "ready")
            .put("prefix", prefix)
            .put("devices", devices)
            .put("radios", radios)
            .put("direct_face", directFace.toString());
    String line =
        "ready: %s, devices on %s, radio heads on %s, Interests on %s"
            .formatted(prefix, devices, radios, directFace);
    Readiness.announce(output, json, line, dashboard);
  }
}
