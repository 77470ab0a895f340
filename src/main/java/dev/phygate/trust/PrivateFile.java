package dev.phygate.trust;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Files that hold a secret in the clear. */
public final class PrivateFile {
  private PrivateFile() {}

  /** Makes a durable file that only its owner could ever read. It overwrites nothing. */
  public static void create(Path file, byte[] content) throws IOException {
    FileChannel channel =
        isPosix(file)
            ? FileChannel.open(
                file,
                Set.of(CREATE_NEW, WRITE),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
            : FileChannel.open(file, CREATE_NEW, WRITE);
    try (channel) {
      ByteBuffer rest = ByteBuffer.wrap(content);
      while (rest.hasRemaining()) {
        channel.write(rest);
      }
      channel.force(true);
      if (isPosix(file)) {
        try (FileChannel folder = FileChannel.open(file.toAbsolutePath().resolveSibling("."))) {
          folder.force(true);
        }
      }
    } catch (IOException e) {
      Files.deleteIfExists(file);
      throw new IOException("cannot write " + file + ": " + e.getMessage(), e);
    }
  }

  public static boolean isOpenToOthers(Path file) throws IOException {
    return isPosix(file)
        && !PosixFilePermissions.toString(Files.getPosixFilePermissions(file)).endsWith("------");
  }

  private static boolean isPosix(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
