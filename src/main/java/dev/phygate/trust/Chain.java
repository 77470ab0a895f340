package dev.phygate.trust;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.trust.TrustException.Fault;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The rules of a chain of trust. They are the same for a consumer and for an installer. */
public final class Chain {
  private static final int MAX_LENGTH = 8;

  /** Finds the certificate of a key, or throws. */
  interface Source<E extends IOException> {
    Certificate certificateOf(Name keyName) throws E;
  }

  private Chain() {}

  /** The key that a packet says signed it, which must own {@code owned}. */
  static Name signerOf(DataPacket data, Name owned) throws TrustException {
    Name keyName = data.keyLocator().flatMap(KeyNames::inLocator).orElse(null);
    if (keyName == null || data.isUnsigned()) {
      throw new TrustException(Fault.UNSIGNED, data.name(), "is not signed by a certified key");
    }
    if (!KeyNames.identityOf(keyName).isPrefixOf(owned)) {
      throw new TrustException(
          Fault.OUTSIDE_NAMESPACE,
          data.name(),
          "is signed by " + keyName + ", which does not own that name");
    }
    return keyName;
  }

  static void checkSignature(DataPacket data, Certificate signer) throws TrustException {
    if (!signer.key().verifies(data)) {
      throw new TrustException(
          Fault.BAD_SIGNATURE, data.name(), "does not match its signature by " + signer.keyName());
    }
  }

  static void checkValidity(Certificate certificate, Instant now) throws TrustException {
    if (!certificate.validity().includes(now)) {
      throw new TrustException(
          Fault.OUT_OF_DATE,
          certificate.name(),
          now.isAfter(certificate.validity().notAfter())
              ? "expired at " + certificate.validity().notAfter()
              : "is not valid before " + certificate.validity().notBefore());
    }
  }

  /**
   * Checks a certificate up to the anchor with only those at hand.
   *
   * @return the chain, from the certificate to the anchor
   */
  public static List<Certificate> check(
      Certificate certificate, List<Certificate> atHand, Certificate anchor, Instant now)
      throws TrustException {
    List<Certificate> chain =
        build(
            certificate,
            anchor,
            keyName ->
                atHand.stream()
                    .filter(candidate -> candidate.keyName().equals(keyName))
                    .findFirst()
                    .orElseThrow(() -> missing(keyName, anchor)));
    for (Certificate link : chain) {
      checkValidity(link, now);
    }
    return chain;
  }

  /** Follows and checks the signatures from a certificate to the anchor, but not the dates. */
  static <E extends IOException> List<Certificate> build(
      Certificate first, Certificate anchor, Source<E> source) throws E, TrustException {
    List<Certificate> chain = new ArrayList<>(List.of(first));
    Certificate subject = first;
    while (chain.size() < MAX_LENGTH) {
      Name keyName = signerOf(subject.data(), subject.identity());
      boolean anchored = keyName.equals(anchor.keyName());
      if (!anchored && keyName.equals(subject.keyName())) {
        throw untrusted(keyName, anchor);
      }
      Certificate issuer = anchored ? anchor : source.certificateOf(keyName);
      checkSignature(subject.data(), issuer);
      chain.add(issuer);
      if (anchored) {
        return List.copyOf(chain);
      }
      subject = issuer;
    }
    throw new TrustException(
        Fault.UNTRUSTED, first.name(), "has a chain of more than " + MAX_LENGTH + " certificates");
  }

  static TrustException untrusted(Name keyName, Certificate anchor) {
    return new TrustException(
        Fault.UNTRUSTED, keyName, "does not lead to the anchor " + anchor.keyName());
  }

  static TrustException missing(Name keyName, Certificate anchor) {
    return new TrustException(
        Fault.CERTIFICATE_MISSING,
        keyName,
        "has no certificate to be had, and is not the anchor " + anchor.keyName());
  }
}
