package dev.phygate.gateway.health;

import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.Faults;
import dev.phygate.gateway.site.Site;
import java.io.File;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Optional;
import java.util.function.ToLongFunction;

/**
 * Warns of what in the site's folder will stop the gateway later, or at its next start.
 *
 * @param freeBytes gives the room that is left on a file's disk
 */
public record FolderCheck(Site site, ToLongFunction<File> freeBytes) implements Check {
  /** With less room than this, a busy gateway's log of commits may no longer fit. */
  public static final long MIN_FREE_BYTES = 200_000_000;

  @Override
  public void run(Faults faults) {
    faults.observe(Alarm.DISK_LOW, shortage(), Duration.ZERO);
    faults.observe(
        Alarm.SITE_KEY_UNSAFE,
        Files.exists(site.siteKeyFile())
            ? site.siteKeyExposure()
            : Optional.of(site.siteKeyFile() + " is missing, so the gateway cannot start again"),
        Duration.ZERO);
  }

  private Optional<String> shortage() {
    File store = site.storeFile().toFile();
    long free = freeBytes.applyAsLong(store);
    return store.exists() && free < MIN_FREE_BYTES
        ? Optional.of("the store's disk has only " + free / 1_000_000 + " MB free")
        : Optional.empty();
  }
}
