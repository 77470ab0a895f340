package dev.phygate.ndn;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One typed component of a name, by naming conventions revision 3. Equality includes the type. */
public final class Component {
  public static final int IMPLICIT_DIGEST = 1;
  public static final int PARAMETERS_DIGEST = 2;
  public static final int GENERIC = 8;
  public static final int KEYWORD = 32;
  public static final int SEGMENT = 50;
  public static final int BYTE_OFFSET = 52;
  public static final int VERSION = 54;
  public static final int TIMESTAMP = 56;
  public static final int SEQUENCE = 58;

  private static final int MAX_TYPE = 0xffff;
  private static final int DIGEST_BYTES = 32;

  private final int type;
  private final byte[] value;

  Component(int type, byte[] value) {
    this.type = type;
    this.value = value;
  }

  /** Throws {@link IllegalArgumentException} for a type or a digest length that NDN forbids. */
  public static Component of(int type, byte[] value) {
    String fault = fault(type, value.length);
    if (fault != null) {
      throw new IllegalArgumentException(fault);
    }
    return new Component(type, value.clone());
  }

  /** A generic component holding this text in UTF-8, with no URI escapes undone. */
  public static Component of(String text) {
    return new Component(GENERIC, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Component keyword(String text) {
    return new Component(KEYWORD, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Component segment(long number) {
    return number(SEGMENT, number);
  }

  public static Component version(long number) {
    return number(VERSION, number);
  }

  public static Component timestamp(long epochMicros) {
    return number(TIMESTAMP, epochMicros);
  }

  public static Component sequence(long number) {
    return number(SEQUENCE, number);
  }

  static Component number(int type, long number) {
    return new Component(type, TlvWriter.numberBytes(number));
  }

  static @Nullable String fault(int type, int length) {
    if (type < 1 || type > MAX_TYPE) {
      return "a name component has type " + type + ", outside 1 to " + MAX_TYPE;
    }
    if (isDigest(type) && length != DIGEST_BYTES) {
      return "a digest component has " + length + " bytes, not " + DIGEST_BYTES;
    }
    return null;
  }

  static boolean isDigest(int type) {
    return type == IMPLICIT_DIGEST || type == PARAMETERS_DIGEST;
  }

  public int type() {
    return type;
  }

  public byte[] value() {
    return value.clone();
  }

  /** Whether this has the given type and holds a number from 0 to {@link Long#MAX_VALUE}. */
  public boolean isNumber(int expectedType) {
    return type == expectedType && TlvReader.isNumberLength(value.length) && number() >= 0;
  }

  /** The value as an unsigned number, meaningful where {@link #isNumber} holds. */
  public long number() {
    return TlvReader.bigEndian(value, 0, value.length);
  }

  void writeTo(TlvWriter writer) {
    writer.put(type, value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Component that && type == that.type && Arrays.equals(value, that.value);
  }

  @Override
  public int hashCode() {
    return 31 * type + Arrays.hashCode(value);
  }

  /** The URI form, as ndn-cxx prints it. */
  @Override
  public String toString() {
    return ComponentUri.format(this);
  }
}
