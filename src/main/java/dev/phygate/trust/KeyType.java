package dev.phygate.trust;

import dev.phygate.ndn.SignatureInfo;

/** The kinds of signing key: ECDSA on P-256 and RSA-2048, both with SHA-256. */
public enum KeyType {
  ECDSA("EC", SignatureInfo.ECDSA, 72),
  RSA("RSA", SignatureInfo.RSA, 256);

  private final String keyAlgorithm;
  private final int signatureType;
  private final int maxSignatureBytes;

  KeyType(String keyAlgorithm, int signatureType, int maxSignatureBytes) {
    this.keyAlgorithm = keyAlgorithm;
    this.signatureType = signatureType;
    this.maxSignatureBytes = maxSignatureBytes;
  }

  String keyAlgorithm() {
    return keyAlgorithm;
  }

  String signatureAlgorithm() {
    return "SHA256with" + name();
  }

  int signatureType() {
    return signatureType;
  }

  int maxSignatureBytes() {
    return maxSignatureBytes;
  }
}
