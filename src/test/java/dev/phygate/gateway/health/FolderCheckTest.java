package dev.phygate.gateway.health;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.gateway.report.Fault;
import dev.phygate.gateway.site.Site;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.TestSite;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderCheckTest {
  private final Watching watching = new Watching();

  private List<String> faultsWith(long freeBytes, Site site) {
    watching.run(new FolderCheck(site, store -> freeBytes), Duration.ofSeconds(5));
    return watching.faults.present().stream().map(Fault::detail).toList();
  }

  @Test
  void aDiskWithUnder200MegabytesWarnsOnceUntilThereIsRoom(@TempDir Path folder)
      throws IOException {
    Site site = TestSite.create(folder, new FakeClock());

    assertThat(faultsWith(200_000_000, site)).isEmpty();
    assertThat(faultsWith(199_999_999, site))
        .containsExactly("the store's disk has only 199 MB free");
    assertThat(faultsWith(0, site)).containsExactly("the store's disk has only 0 MB free");
    assertThat(watching.faults.healthy()).isTrue();
    assertThat(faultsWith(200_000_000, site)).isEmpty();
    assertThat(watching.alarms()).containsExactly("disk_low");
  }

  @Test
  void aMissingStoreIsNotTakenForAFullDisk(@TempDir Path folder) throws IOException {
    Site site = TestSite.create(folder, new FakeClock());
    Files.delete(site.storeFile());

    new FolderCheck(site, File::getUsableSpace).run(watching.faults);

    assertThat(watching.alarms()).isEmpty();
  }
}
