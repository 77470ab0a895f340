package dev.phygate.link.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The gateway's signed answer to a signing request: it takes the first so many packets. */
public record SigningGrant(int gatewayPackets, byte[] signature) {
  private static final byte[] CONTEXT = "phygate 1 grant".getBytes(UTF_8);

  /** What the signature covers. The request's MAC ties the grant to that one request. */
  public static byte[] signedBytes(DeviceFrame request, int gatewayPackets) {
    return ByteBuffer.allocate(CONTEXT.length + DeviceFrame.MAC_BYTES + Short.BYTES)
        .put(CONTEXT)
        .put(request.mac())
        .putShort((short) gatewayPackets)
        .array();
  }

  public byte[] encode() {
    return ByteBuffer.allocate(Short.BYTES + signature.length)
        .putShort((short) gatewayPackets)
        .put(signature)
        .array();
  }

  public static SigningGrant decode(byte[] payload) throws MalformedFrameException {
    if (payload.length <= Short.BYTES) {
      throw new MalformedFrameException("the signing grant is cut short");
    }
    return new SigningGrant(
        Short.toUnsignedInt(ByteBuffer.wrap(payload).getShort()),
        Arrays.copyOfRange(payload, Short.BYTES, payload.length));
  }
}
