package dev.phygate.interop;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An NFD and a site for each test. Neither is started. */
@Timeout(180)
abstract class BesideNfd {
  @TempDir Path folder;
  Nfd nfd;
  Deployment site;

  @BeforeEach
  void install() throws Exception {
    nfd = new Nfd(folder.resolve("nfd"));
    site = new Deployment(folder.resolve("site"), "/org/campus/site", nfd.endpoint);
  }

  @AfterEach
  void stop() {
    if (site != null) {
      site.close();
      nfd.close();
    }
  }
}
