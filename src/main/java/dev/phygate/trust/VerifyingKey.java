package dev.phygate.trust;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Sha256;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A public key: ECDSA of at least 256 bits or RSA of at least 2,048. Thread-safe. */
public final class VerifyingKey {
  private static final int MAX_ENCODED_BYTES = 1100;
  private static final int MIN_CURVE_BITS = 256;
  private static final int MIN_RSA_BITS = 2048;

  private final KeyType type;
  private final PublicKey key;
  private final byte[] encoded;

  VerifyingKey(KeyType type, PublicKey key, byte[] encoded) {
    this.type = type;
    this.key = key;
    this.encoded = encoded;
  }

  /** Reads a DER SubjectPublicKeyInfo, as a certificate holds it. */
  public static VerifyingKey decode(byte[] encoded) throws BadKeyException {
    if (encoded.length > MAX_ENCODED_BYTES) {
      throw new BadKeyException("the public key is longer than " + MAX_ENCODED_BYTES + " bytes");
    }
    for (KeyType type : KeyType.values()) {
      PublicKey key = decodeStrong(type, encoded);
      if (key != null) {
        return new VerifyingKey(type, key, encoded.clone());
      }
    }
    throw new BadKeyException(
        "the public key is neither ECDSA of at least 256 bits nor RSA of at least 2048");
  }

  private static @Nullable PublicKey decodeStrong(KeyType type, byte[] encoded) {
    try {
      PublicKey key = Crypto.keyFactory(type).generatePublic(new X509EncodedKeySpec(encoded));
      boolean strong =
          key instanceof ECPublicKey curve
              ? curve.getParams().getOrder().bitLength() >= MIN_CURVE_BITS
              : key instanceof RSAPublicKey rsa && rsa.getModulus().bitLength() >= MIN_RSA_BITS;
      return strong ? key : null;
    } catch (GeneralSecurityException | RuntimeException notOfThisType) {
      return null;
    }
  }

  public KeyType type() {
    return type;
  }

  public byte[] encoded() {
    return encoded.clone();
  }

  /** The SHA-256 of {@link #encoded}. */
  public byte[] digest() {
    return Sha256.of(encoded);
  }

  public boolean verifies(byte[] message, byte[] signature) {
    try {
      Signature engine = Crypto.signature(type);
      engine.initVerify(key);
      engine.update(message);
      return engine.verify(signature);
    } catch (GeneralSecurityException malformedSignature) {
      return false;
    }
  }

  /** Checks the signature over the received bytes. The KeyLocator is not looked at. */
  public boolean verifies(DataPacket data) {
    return data.signatureInfo().type() == type.signatureType()
        && verifies(data.signedPortion(), data.signatureValue());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VerifyingKey that && Arrays.equals(encoded, that.encoded);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(encoded);
  }
}
