package dev.phygate.link.device;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * A device's PHY-ID: a hash of its fingerprint's bin, keyed by a site secret so that nobody can
 * learn the bin by hashing all of them.
 */
public final class PhyId {
  private PhyId() {}

  /** Devices that share a bin differ in {@code epsilon}. */
  public static long of(byte[] siteSecret, int bin, int epsilon) {
    byte[] input = ByteBuffer.allocate(2 * Integer.BYTES).putInt(bin).putInt(epsilon).array();
    return ByteBuffer.wrap(KeyDerivation.hmac(siteSecret).doFinal(input)).getLong();
  }

  public static String format(long phyId) {
    return HexFormat.of().toHexDigits(phyId);
  }
}
