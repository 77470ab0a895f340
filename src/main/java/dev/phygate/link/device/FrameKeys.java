package dev.phygate.link.device;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The keys under one shared secret: an enrolment code's, or a session's. */
public final class FrameKeys {
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BITS = 128;

  private final byte[] secret;
  private final byte[] uplink;
  private final byte[] downlink;

  public FrameKeys(byte[] secret) {
    this.secret = secret.clone();
    this.uplink = KeyDerivation.derive(secret, "uplink");
    this.downlink = KeyDerivation.derive(secret, "downlink");
  }

  public byte[] secret() {
    return secret.clone();
  }

  byte[] uplink() {
    return uplink;
  }

  byte[] downlink() {
    return downlink;
  }

  /** The body of a key handover: a random nonce, then the key under AES-256-GCM. */
  public byte[] sealSigningKey(byte[] pkcs8, SecureRandom random) {
    byte[] nonce = new byte[NONCE_BYTES];
    random.nextBytes(nonce);
    try {
      byte[] sealed = cipher(Cipher.ENCRYPT_MODE, nonce).doFinal(pkcs8);
      return ByteBuffer.allocate(NONCE_BYTES + sealed.length).put(nonce).put(sealed).array();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  public byte[] openSigningKey(byte[] body) throws MalformedFrameException {
    if (body.length < NONCE_BYTES + TAG_BITS / Byte.SIZE) {
      throw new MalformedFrameException("the key handover is too short");
    }
    try {
      return cipher(Cipher.DECRYPT_MODE, Arrays.copyOf(body, NONCE_BYTES))
          .doFinal(body, NONCE_BYTES, body.length - NONCE_BYTES);
    } catch (GeneralSecurityException e) {
      throw new MalformedFrameException("the handed-over key does not decrypt");
    }
  }

  private Cipher cipher(int mode, byte[] nonce) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    byte[] key = KeyDerivation.derive(secret, "handover");
    cipher.init(mode, new SecretKeySpec(key, "AES"), new GCMParameterSpec(TAG_BITS, nonce));
    return cipher;
  }
}
