package dev.phygate.trust;

import dev.phygate.iq.SavedText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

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
    try (FileChannel out =
        FileChannel.open(
            file,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))) {
      ByteBuffer bytes = StandardCharsets.UTF_8.encode(text);
      while (bytes.hasRemaining()) {
        out.write(bytes);
      }
      out.force(true);
    }
    try (FileChannel folder = FileChannel.open(file.toAbsolutePath().resolveSibling("."))) {
      folder.force(true);
    }
  }
}
