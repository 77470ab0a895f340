package dev.phygate.gateway.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.gateway.Gateway;
import dev.phygate.gateway.admin.NewSite;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.gateway.doctor.Finding.Level;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Site;
import dev.phygate.testing.Run;
import dev.phygate.testing.TestSite;
import dev.phygate.trust.KeyType;
import dev.phygate.trust.Vault;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorTest {
  private Site site;

  @BeforeEach
  void makeSite(@TempDir Path folder) throws Exception {
    site = NewSite.ephemeral("/s").create(folder.resolve("site"), Environment.system());
  }

  /** Each failure as "check: remedy", with the clock moved by some days. */
  private List<String> failures(int days) {
    Environment environment =
        TestSite.environment(Clock.offset(Clock.systemUTC(), Duration.ofDays(days)));
    return Doctor.examine(site.folder(), Optional.of("none"), environment).stream()
        .filter(finding -> finding.level() == Level.FAIL)
        .map(finding -> finding.check() + ": " + finding.remedy())
        .toList();
  }

  @Test
  void aRunningSitePassesEveryCheck() throws Exception {
    try (Gateway gateway = Gateway.start(site, Optional.empty(), Environment.system())) {
      Run run = Run.phygate("doctor", "--site", gateway.site().folder(), "--forwarder", "none");
      assertThat(run.status()).isZero();
      assertThat(run.out().lines()).hasSize(10).allMatch(line -> line.startsWith("ok "));
    }
  }

  @Test
  void aForwarderThatWasAskedForMustBeThere() {
    Run run =
        Run.phygate(
            "doctor", "--site", site.folder(), "--forwarder", site.folder().resolve("absent.sock"));
    assertThat(run.status()).isOne();
    assertThat(run.out()).containsPattern("fail +forwarder").contains("to mend: start NFD");
  }

  @Test
  void findsABadConfiguration() throws Exception {
    Path file = site.folder().resolve(Site.SETTINGS);
    Files.writeString(file, "prefix = \"/other\"");
    assertThat(failures(0)).containsExactly("configuration: set prefix = \"/s\"");
    Files.writeString(file, "prefix = ");
    assertThat(failures(0)).singleElement().asString().startsWith("configuration: ");
  }

  @Test
  void findsAnExposedOrWrongSiteKey() throws Exception {
    Files.setPosixFilePermissions(site.siteKeyFile(), PosixFilePermissions.fromString("rw-r--r--"));
    assertThat(failures(0)).containsExactly("permissions: chmod 600 " + site.siteKeyFile());
    Files.delete(site.siteKeyFile());
    assertThat(failures(0)).singleElement().asString().startsWith("site_key: ");
    Vault.create(site.siteKeyFile(), new SecureRandom());
    assertThat(failures(0)).singleElement().asString().startsWith("site_key: ");
  }

  @Test
  void findsExpiredCertificatesAndAClockThatWentBack() throws Exception {
    try (Registry registry = Registry.open(site, Environment.system(), "test")) {
      registry.authority().issue(site.settings().prefix().append("lamp"), KeyType.ECDSA);
    }
    assertThat(failures(6)).isEmpty();
    assertThat(failures(8)).singleElement().asString().startsWith("device_certs: ");
    assertThat(failures(31)).anyMatch(failure -> failure.startsWith("gateway_cert: "));
    assertThat(failures(-1)).anyMatch(failure -> failure.startsWith("clock: "));
  }

  @Test
  void itsRemedyForALostAnchorFileWorks() throws Exception {
    Files.delete(site.anchorFile());
    assertThat(failures(0)).singleElement().asString().contains("phygate cert renew");
    Run.phygate("cert", "renew", "--site", site.folder());
    assertThat(failures(0)).isEmpty();
  }

  @Test
  void findsADamagedStore() throws Exception {
    try (RandomAccessFile store = new RandomAccessFile(site.storeFile().toFile(), "rw")) {
      store.seek(store.length() - 4096);
      store.write(new byte[4096]);
    }
    assertThat(failures(0))
        .singleElement()
        .asString()
        .startsWith("store: ")
        .contains("phygate restore");
  }
}
