package dev.phygate.trust;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.Provider;
import java.security.Signature;
import java.util.EnumMap;
import java.util.Map;
import javax.crypto.Cipher;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/**
 * The provider behind every signature and the radio link's cipher: Corretto's native code where it
 * loads, else Bouncy Castle. The system property {@code phygate.crypto=portable} chooses Bouncy
 * Castle anywhere.
 */
public final class Crypto {
  static final Provider PROVIDER = choose();

  private static final String AES_GCM = "AES/GCM/NoPadding";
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

  /** A new AES-GCM cipher. Where the native code does not load, the JDK's is the faster. */
  public static Cipher newAesGcm() throws GeneralSecurityException {
    return PROVIDER instanceof AmazonCorrettoCryptoProvider
        ? Cipher.getInstance(AES_GCM, PROVIDER)
        : Cipher.getInstance(AES_GCM);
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
