package dev.phygate.ndn;

import java.util.Arrays;

/** Builds a row of TLV elements. */
public final class TlvWriter {
  private byte[] bytes;
  private int size;

  public TlvWriter() {
    this(96);
  }

  TlvWriter(int expectedBytes) {
    bytes = new byte[expectedBytes];
  }

  public TlvWriter put(int type, byte[] value) {
    return header(type, value.length).raw(value);
  }

  public TlvWriter put(int type, TlvWriter nested) {
    return header(type, nested.size).raw(nested.bytes, 0, nested.size);
  }

  public TlvWriter put(Name name) {
    return put(Tlv.NAME, name.sharedValue());
  }

  public TlvWriter putNumber(int type, long number) {
    return put(type, numberBytes(number));
  }

  /** Appends bytes that are already encoded. */
  public TlvWriter raw(byte[] encoded) {
    return raw(encoded, 0, encoded.length);
  }

  TlvWriter raw(byte[] encoded, int from, int to) {
    reserve(to - from);
    System.arraycopy(encoded, from, bytes, size, to - from);
    size += to - from;
    return this;
  }

  TlvWriter header(int type, int length) {
    putVariableNumber(type);
    putVariableNumber(length);
    return this;
  }

  public int size() {
    return size;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  /** All that was written, as the value of one element. */
  public byte[] wrap(int type) {
    return new TlvWriter(sizeOf(type, size)).put(type, this).bytes;
  }

  static int sizeOf(int variableNumber) {
    return variableNumber < 253 ? 1 : variableNumber <= 0xffff ? 3 : 5;
  }

  static int sizeOf(int type, int length) {
    return sizeOf(type) + sizeOf(length) + length;
  }

  /** The shortest NonNegativeInteger for an unsigned number. */
  static byte[] numberBytes(long number) {
    int length = number >>> 8 == 0 ? 1 : number >>> 16 == 0 ? 2 : number >>> 32 == 0 ? 4 : 8;
    byte[] encoded = new byte[length];
    for (int i = 0; i < length; i++) {
      encoded[i] = (byte) (number >>> (8 * (length - 1 - i)));
    }
    return encoded;
  }

  private void putVariableNumber(int number) {
    int following = sizeOf(number) - 1;
    reserve(1 + following);
    bytes[size++] = (byte) (following == 0 ? number : following == 2 ? 253 : 254);
    for (int i = following - 1; i >= 0; i--) {
      bytes[size++] = (byte) (number >>> (8 * i));
    }
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
