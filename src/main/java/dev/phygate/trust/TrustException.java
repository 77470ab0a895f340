package dev.phygate.trust;

import dev.phygate.ndn.Name;
import java.io.IOException;

/** A link in a chain of trust broke. The message names it and says how. */
public final class TrustException extends IOException {
  private static final long serialVersionUID = 1L;

  /** How a link can break. */
  public enum Fault {
    /** The packet itself did not arrive. */
    NOT_FOUND,
    MALFORMED,
    UNSIGNED,
    BAD_SIGNATURE,
    /** The signer's identity is not a prefix of what it signed. */
    OUTSIDE_NAMESPACE,
    CERTIFICATE_MISSING,
    /** The certificate has expired or has not begun. */
    OUT_OF_DATE,
    /** The chain does not end at the anchor. */
    UNTRUSTED,
    REVOKED,
    /** No current revocation list could be had, so the key may be revoked. */
    REVOCATION_UNKNOWN
  }

  private final Fault fault;
  private final transient Name link;

  /** {@code how} continues a sentence that starts with the link's name. */
  public TrustException(Fault fault, Name link, String how) {
    super(link + " " + how);
    this.fault = fault;
    this.link = link;
  }

  public Fault fault() {
    return fault;
  }

  /** The packet, key, certificate or list at which the chain broke. */
  public Name link() {
    return link;
  }
}
