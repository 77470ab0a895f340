package dev.phygate.ndn;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What a Data packet says about its content. A freshness of zero means never fresh. */
public record MetaInfo(long contentType, Duration freshness, @Nullable Component finalBlock) {
  public static final int BLOB = 0;
  public static final int KEY = 2;

  static final MetaInfo NONE = fresh(Duration.ZERO);

  /** Ordinary content that caches may call fresh for this long. */
  public static MetaInfo fresh(Duration freshness) {
    return new MetaInfo(BLOB, freshness, null);
  }

  static MetaInfo read(TlvReader fields) throws MalformedPacketException {
    long contentType = BLOB;
    long freshnessMs = 0;
    Component finalBlock = null;
    int last = 0;
    while (fields.next()) {
      if (fields.type() < Tlv.CONTENT_TYPE || fields.type() > Tlv.FINAL_BLOCK_ID) {
        continue; // Applications add fields of their own, of odd types too.
      }
      // Readers would disagree on which of two ContentTypes counts.
      if (fields.type() <= last) {
        throw new MalformedPacketException("MetaInfo has a field repeated or out of order");
      }
      last = fields.type();
      switch (fields.type()) {
        case Tlv.CONTENT_TYPE -> contentType = fields.number();
        case Tlv.FRESHNESS_PERIOD -> freshnessMs = fields.number();
        default -> finalBlock = onlyComponent(Name.read(fields));
      }
    }
    return new MetaInfo(contentType, Duration.ofMillis(freshnessMs), finalBlock);
  }

  private static Component onlyComponent(Name name) throws MalformedPacketException {
    if (name.size() != 1) {
      throw new MalformedPacketException("FinalBlockId is not one name component");
    }
    return name.get(0);
  }

  TlvWriter encode() {
    TlvWriter fields = new TlvWriter(24);
    if (contentType != BLOB) {
      fields.putNumber(Tlv.CONTENT_TYPE, contentType);
    }
    if (freshness.toMillis() > 0) {
      fields.putNumber(Tlv.FRESHNESS_PERIOD, freshness.toMillis());
    }
    if (finalBlock != null) {
      fields.put(Tlv.FINAL_BLOCK_ID, Name.ROOT.append(finalBlock).sharedValue());
    }
    return fields;
  }
}
