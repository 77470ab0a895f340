package dev.phygate.iq;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How one complex sample is stored: a SigMF datatype such as {@code ci16_le}. */
public record SampleFormat(Component component, boolean bigEndian) {
  private static final Pattern DATATYPE =
      Pattern.compile("([rc])(f32|f64|i32|i16|u32|u16|i8|u8)(_le|_be)?");

  /** What UHD, SoapySDR and GNU Radio call the same types, also in file names. */
  private static final Map<String, String> ALIASES =
      Map.of(
          "fc64", "cf64", "fc32", "cf32", "cfile", "cf32", "sc16", "ci16", "cs16", "ci16", "sc8",
          "ci8", "cs8", "ci8");

  /** The type of I, and of Q. Only WAV files have 24 bits. */
  public enum Component {
    I8(1),
    U8(1),
    I16(2),
    U16(2),
    I24(3),
    I32(4),
    U32(4),
    F32(4),
    F64(8);

    private final int bytes;

    Component(int bytes) {
      this.bytes = bytes;
    }
  }

  /** Reads a datatype's name. Without {@code _le} or {@code _be} it is little-endian. */
  public static SampleFormat parse(String name) {
    Matcher parts = match(name);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "unknown sample format '" + name + "': use one such as cf32_le, ci16_le, ci8 or cu8");
    }
    if (parts.group(1).equals("r")) {
      throw new IllegalArgumentException(
          "'" + name + "' holds real samples, and a fingerprint needs complex (I and Q) ones");
    }
    Component component = Component.valueOf(parts.group(2).toUpperCase(Locale.ROOT));
    return new SampleFormat(component, component.bytes > 1 && "_be".equals(parts.group(3)));
  }

  /** The format that a name such as {@code capture.cu8} declares. */
  static Optional<SampleFormat> ofFileName(String fileName) {
    String extension = fileName.substring(fileName.lastIndexOf('.') + 1);
    Matcher parts = match(extension);
    boolean complex = parts.matches() && parts.group(1).equals("c");
    return complex ? Optional.of(parse(extension)) : Optional.empty();
  }

  private static Matcher match(String name) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    return DATATYPE.matcher(ALIASES.getOrDefault(lower, lower));
  }

  public int bytesPerSample() {
    return 2 * component.bytes;
  }

  /** The distance between neighbouring values once decoded, or 0 for floating point. */
  double step() {
    boolean floating = component == Component.F32 || component == Component.F64;
    return floating ? 0 : Math.scalb(1.0, 1 - 8 * component.bytes);
  }

  /** Decodes {@code count} samples that lie {@code stride} bytes apart, from {@code offset} on. */
  float[] decode(byte[] bytes, int offset, int stride, int count) {
    ByteBuffer in =
        ByteBuffer.wrap(bytes).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    float[] iq = new float[2 * count];
    for (int n = 0, at = offset; n < count; n++, at += stride) {
      iq[2 * n] = value(in, at);
      iq[2 * n + 1] = value(in, at + component.bytes);
    }
    return iq;
  }

  /** An unsigned type's zero lies midway between its two middle codes, as rtl_sdr has it. */
  private float value(ByteBuffer in, int at) {
    return switch (component) {
      case I8 -> in.get(at) * 0x1p-7f;
      case U8 -> (Byte.toUnsignedInt(in.get(at)) - 127.5f) * 0x1p-7f;
      case I16 -> in.getShort(at) * 0x1p-15f;
      case U16 -> (in.getChar(at) - 32767.5f) * 0x1p-15f;
      case I24 -> (in.get(at + 2) << 16 | in.getChar(at)) * 0x1p-23f;
      case I32 -> in.getInt(at) * 0x1p-31f;
      case U32 -> (float) ((Integer.toUnsignedLong(in.getInt(at)) - 2147483647.5) * 0x1p-31);
      case F32 -> finite(in.getFloat(at));
      case F64 -> finite((float) in.getDouble(at));
    };
  }

  /** One NaN would poison every sum that it enters, and so would a value whose square overflows. */
  private static float finite(float value) {
    return Math.abs(value) < 0x1p60f ? value : 0;
  }

  @Override
  public String toString() {
    String order = bigEndian ? "_be" : "_le";
    return "c" + component.name().toLowerCase(Locale.ROOT) + (component.bytes > 1 ? order : "");
  }
}
