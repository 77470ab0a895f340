package dev.phygate.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phygate.gateway.admin.NewSite;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Interest;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.face.ClientFace;
import dev.phygate.sim.Sensor;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.Run;
import dev.phygate.testing.TestSite;
import dev.phygate.testing.Tools;
import dev.phygate.trust.Certificate;
import dev.phygate.trust.Signer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CertificatesInterop extends BesideNfd {
  private Path passphrase;

  @BeforeEach
  void start() throws Exception {
    nfd.start();
    passphrase = Files.writeString(folder.resolve("passphrase"), "correct horse\r\n");
  }

  private void assertBothValidatorsAccept(DataPacket reading) throws Exception {
    Tools.eventually(
        "ndn-cxx accepts " + reading, () -> nfd.validate(site.folder, reading).equals("accepted"));
    Run get = site.get(reading.name());
    assertThat(get.status()).as(get.err()).isZero();
  }

  @Test
  void aReadingVerifiesAfterARenewalAlthoughNfdHadCachedTheExpiredCertificates() throws Exception {
    FakeClock clock = new FakeClock();
    clock.advance(Duration.between(clock.instant(), Instant.now()).minusDays(40));
    site =
        new Deployment(
            folder.resolve("old"),
            NewSite.ephemeral("/old"),
            nfd.endpoint,
            TestSite.environment(clock));
    site.startRegistered();
    DataPacket reading = site.publish(site.enrol("lamp"), "21.5");
    assertThat(nfd.validate(site.folder, reading)).startsWith("rejected: Certificate expired");
    Name key = reading.keyLocator().orElseThrow();
    DataPacket expired = nfd.peek(key, "-P").orElseThrow();

    clock.advance(Duration.ofDays(40));
    assertBothValidatorsAccept(reading);

    // A forwarder elsewhere erases nothing, and so holds both.
    nfd.cache(expired);
    assertThat(nfd.validate(site.folder, reading)).isEqualTo("accepted");
  }

  @Test
  void readingsFromBeforeAndAfterRotationsVerify() throws Exception {
    site.startRegistered();
    Sensor lamp = site.enrol("lamp");
    DataPacket before = site.publish(lamp, "1");
    assertBothValidatorsAccept(before);

    site.run("cert", "rotate", "lamp", "--type", "rsa");
    site.run("cert", "rotate", "--gateway");
    DataPacket after = site.publish(lamp, "2");
    assertThat(after.keyLocator()).isNotEqualTo(before.keyLocator());
    assertBothValidatorsAccept(before);
    assertBothValidatorsAccept(after);
    String gatewayKey = site.gatewayKey().keyName().toString();
    Tools.eventually(
        "the old key is certified anew", () -> site.get(before.name()).out().contains(gatewayKey));
  }

  @Test
  void ndnsecCanKeepTheOfflineAnchorAndCertifyTheGatewayWithIt() throws Exception {
    Path bag = folder.resolve("anchor.safebag");
    site.run("cert", "offline", bag, "--passphrase-file", passphrase);
    nfd.tools.run("ndnsec", "import", "-P", "correct horse", bag);
    Path request = site.save(folder.resolve("gateway.req"), "cert", "request", "--new-key");
    site.run("cert", "install", nfd.certify(request, site.prefix.toString()));

    site.startRegistered();
    assertThat(site.gatewayKey().keyName()).isEqualTo(Certificate.read(request).keyName());
    assertBothValidatorsAccept(site.publish(site.enrol("lamp"), "21.5"));
  }

  @Test
  void anOutsideAuthorityCertifiesARunningGateway() throws Exception {
    site.startRegistered();
    DataPacket earlier = site.publish(site.enrol("lamp"), "21.5");
    assertBothValidatorsAccept(earlier);

    Path root = nfd.identity("/org", "/org");
    Path campus = nfd.identity("/org/campus", "/org");
    Path gateway =
        nfd.certify(site.save(folder.resolve("gateway.req"), "cert", "request"), "/org/campus");
    assertThat(site.attempt("cert", "install", gateway, "--anchor", root).err())
        .contains("not installed: /org/campus/KEY/");
    Tools.eventually(
        "the root's validity has begun",
        () -> Certificate.read(root).validity().includes(Instant.now()));
    site.run("cert", "install", gateway, campus, "--anchor", root);

    assertBothValidatorsAccept(earlier);
    nfd.tools.run("nfdc", "cs", "erase", "/org");
    assertBothValidatorsAccept(earlier);
    assertThat(site.get(earlier.name()).json().get(0).get("chain")).hasSize(4);
  }

  @Test
  void anAuthoritysSelfSignedCertificateHidesNoGoodChain() throws Exception {
    Path root = nfd.identity("/org", "/org");
    Path selfSigned = nfd.identity("/org/campus", "/org/campus");
    // As an issuer, a word this long sorts after "self", so NFD's cache prefers the self-signed
    // one.
    Path campus =
        nfd.tools.save(
            "campus.cert",
            "ndnsec",
            "cert-gen",
            "-s",
            "/org",
            "-i",
            "registrar",
            "-S",
            "20200101000000",
            "-E",
            "20900101000000",
            selfSigned);
    nfd.tools.run("ndnsec", "cert-install", campus);
    Path request = site.save(folder.resolve("gateway.req"), "cert", "request");
    Path gateway = nfd.certify(request, "/org/campus");
    Tools.eventually(
        "the root's validity has begun",
        () -> Certificate.read(root).validity().includes(Instant.now()));
    site.run("cert", "install", request, selfSigned, campus, gateway, "--anchor", root);

    Certificate decoy = Certificate.read(selfSigned);
    nfd.cache(decoy.data());
    site.startRegistered();
    DataPacket reading = site.publish(site.enrol("lamp"), "21.5");
    Tools.eventually(
        "the authority's certificate is served",
        () -> nfd.peek(Certificate.read(campus).name()).isPresent());
    assertThat(nfd.peek(decoy.keyName(), "-Pf")).contains(decoy.data());
    assertBothValidatorsAccept(reading);
  }

  @Test
  void aDeviceKeyComesFromAnNdnsecSafeBag() throws Exception {
    site.startRegistered();
    Sensor lamp = site.enrol("lamp");
    Certificate own =
        Certificate.read(nfd.identity(lamp.prefix().toString(), lamp.prefix().toString()));

    Path bag =
        nfd.tools.save("lamp.safebag", "ndnsec", "export", "-P", "correct horse", lamp.prefix());
    site.run("cert", "import", "lamp", bag, "--passphrase-file", passphrase);

    DataPacket reading = site.publish(lamp, "21.5");
    assertThat(reading.keyLocator()).contains(own.keyName());
    assertThat(own.key().verifies(reading)).isTrue();
    assertBothValidatorsAccept(reading);
  }

  @Test
  void revocationEmptiesTheCacheAndBothValidatorsRefuse() throws Exception {
    site.startRegistered();
    Sensor lamp = site.enrol("lamp");
    DataPacket innocent = site.publish(site.enrol("door"), "open");
    DataPacket reading = site.publish(lamp, "21.5");
    assertBothValidatorsAccept(reading);
    // More than one erase command removes.
    Signer key = site.keyOf(lamp);
    try (ClientFace face = new ClientFace(nfd.endpoint)) {
      for (int i = 0; i < 600; i++) {
        face.push(
            key.sign(
                DataPacket.unsigned(
                    lamp.prefix().append("temp").append("n" + i), Duration.ZERO, new byte[1])));
      }
      assertThat(face.fetch(Interest.exactly(lamp.prefix().append("temp").append("n599"))))
          .isPresent();
    }

    site.run("device", "revoke", "lamp");
    assertThatThrownBy(() -> site.publish(lamp, "22.0")).isInstanceOf(IOException.class);
    Tools.eventually(
        "the cache is empty", () -> nfd.peek(lamp.prefix().append("temp"), "-P").isEmpty());
    assertThat(site.get(reading.name()).json().get(0).get("fault").asText()).isEqualTo("revoked");
    assertThat(nfd.validate(site.folder, reading)).startsWith("rejected: Certificate expired");
    assertBothValidatorsAccept(innocent);
  }

  @Test
  void theListRefusesARevokedKeyWhoseCertificateIsStillCached() throws Exception {
    site.startRegistered();
    DataPacket reading = site.publish(site.enrol("lamp"), "21.5");
    Name key = reading.keyLocator().orElseThrow();
    DataPacket certificate = nfd.peek(key, "-P").orElseThrow();
    site.run("device", "revoke", "lamp");
    Tools.eventually("the reading is erased", () -> nfd.peek(reading.name()).isEmpty());

    // As on a forwarder that the gateway cannot erase.
    nfd.tools.run("nfdc", "cs", "erase", key);
    nfd.cache(certificate);
    nfd.cache(reading);
    assertThat(nfd.validate(site.folder, reading)).isEqualTo("accepted");
    assertThat(site.get(reading.name()).err()).contains(key + " is revoked");
  }
}
