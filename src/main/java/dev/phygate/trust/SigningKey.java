package dev.phygate.trust;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;

/** A private key with its public half. Thread-safe, and never printed. */
public final class SigningKey {
  static final int RSA_BITS = 2048;

  private final PrivateKey key;
  private final VerifyingKey verifyingKey;

  private SigningKey(PrivateKey key, VerifyingKey verifyingKey) {
    this.key = key;
    this.verifyingKey = verifyingKey;
  }

  /** A new key. The native provider draws on its own generator instead of {@code random}. */
  public static SigningKey generate(KeyType type, SecureRandom random) {
    try {
      KeyPairGenerator generator = Crypto.generator(type);
      if (type == KeyType.ECDSA) {
        generator.initialize(new ECGenParameterSpec("secp256r1"), random);
      } else {
        generator.initialize(RSA_BITS, random);
      }
      return of(type, generator.generateKeyPair());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("cannot generate a key: " + e.getMessage(), e);
    }
  }

  static SigningKey of(KeyType type, KeyPair pair) {
    PublicKey half = pair.getPublic();
    return new SigningKey(pair.getPrivate(), new VerifyingKey(type, half, half.getEncoded()));
  }

  /** Reads and checks an unencrypted PKCS#8 key from outside: ECDSA P-256 or RSA-2048. */
  public static SigningKey fromPkcs8(byte[] pkcs8) throws BadKeyException {
    return Pkcs8.read(pkcs8);
  }

  /** Quickly rejoins the halves of a key that {@link #toPkcs8} gave, without checking them. */
  public static SigningKey stored(byte[] pkcs8, VerifyingKey verifyingKey) {
    try {
      return new SigningKey(
          Crypto.keyFactory(verifyingKey.type()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8)),
          verifyingKey);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("a stored private key is damaged", e);
    }
  }

  /** The name of the library that signs, for diagnostics. */
  public static String provider() {
    return Crypto.PROVIDER.getName();
  }

  public byte[] toPkcs8() {
    return key.getEncoded();
  }

  public KeyType type() {
    return verifyingKey.type();
  }

  public VerifyingKey verifyingKey() {
    return verifyingKey;
  }

  /** A DER ECDSA or PKCS#1 v1.5 signature over the message's SHA-256. */
  public byte[] sign(byte[] message) {
    try {
      Signature engine = Crypto.signature(type());
      engine.initSign(key);
      engine.update(message);
      return engine.sign();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("cannot sign: " + e.getMessage(), e);
    }
  }
}
