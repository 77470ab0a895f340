package dev.phygate.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * This process's own handle on a store's file, shared by its connections. Closing any handle on a
 * file drops all of a process's locks on it, SQLite's too, so this one stays open until the last
 * connection is closed.
 */
final class StoreFile {
  private static final Map<Path, StoreFile> IN_USE = new HashMap<>();

  private final Path path;
  private int connections;

  /** Not a channel, which an interrupt would close. */
  private @Nullable RandomAccessFile handle;

  private StoreFile(Path path) {
    this.path = path;
  }

  static StoreFile use(Path file) throws IOException {
    Path path = file.toRealPath();
    synchronized (IN_USE) {
      StoreFile shared = IN_USE.computeIfAbsent(path, StoreFile::new);
      shared.connections++;
      return shared;
    }
  }

  /** Waits until all that was written to the file is on the disk. */
  void sync() throws IOException {
    RandomAccessFile open;
    synchronized (IN_USE) {
      if (handle == null) {
        handle = new RandomAccessFile(path.toFile(), "r");
      }
      open = handle;
    }
    open.getFD().sync();
  }

  void release() throws IOException {
    synchronized (IN_USE) {
      if (--connections == 0) {
        IN_USE.remove(path);
        if (handle != null) {
          handle.close();
        }
      }
    }
  }
}
