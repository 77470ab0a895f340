package dev.phygate.trust;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.Provider;
import java.security.Signature;
import java.util.EnumMap;
import java.util.Map;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/**
 * The provider behind every signature: Corretto's native code where it loads, else Bouncy Castle.
 * The system property {@code phygate.crypto=portable} chooses Bouncy Castle anywhere.
 */
final class Crypto {
  static final Provider PROVIDER = choose();

  private static final ThreadLocal<Map<KeyType, Signature>> SIGNATURES =
      ThreadLocal.withInitial(() -> new EnumMap<>(KeyType.class));

  private Crypto() {}

  private static Provider choose() {
    if (!"portable".equals(System.getProperty("phygate.crypto"))
        && AmazonCorrettoCryptoProvider.INSTANCE.getLoadingError() == null) {
      return AmazonCorrettoCryptoProvider.INSTANCE;
    }
    return new BouncyCastleProvider();
  }

  /** This thread's engine, which the caller initialises with its key. */
  static Signature signature(KeyType type) throws GeneralSecurityException {
    Map<KeyType, Signature> engines = SIGNATURES.get();
    Signature engine = engines.get(type);
    if (engine == null) {
      engine = Signature.getInstance(type.signatureAlgorithm(), PROVIDER);
      engines.put(type, engine);
    }
    return engine;
  }

  static KeyFactory keyFactory(KeyType type) throws GeneralSecurityException {
    return KeyFactory.getInstance(type.keyAlgorithm(), PROVIDER);
  }

  static KeyPairGenerator generator(KeyType type) throws GeneralSecurityException {
    return KeyPairGenerator.getInstance(type.keyAlgorithm(), PROVIDER);
  }
}
