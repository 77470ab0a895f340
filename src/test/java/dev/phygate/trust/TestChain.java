package dev.phygate.trust;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.Validity;
import dev.phygate.testing.FakeClock;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** An anchor, a gateway and a lamp, and a network in memory that a test can meddle with. */
final class TestChain {
  final FakeClock clock = new FakeClock();
  final List<DataPacket> network = new ArrayList<>();
  final Signer root = key("/b");
  final Signer gateway = key("/b/f1");
  final Signer lamp = key("/b/f1/lamp");
  final Certificate anchor = certify(root, root, IssuerId.ANCHOR, 1000);

  TestChain() {
    certify(root, gateway, IssuerId.ANCHOR, 30);
    certify(gateway, lamp, IssuerId.GATEWAY, 7);
    publishList(List.of());
  }

  static Signer key(String identity) {
    return Signer.of(Name.parse(identity), SigningKey.generate(KeyType.ECDSA, new SecureRandom()));
  }

  static DataPacket data(Signer signer, String name) {
    return signer.sign(DataPacket.unsigned(Name.parse(name), Duration.ZERO, new byte[] {1}));
  }

  Certificate certify(Signer issuer, Signer subject, IssuerId id, int days) {
    Validity validity = new Validity(clock.instant(), clock.instant().plus(Duration.ofDays(days)));
    Certificate certificate =
        issuer.certify(
            subject.keyName(), subject.key().verifyingKey(), id.forVersion(1), 1, validity);
    network.add(0, certificate.data());
    return certificate;
  }

  void publishList(List<RevocationList.Entry> entries) {
    removeList();
    network.addAll(RevocationList.sign(gateway, clock.millis(), entries));
  }

  void removeList() {
    network.removeIf(data -> data.name().components().contains(RevocationList.KEYWORD));
  }

  Validator validator(Certificate trusted, Validator.Revocation revocation) {
    return new Validator(
        trusted,
        interest -> network.stream().filter(interest::isSatisfiedBy).findFirst(),
        clock,
        revocation);
  }
}
