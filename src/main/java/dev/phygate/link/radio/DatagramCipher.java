package dev.phygate.link.radio;

import com.google.protobuf.CodedInputStream;
import dev.phygate.trust.Crypto;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * AES-256-GCM for one direction of a session. The counter is the nonce, and the key changes every
 * 2^24 datagrams, so a session can last for ever within GCM's limit on data under one key.
 */
final class DatagramCipher {
  private static final int EPOCH_BITS = 24;
  private static final int NONCE_BYTES = 12;

  private final Handshake handshake;
  private final byte type;
  private final long session;
  private final Cipher cipher;
  private final ByteBuffer nonce = ByteBuffer.allocate(NONCE_BYTES);
  private final byte[] sealed = new byte[Wire.MAX_DATAGRAM_BYTES];
  private final byte[] opened = new byte[Wire.MAX_DATAGRAM_BYTES];
  private long epoch;
  private SecretKeySpec key;

  DatagramCipher(Handshake handshake, byte type, long session) {
    this.handshake = handshake;
    this.type = type;
    this.session = session;
    this.key = new SecretKeySpec(handshake.sessionKey(type, 0), "AES");
    try {
      this.cipher = Crypto.newAesGcm();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime has no AES-GCM", e);
    }
  }

  /** Makes a datagram. The caller never uses a counter twice. */
  byte[] seal(long counter, byte[] message) {
    byte[] datagram = new byte[Wire.SEALED_HEADER_BYTES + message.length + Wire.TAG_BYTES];
    Wire.start(type, datagram).putLong(session).putLong(counter);
    try {
      prepare(Cipher.ENCRYPT_MODE, counter, datagram);
      cipher.doFinal(message, 0, message.length, datagram, Wire.SEALED_HEADER_BYTES);
      return datagram;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("AES-GCM failed", e);
    }
  }

  /**
   * The message in a framed datagram, or null if its tag is wrong. Byte strings that are parsed
   * from it hold only until the next call.
   */
  @Nullable CodedInputStream open(ByteBuffer datagram) {
    int length = datagram.limit();
    datagram.get(0, sealed, 0, length);
    try {
      prepare(Cipher.DECRYPT_MODE, datagram.getLong(Wire.COUNTER_AT), sealed);
      int from = Wire.SEALED_HEADER_BYTES;
      return Wire.sharing(opened, cipher.doFinal(sealed, from, length - from, opened));
    } catch (AEADBadTagException forged) {
      return null;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("AES-GCM failed", e);
    }
  }

  private void prepare(int mode, long counter, byte[] header) throws GeneralSecurityException {
    if (counter >>> EPOCH_BITS != epoch) {
      epoch = counter >>> EPOCH_BITS;
      key = new SecretKeySpec(handshake.sessionKey(type, epoch), "AES");
    }
    nonce.putLong(NONCE_BYTES - Long.BYTES, counter);
    cipher.init(mode, key, new GCMParameterSpec(Byte.SIZE * Wire.TAG_BYTES, nonce.array()));
    cipher.updateAAD(header, 0, Wire.SEALED_HEADER_BYTES);
  }
}
