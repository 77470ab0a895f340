package dev.phygate.store;

import dev.phygate.ndn.Name;
import dev.phygate.ndn.Validity;
import org.jspecify.annotations.Nullable;

/**
 * One key with its newest certificate.
 *
 * @param secret the sealed private key, where the site holds it
 * @param reissued whether the key had another certificate before this one
 */
public record KeyRow(
    Name name,
    Role role,
    State state,
    byte[] digest,
    byte @Nullable [] secret,
    byte[] certificate,
    Validity validity,
    boolean reissued) {

  /** A key's place in the chain. An authority stands between an outside anchor and the gateway. */
  public enum Role {
    ANCHOR,
    AUTHORITY,
    GATEWAY,
    DEVICE
  }

  /** Pending awaits its certificate; retired signs no more, but what it signed still verifies. */
  public enum State {
    PENDING,
    ACTIVE,
    RETIRED,
    REVOKED
  }

  public Name identity() {
    return name.prefix(-2);
  }

  public KeyRow withState(State changed) {
    return new KeyRow(name, role, changed, digest, secret, certificate, validity, reissued);
  }

  public KeyRow withoutSecret() {
    return new KeyRow(name, role, state, digest, null, certificate, validity, reissued);
  }

  public KeyRow withCertificate(byte[] renewed, Validity period) {
    return new KeyRow(name, role, state, digest, secret, renewed, period, true);
  }
}
