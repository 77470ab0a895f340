package dev.phygate.cli;

import dev.phygate.gateway.Environment;
import dev.phygate.gateway.Site;
import dev.phygate.gateway.admin.Registry;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The {@code --site} option of the commands that work on a site. */
final class SiteOption {
  @Option(
      names = "--site",
      required = true,
      paramLabel = "DIR",
      defaultValue = "${env:PHYGATE_SITE}",
      description = "The site's folder (default: $PHYGATE_SITE).")
  private Path folder;

  Path folder() {
    return folder;
  }

  Site open() throws IOException {
    return Site.open(folder);
  }

  Registry registry() throws IOException {
    return Registry.open(
        open(), Environment.system(), System.getProperty("user.name", "an operator"));
  }
}
