package dev.phygate.trust;

import dev.phygate.ndn.MalformedPacketException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Seals small secrets under the site key with AES-256-GCM. Thread-safe.
 *
 * <pre>
 * | format 1 | nonce: 12 bytes | ciphertext | tag: 16 bytes |
 * </pre>
 *
 * The label is authenticated, so a sealed secret copied to another row of the store does not open.
 */
public final class Vault {
  private static final byte FORMAT = 1;
  private static final int KEY_BYTES = 32;
  private static final int NONCE_BYTES = 12;
  private static final int HEADER_BYTES = 1 + NONCE_BYTES;
  private static final int TAG_BYTES = 16;

  /** A secret did not open: the site key is another site's, or the store was altered. */
  public static final class WrongKeyException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private WrongKeyException(Path keyFile, String label) {
      super(
          "the site key %s does not open '%s': it is another site's key, or the store is damaged"
              .formatted(keyFile, label));
    }
  }

  private final Path keyFile;
  private final SecretKey key;
  private final SecureRandom random;

  private Vault(Path keyFile, byte[] key, SecureRandom random) {
    this.keyFile = keyFile;
    this.key = new SecretKeySpec(key, "AES");
    this.random = random;
  }

  /** Makes a site key in a new file that only its owner can read. */
  public static Vault create(Path keyFile, SecureRandom random) throws IOException {
    byte[] key = new byte[KEY_BYTES];
    random.nextBytes(key);
    KeyFiles.createSecret(keyFile, Base64File.format(key));
    return new Vault(keyFile, key, random);
  }

  /** Reads a site key: 32 bytes in base64. */
  public static Vault open(Path keyFile, SecureRandom random) throws IOException {
    try {
      byte[] key = Base64File.decode(KeyFiles.read(keyFile));
      if (key.length != KEY_BYTES) {
        throw new BadKeyException(keyFile + " is not a site key: it does not hold 32 bytes");
      }
      return new Vault(keyFile, key, random);
    } catch (NoSuchFileException e) {
      throw new BadKeyException("the site key " + keyFile + " is missing", e);
    } catch (MalformedPacketException e) {
      throw new BadKeyException(keyFile + " is not a site key: " + e.getMessage(), e);
    }
  }

  /** Encrypts a secret. The label says what it is and whose, such as "session key of lamp". */
  public byte[] seal(String label, byte[] secret) {
    byte[] sealed = new byte[HEADER_BYTES + secret.length + TAG_BYTES];
    byte[] nonce = new byte[NONCE_BYTES];
    random.nextBytes(nonce);
    sealed[0] = FORMAT;
    System.arraycopy(nonce, 0, sealed, 1, NONCE_BYTES);
    try {
      cipher(Cipher.ENCRYPT_MODE, nonce, label)
          .doFinal(secret, 0, secret.length, sealed, HEADER_BYTES);
      return sealed;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("cannot encrypt: " + e.getMessage(), e);
    }
  }

  /** Decrypts what {@link #seal} gave for the same label, or throws {@link WrongKeyException}. */
  public byte[] unseal(String label, byte[] sealed) {
    if (sealed.length < HEADER_BYTES + TAG_BYTES || sealed[0] != FORMAT) {
      throw new WrongKeyException(keyFile, label);
    }
    try {
      return cipher(Cipher.DECRYPT_MODE, Arrays.copyOfRange(sealed, 1, HEADER_BYTES), label)
          .doFinal(sealed, HEADER_BYTES, sealed.length - HEADER_BYTES);
    } catch (GeneralSecurityException e) {
      throw new WrongKeyException(keyFile, label);
    }
  }

  private Cipher cipher(int mode, byte[] nonce, String label) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(mode, key, new GCMParameterSpec(8 * TAG_BYTES, nonce));
    cipher.updateAAD(label.getBytes(StandardCharsets.UTF_8));
    return cipher;
  }
}
