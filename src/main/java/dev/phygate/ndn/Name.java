package dev.phygate.ndn;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable NDN name. Unlike jNDN's, it compares component types, so it is fit to authorise
 * with. Its {@link #value} bytes sort in NDN's canonical order, and one name is a prefix of another
 * exactly when its bytes are.
 */
public final class Name implements Comparable<Name> {
  public static final Name ROOT = new Name(new byte[0], new int[] {0});

  private final byte[] value;

  /** Where each component starts, and then where the last one ends. */
  private final int[] offsets;

  private Name(byte[] value, int[] offsets) {
    this.value = value;
    this.offsets = offsets;
  }

  /**
   * Reads a URI such as {@code /site/room1/temp/seq=7}.
   *
   * @throws IllegalArgumentException if it is not a name
   */
  public static Name parse(String uri) {
    if (uri.length() > 3 * Tlv.MAX_PACKET_BYTES) {
      throw new IllegalArgumentException("the name is too long for an NDN packet");
    }
    String path = uri.startsWith("ndn:") ? uri.substring("ndn:".length()) : uri;
    if (!path.startsWith("/")) {
      throw new IllegalArgumentException("'" + uri + "' is not an NDN name: start it with /");
    }
    if (path.equals("/")) {
      return ROOT;
    }
    String inner = path.substring(1, path.length() - (path.endsWith("/") ? 1 : 0));
    try {
      return ROOT.append(
          Arrays.stream(inner.split("/", -1)).map(ComponentUri::parse).toArray(Component[]::new));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("'" + uri + "' is not an NDN name: " + e.getMessage(), e);
    }
  }

  /** Reads what {@link #value} gave. */
  public static Name fromValue(byte[] value) throws MalformedPacketException {
    return owning(value.clone());
  }

  /** As {@link #fromValue}, for bytes that this program wrote itself. */
  public static Name stored(byte[] value) {
    try {
      return fromValue(value);
    } catch (MalformedPacketException e) {
      throw new IllegalStateException("a stored name is damaged: " + e.getMessage(), e);
    }
  }

  /** The name in the element at which {@code reader} stands. */
  public static Name read(TlvReader reader) throws MalformedPacketException {
    return owning(reader.value());
  }

  private static Name owning(byte[] value) throws MalformedPacketException {
    int[] offsets = new int[8];
    int count = 0;
    for (TlvReader reader = new TlvReader(value); reader.next(); ) {
      String fault = Component.fault(reader.type(), reader.length());
      if (fault != null) {
        throw new MalformedPacketException(fault);
      }
      if (++count == offsets.length) {
        offsets = Arrays.copyOf(offsets, 2 * count);
      }
      offsets[count] = reader.end();
    }
    return new Name(value, Arrays.copyOf(offsets, count + 1));
  }

  public int size() {
    return offsets.length - 1;
  }

  /** A component; a negative index counts from the end. */
  public Component get(int index) {
    int at = index < 0 ? size() + index : index;
    int type = typeAt(at);
    int lengthAt = offsets[at] + TlvWriter.sizeOf(type);
    int first = value[lengthAt] & 0xff;
    int valueAt = lengthAt + (first < 253 ? 1 : first == 253 ? 3 : 5);
    return new Component(type, Arrays.copyOfRange(value, valueAt, offsets[at + 1]));
  }

  /** A component's type, without copying its value. */
  public int typeAt(int index) {
    int at = offsets[index];
    int first = value[at] & 0xff;
    return first < 253 ? first : (int) TlvReader.bigEndian(value, at + 1, at + 3);
  }

  public List<Component> components() {
    return IntStream.range(0, size()).mapToObj(this::get).toList();
  }

  /** The first {@code count} components; a negative count drops that many from the end. */
  public Name prefix(int count) {
    int kept = count < 0 ? size() + count : count;
    return new Name(Arrays.copyOf(value, offsets[kept]), Arrays.copyOf(offsets, kept + 1));
  }

  public Name append(Component... components) {
    TlvWriter writer = new TlvWriter(value.length + 32).raw(value);
    int[] longer = Arrays.copyOf(offsets, offsets.length + components.length);
    for (int i = 0; i < components.length; i++) {
      components[i].writeTo(writer);
      longer[offsets.length + i] = writer.size();
    }
    return new Name(writer.toBytes(), longer);
  }

  /** Appends one generic component holding exactly this text. */
  public Name append(String text) {
    return append(Component.of(text));
  }

  public Name append(Name suffix) {
    return append(suffix.components().toArray(Component[]::new));
  }

  /** Whether {@code other} is this name or lies under it. */
  public boolean isPrefixOf(Name other) {
    int length = value.length;
    return length <= other.value.length && Arrays.equals(value, 0, length, other.value, 0, length);
  }

  /** The encoded components, without the Name's own type and length. */
  public byte[] value() {
    return value.clone();
  }

  /** Names under this one are those with {@code value() <= bytes < valueUpperBound()}. */
  public byte[] valueUpperBound() {
    byte[] bound = Arrays.copyOf(value, value.length + 1);
    bound[value.length] = (byte) 0xff; // No component's type starts with this byte.
    return bound;
  }

  /** The length of {@link #value}. */
  public int valueLength() {
    return value.length;
  }

  byte[] sharedValue() {
    return value;
  }

  @Override
  public int compareTo(Name other) {
    return Arrays.compareUnsigned(value, other.value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Name that && Arrays.equals(value, that.value);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(value);
  }

  /** The URI, as ndn-cxx prints it: plain ASCII with no space, quote or control character. */
  @Override
  public String toString() {
    StringJoiner uri = new StringJoiner("/", "/", "");
    for (int i = 0; i < size(); i++) {
      uri.add(get(i).toString());
    }
    return uri.toString();
  }
}
