package dev.phygate.link.radio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dev.phygate.link.radio.Messages.Hello;
import dev.phygate.link.radio.Messages.Welcome;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.HKDFParameters;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * The two datagrams that open a session, and the keys that follow from them. Both ends add fresh
 * randomness, so nothing recorded from one session is of use in another, whichever end restarted.
 */
record Handshake(byte[] headKey, byte[] hello, byte[] welcome) {
  static final int NONCE_BYTES = 16;
  static final int MIN_HELLO_BYTES = 96;

  private static final String LABEL = "phygate radio link 1";
  private static final int KEY_BYTES = 32;
  private static final int PADDING_BYTES = 50;
  private static final byte[] NOTHING = {};

  static byte[] hello(HeadCredentials head, String phy, long previous, RandomGenerator random) {
    Hello message =
        Hello.newBuilder()
            .setHead(head.name())
            .setNonce(nonce(random))
            .setPhy(phy)
            .setPreviousSession(previous)
            .setPadding(ByteString.copyFrom(new byte[PADDING_BYTES]))
            .build();
    return tagged(Wire.HELLO, message.toByteArray(), head.key(), NOTHING);
  }

  static Handshake answer(byte[] headKey, byte[] hello, long session, RandomGenerator random) {
    Welcome message = Welcome.newBuilder().setSession(session).setNonce(nonce(random)).build();
    return new Handshake(
        headKey, hello, tagged(Wire.WELCOME, message.toByteArray(), headKey, hello));
  }

  /** The message in a hello or a welcome, whose tag this does not check. */
  static <T> T message(byte[] datagram, Parser<T> parser) throws InvalidProtocolBufferException {
    int length = datagram.length - Wire.START_BYTES - Wire.TAG_BYTES;
    return parser.parseFrom(datagram, Wire.START_BYTES, length);
  }

  static boolean isGenuineHello(byte[] headKey, byte[] hello) {
    return hasTag(headKey, NOTHING, hello);
  }

  /** Whether the welcome answers this very hello. */
  boolean isGenuine() {
    return hasTag(headKey, hello, welcome);
  }

  /** The key for the datagrams of one type whose counters lie in one epoch. */
  byte[] sessionKey(byte type, long epoch) {
    ByteBuffer transcript = ByteBuffer.allocate(hello.length + welcome.length);
    return derive(headKey, transcript.put(hello).put(welcome).array(), type, epoch);
  }

  private static ByteString nonce(RandomGenerator random) {
    byte[] nonce = new byte[NONCE_BYTES];
    random.nextBytes(nonce);
    return ByteString.copyFrom(nonce);
  }

  static byte[] tagged(byte type, byte[] body, byte[] headKey, byte[] answered) {
    byte[] datagram = new byte[Wire.START_BYTES + body.length + Wire.TAG_BYTES];
    Wire.start(type, datagram).put(body).put(tag(headKey, answered, datagram));
    return datagram;
  }

  private static boolean hasTag(byte[] headKey, byte[] answered, byte[] datagram) {
    byte[] given = Arrays.copyOfRange(datagram, datagram.length - Wire.TAG_BYTES, datagram.length);
    return MessageDigest.isEqual(given, tag(headKey, answered, datagram));
  }

  private static byte[] tag(byte[] headKey, byte[] answered, byte[] datagram) {
    HMac mac = new HMac(new SHA256Digest());
    byte type = answered.length == 0 ? Wire.HELLO : Wire.WELCOME;
    mac.init(new KeyParameter(derive(headKey, NOTHING, type, 0)));
    mac.update(answered, 0, answered.length);
    mac.update(datagram, 0, datagram.length - Wire.TAG_BYTES);
    byte[] full = new byte[mac.getMacSize()];
    mac.doFinal(full, 0);
    return Arrays.copyOf(full, Wire.TAG_BYTES);
  }

  private static byte[] derive(byte[] headKey, byte[] salt, byte type, long epoch) {
    ByteBuffer info = ByteBuffer.allocate(LABEL.length() + 1 + Long.BYTES);
    info.put(LABEL.getBytes(US_ASCII)).put(type).putLong(epoch);
    HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
    hkdf.init(new HKDFParameters(headKey, salt, info.array()));
    byte[] key = new byte[KEY_BYTES];
    hkdf.generateBytes(key, 0, key.length);
    return key;
  }
}
