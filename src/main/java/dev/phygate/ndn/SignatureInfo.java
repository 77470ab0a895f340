package dev.phygate.ndn;

import org.jspecify.annotations.Nullable;

/**
 * How a packet is signed.
 *
 * @param keyLocator the name of the key or of its certificate; null if absent or only a digest
 * @param validity present in certificates
 */
public record SignatureInfo(int type, @Nullable Name keyLocator, @Nullable Validity validity) {
  public static final int DIGEST_SHA256 = 0;
  public static final int RSA = 1;
  public static final int ECDSA = 3;
  public static final int NULL = 200;

  static SignatureInfo read(TlvReader fields) throws MalformedPacketException {
    long type = fields.expect(Tlv.SIGNATURE_TYPE, "SignatureType").number();
    Name keyLocator = null;
    Validity validity = null;
    boolean located = false;
    // In any order: ndnsec puts a certificate's description before its validity period.
    while (fields.next()) {
      if (fields.type() == Tlv.KEY_LOCATOR && !located) {
        located = true;
        TlvReader locator = fields.nested();
        keyLocator = locator.next() && locator.type() == Tlv.NAME ? Name.read(locator) : null;
      } else if (fields.type() == Tlv.VALIDITY_PERIOD && validity == null) {
        validity = Validity.read(fields.nested());
      } else if (Tlv.isCritical(fields.type())) {
        throw new MalformedPacketException(
            "SignatureInfo has an unknown or repeated critical field of type " + fields.type());
      }
    }
    return new SignatureInfo((int) Math.min(type, Integer.MAX_VALUE), keyLocator, validity);
  }

  TlvWriter encode() {
    TlvWriter fields = new TlvWriter().putNumber(Tlv.SIGNATURE_TYPE, type);
    if (keyLocator != null) {
      fields.put(Tlv.KEY_LOCATOR, new TlvWriter().put(keyLocator));
    }
    if (validity != null) {
      fields.put(Tlv.VALIDITY_PERIOD, validity.encode());
    }
    return fields;
  }
}
