package dev.phygate.trust;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.phygate.iq.SavedText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The small files that hold keys, certificates and passphrases. */
public final class KeyFiles {
  private static final int MAX_BYTES = 64 << 10;

  private KeyFiles() {}

  /** A file's text, in whichever Unicode encoding an editor saved it. */
  public static String readText(Path file) throws IOException {
    return text(read(file));
  }

  static byte[] read(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new IOException(file + " is too large for a key file: over " + MAX_BYTES + " bytes");
      }
      return bytes;
    }
  }

  static String text(byte[] bytes) throws IOException {
    return SavedText.read(new ByteArrayInputStream(bytes), MAX_BYTES, "a key file");
  }

  /** Makes a new file that only its owner can read, and that is on disk when this returns. */
  static void createSecret(Path file, String text) throws IOException {
    PrivateFile.create(file, text.getBytes(UTF_8));
  }
}
