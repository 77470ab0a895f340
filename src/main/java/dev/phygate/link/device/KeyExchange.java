package dev.phygate.link.device;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import org.bouncycastle.math.ec.rfc7748.X25519;

/** One end of an enrolment's X25519 exchange, which the one-time code authenticates. */
public final class KeyExchange {
  private final byte[] privateKey;
  private final byte[] publicKey = new byte[X25519.POINT_SIZE];

  KeyExchange(byte[] privateKey) {
    this.privateKey = privateKey.clone();
    X25519.generatePublicKey(privateKey, 0, publicKey, 0);
  }

  public static KeyExchange generate(SecureRandom random) {
    byte[] privateKey = new byte[X25519.SCALAR_SIZE];
    X25519.generatePrivateKey(random, privateKey);
    return new KeyExchange(privateKey);
  }

  public byte[] publicKey() {
    return publicKey.clone();
  }

  public FrameKeys agreeAsDevice(EnrolmentCode code, byte[] gatewayKey)
      throws MalformedFrameException {
    return session(code, shared(gatewayKey), publicKey, gatewayKey);
  }

  public FrameKeys agreeAsGateway(EnrolmentCode code, byte[] deviceKey)
      throws MalformedFrameException {
    return session(code, shared(deviceKey), deviceKey, publicKey);
  }

  private byte[] shared(byte[] peerKey) throws MalformedFrameException {
    byte[] shared = new byte[X25519.POINT_SIZE];
    if (peerKey.length != X25519.POINT_SIZE
        || !X25519.calculateAgreement(privateKey, 0, peerKey, 0, shared, 0)) {
      throw new MalformedFrameException("not a usable X25519 public key");
    }
    return shared;
  }

  private static FrameKeys session(
      EnrolmentCode code, byte[] shared, byte[] deviceKey, byte[] gatewayKey) {
    byte[] secret = code.secret();
    ByteBuffer material = ByteBuffer.allocate(secret.length + 3 * X25519.POINT_SIZE);
    material.put(secret).put(shared).put(deviceKey).put(gatewayKey);
    return new FrameKeys(KeyDerivation.derive(material.array(), "session"));
  }
}
