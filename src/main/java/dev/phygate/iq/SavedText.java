package dev.phygate.iq;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Reads a small text file as editors and shells save it: UTF-8 or UTF-16, with or without BOM. */
public final class SavedText {
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private SavedText() {}

  /** The text must begin with an ASCII character, as JSON and TOML do. */
  public static String read(InputStream in, int maxBytes, String name) throws IOException {
    byte[] bytes = in.readNBytes(maxBytes + 1);
    if (bytes.length > maxBytes) {
      throw new IOException(name + " is larger than the limit of " + maxBytes + " bytes");
    }
    String text = new String(bytes, charsetOf(bytes));
    int start = 0;
    while (start < text.length() && text.charAt(start) == BYTE_ORDER_MARK) {
      start++;
    }
    // A lone carriage return ends a line on old Macs, and Ctrl-Z ends a file on DOS.
    return text.substring(start).replaceAll("\r\n?", "\n").replace("\032", "");
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return StandardCharsets.UTF_8;
    }
    boolean wide = bytes.length >= 4;
    if (bytes[1] == 0 && bytes[0] == 0 && wide) {
      return Charset.forName("UTF-32BE");
    }
    if (bytes[0] == 0 || bytes[0] == (byte) 0xFE) {
      return StandardCharsets.UTF_16BE;
    }
    if (bytes[1] == 0 || bytes[0] == (byte) 0xFF) {
      boolean utf32 = wide && bytes[2] == 0 && bytes[3] == 0;
      return utf32 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }
}
