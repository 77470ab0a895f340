package dev.phygate.trust;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.ECNamedDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.params.RSAPrivateCrtKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.crypto.util.PrivateKeyInfoFactory;
import org.bouncycastle.crypto.util.SubjectPublicKeyInfoFactory;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;
import org.jspecify.annotations.Nullable;

/** Reads a private key from outside. Its public half is computed, never taken on trust. */
final class Pkcs8 {
  private static final int MAX_BYTES = 2048;
  private static final ECNamedDomainParameters P256 =
      new ECNamedDomainParameters(
          SECObjectIdentifiers.secp256r1, CustomNamedCurves.getByName("secp256r1"));

  private Pkcs8() {}

  static SigningKey read(byte[] pkcs8) throws BadKeyException {
    try {
      SigningKey key =
          pkcs8.length > MAX_BYTES ? null : convert(PrivateKeyFactory.createKey(pkcs8));
      if (key != null && key.verifyingKey().verifies(pkcs8, key.sign(pkcs8))) {
        return key;
      }
    } catch (IOException | GeneralSecurityException | RuntimeException e) {
      throw new BadKeyException("the private key is not valid PKCS#8", e);
    }
    throw new BadKeyException("the private key is neither ECDSA P-256 nor RSA-2048");
  }

  private static @Nullable SigningKey convert(AsymmetricKeyParameter key)
      throws IOException, GeneralSecurityException {
    if (key instanceof ECPrivateKeyParameters curve && P256.equals(curve.getParameters())) {
      return join(
          KeyType.ECDSA,
          new ECPrivateKeyParameters(curve.getD(), P256),
          new ECPublicKeyParameters(
              new FixedPointCombMultiplier().multiply(P256.getG(), curve.getD()), P256));
    }
    if (key instanceof RSAPrivateCrtKeyParameters rsa
        && rsa.getModulus().bitLength() == SigningKey.RSA_BITS) {
      return join(
          KeyType.RSA, rsa, new RSAKeyParameters(false, rsa.getModulus(), rsa.getPublicExponent()));
    }
    return null;
  }

  private static SigningKey join(
      KeyType type, AsymmetricKeyParameter secret, AsymmetricKeyParameter half)
      throws IOException, GeneralSecurityException {
    KeyFactory factory = Crypto.keyFactory(type);
    byte[] publicInfo = SubjectPublicKeyInfoFactory.createSubjectPublicKeyInfo(half).getEncoded();
    byte[] privateInfo = PrivateKeyInfoFactory.createPrivateKeyInfo(secret).getEncoded();
    return SigningKey.of(
        type,
        new KeyPair(
            factory.generatePublic(new X509EncodedKeySpec(publicInfo)),
            factory.generatePrivate(new PKCS8EncodedKeySpec(privateInfo))));
  }
}
