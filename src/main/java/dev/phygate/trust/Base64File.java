package dev.phygate.trust;

import dev.phygate.ndn.MalformedPacketException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;

/** The files of ndnsec: one TLV element in base64. */
final class Base64File {
  private static final int LINE_LENGTH = 64;

  private Base64File() {}

  /** Decodes a file, unless it starts with {@code bareType} and so is not base64. */
  static byte[] read(Path file, int bareType) throws IOException {
    byte[] bytes = KeyFiles.read(file);
    return bytes.length > 0 && (bytes[0] & 0xff) == bareType ? bytes : decode(bytes);
  }

  static byte[] decode(byte[] text) throws IOException {
    try {
      return Base64.getDecoder().decode(KeyFiles.text(text).replaceAll("[\\s\\u00a0]", ""));
    } catch (IllegalArgumentException e) {
      throw new MalformedPacketException("it is not base64");
    }
  }

  static String format(byte[] bytes) {
    byte[] newline = "\n".getBytes(StandardCharsets.US_ASCII);
    return Base64.getMimeEncoder(LINE_LENGTH, newline).encodeToString(bytes) + "\n";
  }
}
