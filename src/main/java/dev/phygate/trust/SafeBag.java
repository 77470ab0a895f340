package dev.phygate.trust;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.Tlv;
import dev.phygate.ndn.TlvReader;
import dev.phygate.ndn.TlvWriter;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.Provider;
import java.security.SecureRandom;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.util.PBKDF2Config;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.OutputEncryptor;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfoBuilder;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;

/**
 * The file of {@code ndnsec export} and {@code ndnsec import}: a certificate, and its private key
 * encrypted under a passphrase with PBKDF2 and AES. jNDN cannot decrypt it.
 */
public final class SafeBag {
  private static final int SAFE_BAG = 128;
  private static final int ENCRYPTED_KEY = 129;
  private static final int ITERATIONS = 600_000;
  private static final int SALT_BYTES = 16;

  /** So that a file cannot keep us busy for hours. */
  private static final BigInteger MAX_ITERATIONS = BigInteger.valueOf(5_000_000);

  private static final Provider PROVIDER = new BouncyCastleProvider();

  private SafeBag() {}

  /** The key in a file, under the name that its certificate gives it. */
  public static Signer read(Path file, char[] passphrase) throws IOException {
    try {
      return decode(Base64File.read(file, SAFE_BAG), passphrase);
    } catch (MalformedPacketException | BadKeyException e) {
      throw new BadKeyException("cannot open the SafeBag " + file + ": " + e.getMessage(), e);
    }
  }

  static Signer decode(byte[] wire, char[] passphrase)
      throws MalformedPacketException, BadKeyException {
    TlvReader fields = TlvReader.inside(wire, SAFE_BAG, "what 'ndnsec export' writes");
    Certificate certificate =
        Certificate.of(DataPacket.parse(fields.expect(Tlv.DATA, "its certificate").element()));
    byte[] encrypted = fields.expect(ENCRYPTED_KEY, "its private key").value();
    SigningKey key = SigningKey.fromPkcs8(decrypt(encrypted, passphrase));
    if (!certificate.key().verifies(wire, key.sign(wire))) {
      throw new BadKeyException("its private key does not belong to its certificate");
    }
    return new Signer(certificate.keyName(), key);
  }

  private static byte[] decrypt(byte[] encrypted, char[] passphrase) throws BadKeyException {
    try {
      PKCS8EncryptedPrivateKeyInfo info = new PKCS8EncryptedPrivateKeyInfo(encrypted);
      if (isAffordablePbkdf2(info.getEncryptionAlgorithm())) {
        return info.decryptPrivateKeyInfo(
                new JcePKCSPBEInputDecryptorProviderBuilder()
                    .setProvider(PROVIDER)
                    .build(passphrase))
            .getEncoded();
      }
    } catch (IOException | PKCSException | RuntimeException e) {
      throw new BadKeyException("the passphrase is wrong, or the file is damaged", e);
    }
    throw new BadKeyException(
        "it does not use PBKDF2 with up to " + MAX_ITERATIONS + " iterations");
  }

  private static boolean isAffordablePbkdf2(AlgorithmIdentifier scheme) {
    if (!scheme.getAlgorithm().equals(PKCSObjectIdentifiers.id_PBES2)) {
      return false;
    }
    var derivation = PBES2Parameters.getInstance(scheme.getParameters()).getKeyDerivationFunc();
    return derivation.getAlgorithm().equals(PKCSObjectIdentifiers.id_PBKDF2)
        && PBKDF2Params.getInstance(derivation.getParameters())
                .getIterationCount()
                .compareTo(MAX_ITERATIONS)
            <= 0;
  }

  /** Makes a new file that only its owner can read. */
  public static void write(
      Path file, Certificate certificate, SigningKey key, char[] passphrase, SecureRandom random)
      throws IOException {
    PBKDF2Config derivation =
        new PBKDF2Config.Builder()
            .withIterationCount(ITERATIONS)
            .withPRF(PBKDF2Config.PRF_SHA256)
            .withSaltLength(SALT_BYTES)
            .build();
    try {
      OutputEncryptor encryptor =
          new JcePKCSPBEOutputEncryptorBuilder(derivation, NISTObjectIdentifiers.id_aes256_CBC)
              .setProvider(PROVIDER)
              .setRandom(random)
              .build(passphrase);
      byte[] encrypted =
          new PKCS8EncryptedPrivateKeyInfoBuilder(key.toPkcs8()).build(encryptor).getEncoded();
      byte[] bag =
          new TlvWriter()
              .raw(certificate.data().wire())
              .put(ENCRYPTED_KEY, encrypted)
              .wrap(SAFE_BAG);
      KeyFiles.createSecret(file, Base64File.format(bag));
    } catch (OperatorCreationException e) {
      throw new BadKeyException("cannot encrypt the key: " + e.getMessage(), e);
    }
  }
}
