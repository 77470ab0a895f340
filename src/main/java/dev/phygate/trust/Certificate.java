package dev.phygate.trust;

import dev.phygate.ndn.Component;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.MetaInfo;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.Tlv;
import dev.phygate.ndn.Validity;
import java.io.IOException;
import java.nio.file.Path;

/** An NDN certificate (format 2) that is well formed. Whether to trust it is another matter. */
public final class Certificate {
  private final DataPacket data;
  private final VerifyingKey key;
  private final Validity validity;

  Certificate(DataPacket data, VerifyingKey key, Validity validity) {
    this.data = data;
    this.key = key;
    this.validity = validity;
  }

  public static Certificate of(DataPacket data) throws MalformedPacketException {
    Validity validity = data.signatureInfo().validity();
    if (!KeyNames.isCertificateName(data.name())
        || data.metaInfo().contentType() != MetaInfo.KEY
        || validity == null) {
      throw new MalformedPacketException(data.name() + " is not a certificate");
    }
    try {
      return new Certificate(data, VerifyingKey.decode(data.content()), validity);
    } catch (BadKeyException e) {
      throw new MalformedPacketException("in " + data.name() + ", " + e.getMessage());
    }
  }

  /** A certificate that this program wrote itself. */
  public static Certificate stored(byte[] wire) {
    try {
      return of(DataPacket.parse(wire));
    } catch (MalformedPacketException e) {
      throw new IllegalStateException("a stored certificate is damaged: " + e.getMessage(), e);
    }
  }

  /** Reads a file in ndnsec's format (base64), or the bare packet. */
  public static Certificate read(Path file) throws IOException {
    try {
      return of(DataPacket.parse(Base64File.read(file, Tlv.DATA)));
    } catch (MalformedPacketException e) {
      throw new MalformedPacketException(file + " holds no NDN certificate: " + e.getMessage());
    }
  }

  /** The text of a file in ndnsec's format. */
  public String toBase64() {
    return Base64File.format(data.wire());
  }

  public DataPacket data() {
    return data;
  }

  public Name name() {
    return data.name();
  }

  public Name keyName() {
    return name().prefix(-2);
  }

  /** The prefix that the key may sign under. */
  public Name identity() {
    return KeyNames.identityOf(keyName());
  }

  public Component issuerId() {
    return name().get(-2);
  }

  public VerifyingKey key() {
    return key;
  }

  public Validity validity() {
    return validity;
  }

  @Override
  public String toString() {
    return name().toString();
  }
}
