package dev.phygate.gateway.pki;

import dev.phygate.ndn.Component;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.Validity;
import dev.phygate.trust.Certificate;
import dev.phygate.trust.IssuerId;
import dev.phygate.trust.Signer;
import dev.phygate.trust.VerifyingKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Gives certificates their dates and versions. */
record Certifier(Clock clock) {
  /** Lets a consumer whose clock is behind accept a new certificate. */
  private static final Duration BACKDATING = Duration.ofHours(1);

  /** An anchor cannot be renewed, so its dates must not depend on a clock that may be wrong. */
  private static final Validity ALWAYS =
      new Validity(Instant.EPOCH, Instant.parse("2100-01-01T00:00:00Z"));

  /** Long past by any clock. Validators that know no revocation refuse this as expired. */
  static final Validity WITHDRAWN = new Validity(Instant.EPOCH, Instant.EPOCH);

  Validity fromNow(Duration lifetime) {
    Instant now = clock.instant();
    return new Validity(now.minus(BACKDATING), now.plus(lifetime));
  }

  Certificate selfSigned(Signer signer) {
    return signer.certify(
        signer.keyName(),
        signer.key().verifyingKey(),
        Component.of("self"),
        clock.millis(),
        ALWAYS);
  }

  Certificate first(Signer issuer, IssuerId id, Signer subject, Validity validity) {
    return issue(issuer, id, subject.keyName(), subject.key().verifyingKey(), 0, validity);
  }

  /** The same key's next certificate. Its version is higher even if the clock went back. */
  Certificate next(Signer issuer, IssuerId id, Certificate previous, Validity validity) {
    Component version = previous.name().get(-1);
    boolean ours = version.isNumber(Component.VERSION) && id.marks(previous);
    long lowest = ours ? version.number() + 1 : 0;
    return issue(issuer, id, previous.keyName(), previous.key(), lowest, validity);
  }

  private Certificate issue(
      Signer issuer, IssuerId id, Name keyName, VerifyingKey key, long lowest, Validity validity) {
    long version = Math.max(lowest, clock.millis());
    return issuer.certify(keyName, key, id.forVersion(version), version, validity);
  }
}
