package dev.phygate.trust;

import static dev.phygate.trust.TestChain.data;
import static dev.phygate.trust.TestChain.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.testing.Shared;
import dev.phygate.trust.RevocationList.Entry;
import dev.phygate.trust.TrustException.Fault;
import dev.phygate.trust.Validator.Revocation;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidatorTest {
  private final TestChain site = new TestChain();
  private final DataPacket reading = data(site.lamp, "/b/f1/lamp/seq=1");
  private final Entry lampEntry = Entry.ofDigest(site.lamp.key().verifyingKey().digest());
  private Validator validator = site.validator(site.anchor, Revocation.REQUIRE);

  private void assertBreaks(DataPacket data, Fault fault, Name link) {
    assertThatThrownBy(() -> validator.verify(data))
        .isInstanceOfSatisfying(
            TrustException.class,
            broken -> {
              assertThat(broken.fault()).isEqualTo(fault);
              assertThat(broken.link().toString()).startsWith(link.toString());
            });
  }

  private void assertRevocationUnknown() {
    assertBreaks(reading, Fault.REVOCATION_UNKNOWN, Name.parse("/b/f1/32=revoked"));
  }

  @ParameterizedTest
  @CsvSource({
    "data-default, 1,",
    "data-ecdsa-id, 3,",
    "data-ecdsa-key, 3,",
    "data-ecdsa-cert, 3,",
    "data-final, 3,",
    "data-ecdsa-dev2, 3,",
    "data-rsa, 3,",
    "data-rdr-metadata, 3,",
    "data-ecdsa-outside, 0, OUTSIDE_NAMESPACE",
    "data-digest, 0, UNSIGNED",
    "data-digest-empty, 0, UNSIGNED",
    "data-hmac, 0, UNSIGNED",
    "ndnts-data-null-sig, 0, UNSIGNED"
  })
  void judgesNdnCxxsPackets(String file, int chainLength, Fault fault) throws Exception {
    for (String name : List.of("site", "dev1", "dev2", "rsa")) {
      site.network.add(Certificate.read(Shared.path("ndn-vectors/cert-" + name + ".b64")).data());
    }
    Certificate root = Certificate.read(Shared.path("ndn-vectors/cert-root.b64"));
    validator = site.validator(root, Revocation.REQUIRE);
    DataPacket data =
        DataPacket.parse(Files.readAllBytes(Shared.path("ndn-vectors/" + file + ".tlv")));
    if (fault == null) {
      assertThat(validator.verify(data)).hasSize(chainLength).endsWith(root);
    } else {
      assertBreaks(data, fault, data.name());
    }
  }

  @Test
  void givesTheChainFromSignerToAnchor() throws Exception {
    assertThat(validator.verify(reading))
        .extracting(Certificate::keyName)
        .containsExactly(site.lamp.keyName(), site.gateway.keyName(), site.root.keyName());
  }

  @Test
  void refusesASignatureByAnotherKeyOfTheSameName() {
    Signer forger = new Signer(site.lamp.keyName(), key("/x").key());
    assertBreaks(data(forger, "/b/f1/lamp/seq=1"), Fault.BAD_SIGNATURE, reading.name());

    validator = site.validator(site.anchor, Revocation.REQUIRE);
    site.certify(new Signer(site.gateway.keyName(), forger.key()), forger, IssuerId.GATEWAY, 7);
    assertBreaks(data(forger, "/b/f1/lamp/seq=1"), Fault.BAD_SIGNATURE, site.lamp.keyName());
  }

  @Test
  void nobodySignsOrCertifiesOutsideItsOwnPrefix() {
    assertBreaks(
        data(site.lamp, "/b/f1/lamp2"), Fault.OUTSIDE_NAMESPACE, Name.parse("/b/f1/lamp2"));
    Signer door = key("/b/f2/door");
    site.certify(site.gateway, door, IssuerId.GATEWAY, 7);
    assertBreaks(data(door, "/b/f2/door/1"), Fault.OUTSIDE_NAMESPACE, door.keyName());
  }

  @Test
  void aChainMustReachTheAnchor() {
    Signer first = key("/b/x");
    Signer second = key("/b/x");
    DataPacket data = data(first, "/b/x/1");
    assertBreaks(data, Fault.CERTIFICATE_MISSING, first.keyName());
    site.certify(first, first, IssuerId.ANCHOR, 1);
    assertBreaks(data, Fault.UNTRUSTED, first.keyName());
    site.certify(first, second, IssuerId.ANCHOR, 1);
    site.certify(second, first, IssuerId.ANCHOR, 1);
    assertBreaks(data, Fault.UNTRUSTED, first.keyName());
  }

  @Test
  void aRememberedChainStillExpiresAndItsRenewalIsFound() throws Exception {
    validator.verify(reading);
    site.clock.advance(Duration.ofDays(8));
    site.publishList(List.of());
    assertBreaks(reading, Fault.OUT_OF_DATE, site.lamp.keyName());
    site.certify(site.gateway, site.lamp, IssuerId.GATEWAY, 7);
    assertThat(validator.verify(reading)).hasSize(3);
  }

  @Test
  void withoutAListNoKeyIsGoodUnlessTheCheckIsSkipped() throws Exception {
    site.removeList();
    assertRevocationUnknown();
    assertThat(site.validator(site.anchor, Revocation.SKIP).verify(reading)).hasSize(3);
  }

  @Test
  void anOldListIsNotBelieved() {
    site.clock.advance(Duration.ofMinutes(6));
    assertRevocationUnknown();
  }

  @Test
  void aRevocationOnceSeenCannotBeRolledBack() {
    site.publishList(List.of(lampEntry));
    assertBreaks(reading, Fault.REVOKED, site.lamp.keyName());
    site.clock.advance(Duration.ofSeconds(5));
    site.publishList(List.of());
    assertBreaks(reading, Fault.REVOKED, site.lamp.keyName());
  }

  @Test
  void aDeviceCannotSignTheList() {
    site.removeList();
    DataPacket list = RevocationList.sign(site.gateway, site.clock.millis(), List.of()).get(0);
    site.network.add(site.lamp.sign(list));
    assertRevocationUnknown();
  }

  @Test
  void aLongListCountsOnlyWhenComplete() {
    List<Entry> entries = new ArrayList<>();
    LongStream.range(0, 20_000).forEach(i -> entries.add(new Entry(i, i)));
    entries.add(lampEntry);
    site.publishList(entries);
    DataPacket last = site.network.remove(site.network.size() - 1);
    assertRevocationUnknown();
    site.network.add(last);
    assertBreaks(reading, Fault.REVOKED, site.lamp.keyName());
  }

  @Test
  void aRevokedDeviceCannotEscapeThroughAKeyThatItCertified() {
    Signer offspring = key("/b/f1/lamp");
    site.certify(site.lamp, offspring, IssuerId.ANCHOR, 1000);
    site.publishList(List.of(lampEntry));
    assertBreaks(data(offspring, "/b/f1/lamp/1"), Fault.REVOKED, site.lamp.keyName());
  }
}
