package dev.phygate.ndn;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An immutable Data packet that keeps its wire bytes. jNDN re-encodes what it decodes, which breaks
 * signatures, and loops for ever on some lengths, so packets are read here.
 *
 * <pre>
 * | 6 | length | Name | MetaInfo? | Content? | SignatureInfo | SignatureValue |
 *              |------------ body -----------|
 *              |------------- signed portion ----------------|
 * </pre>
 */
public final class DataPacket {
  private static final int[] AFTER_NAME = {
    Tlv.META_INFO, Tlv.CONTENT, Tlv.SIGNATURE_INFO, Tlv.SIGNATURE_VALUE
  };
  private static final SignatureInfo UNSIGNED = new SignatureInfo(SignatureInfo.NULL, null, null);

  private record Span(int from, int to) {
    static final Span EMPTY = new Span(0, 0);

    static Span valueOf(TlvReader element) {
      return new Span(element.end() - element.length(), element.end());
    }
  }

  private final byte[] wire;
  private final Name name;
  private final MetaInfo metaInfo;
  private final SignatureInfo signatureInfo;
  private final Span body;
  private final Span content;
  private final Span signedPortion;
  private final Span signatureValue;

  private DataPacket(byte[] wire) throws MalformedPacketException {
    if (wire.length > Tlv.MAX_PACKET_BYTES) {
      throw new MalformedPacketException(
          "the packet has " + wire.length + " bytes, and NDN carries " + Tlv.MAX_PACKET_BYTES);
    }
    TlvReader fields = TlvReader.inside(wire, Tlv.DATA, "an NDN Data packet");
    name = Name.read(fields.expect(Tlv.NAME, "the Data's name"));
    int start = fields.start();
    MetaInfo meta = MetaInfo.NONE;
    Span contentSpan = Span.EMPTY;
    Span infoElement = Span.EMPTY;
    SignatureInfo info = null;
    Span value = null;
    while (value == null && fields.nextOf(AFTER_NAME)) {
      switch (fields.type()) {
        case Tlv.META_INFO -> meta = MetaInfo.read(fields.nested());
        case Tlv.CONTENT -> contentSpan = Span.valueOf(fields);
        case Tlv.SIGNATURE_INFO -> {
          info = SignatureInfo.read(fields.nested());
          infoElement = new Span(fields.start(), fields.end());
        }
        default -> value = Span.valueOf(fields);
      }
    }
    if (info == null || value == null) {
      throw new MalformedPacketException("the Data lacks its SignatureInfo or SignatureValue");
    }
    this.wire = wire;
    metaInfo = meta;
    signatureInfo = info;
    content = contentSpan;
    body = new Span(start, infoElement.from);
    signedPortion = new Span(start, fields.start());
    signatureValue = value;
    fields.nextOf(AFTER_NAME); // Checks whatever follows the signature.
  }

  /** Reads exactly one packet. */
  public static DataPacket parse(byte[] wire) throws MalformedPacketException {
    return new DataPacket(wire.clone());
  }

  /** As {@link #parse}, for bytes that this program wrote itself. */
  public static DataPacket stored(byte[] wire) {
    try {
      return parse(wire);
    } catch (MalformedPacketException e) {
      throw new IllegalStateException("a stored packet is damaged: " + e.getMessage(), e);
    }
  }

  /** As {@link #unsigned(Name, MetaInfo, byte[])}, for ordinary content. */
  public static DataPacket unsigned(Name name, Duration freshness, byte[] content) {
    return unsigned(name, MetaInfo.fresh(freshness), content);
  }

  /**
   * A packet with a Null signature.
   *
   * @throws PacketTooLargeException if it exceeds NDN's limit
   */
  public static DataPacket unsigned(Name name, MetaInfo metaInfo, byte[] content) {
    TlvWriter body = new TlvWriter(name.valueLength() + content.length + 48).put(name);
    TlvWriter meta = metaInfo.encode();
    if (meta.size() > 0) {
      body.put(Tlv.META_INFO, meta);
    }
    return assemble(body.put(Tlv.CONTENT, content), UNSIGNED, signed -> new byte[0]);
  }

  /**
   * The same {@link #body}, byte for byte, under another signature.
   *
   * @param sign gives the signature value for the signed portion
   * @throws PacketTooLargeException if it exceeds NDN's limit with the signature counted
   */
  public DataPacket signed(SignatureInfo info, UnaryOperator<byte[]> sign) {
    return assemble(new TlvWriter(wire.length + 192).raw(wire, body.from, body.to), info, sign);
  }

  /** The size that {@link #signed} gives with a signature value of this length. */
  public int sizeWhenSigned(SignatureInfo info, int signatureBytes) {
    return TlvWriter.sizeOf(
        Tlv.DATA,
        (body.to - body.from)
            + TlvWriter.sizeOf(Tlv.SIGNATURE_INFO, info.encode().size())
            + TlvWriter.sizeOf(Tlv.SIGNATURE_VALUE, signatureBytes));
  }

  private static DataPacket assemble(
      TlvWriter fields, SignatureInfo info, UnaryOperator<byte[]> sign) {
    fields.put(Tlv.SIGNATURE_INFO, info.encode());
    byte[] wire = fields.put(Tlv.SIGNATURE_VALUE, sign.apply(fields.toBytes())).wrap(Tlv.DATA);
    if (wire.length > Tlv.MAX_PACKET_BYTES) {
      throw new PacketTooLargeException(wire.length);
    }
    return stored(wire);
  }

  public Name name() {
    return name;
  }

  /** The name followed by the packet's implicit digest. */
  public Name fullName() {
    return name.append(new Component(Component.IMPLICIT_DIGEST, Sha256.of(wire)));
  }

  public MetaInfo metaInfo() {
    return metaInfo;
  }

  public byte[] content() {
    return copy(content);
  }

  public SignatureInfo signatureInfo() {
    return signatureInfo;
  }

  public Optional<Name> keyLocator() {
    return Optional.ofNullable(signatureInfo.keyLocator());
  }

  /** Whether it claims no signer: its signature is Null, a bare digest, or empty. */
  public boolean isUnsigned() {
    return signatureInfo.type() == SignatureInfo.NULL
        || signatureInfo.type() == SignatureInfo.DIGEST_SHA256
        || signatureValue.from == signatureValue.to;
  }

  /** Name, MetaInfo and Content as they arrived: equal in a packet and its re-signed copy. */
  public byte[] body() {
    return copy(body);
  }

  public byte[] signedPortion() {
    return copy(signedPortion);
  }

  public byte[] signatureValue() {
    return copy(signatureValue);
  }

  public byte[] wire() {
    return wire.clone();
  }

  private byte[] copy(Span span) {
    return Arrays.copyOfRange(wire, span.from, span.to);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DataPacket that && Arrays.equals(wire, that.wire);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(wire);
  }

  @Override
  public String toString() {
    return "Data " + name;
  }
}
