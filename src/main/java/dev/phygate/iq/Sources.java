package dev.phygate.iq;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Works out what kind of input a location names, and opens it. */
final class Sources {
  private Sources() {}

  /** Builds a source on something that is already open. */
  interface Builder<T> {
    T build() throws IOException;
  }

  static SampleSource open(Input input, double wantedRateHz, InputLog log) throws IOException {
    SampleSource source = open(input, log);
    return closingOnFailure(source, () -> Resampler.to(wantedRateHz, source, input.name()));
  }

  static DecodedSource open(Input input, InputLog log) throws IOException {
    if (input.isLive()) {
      return LiveBytes.open(input, log);
    }
    if (input.isStandardInput()) {
      return openStream(input, System.in, StreamBytes.UNKNOWN_LENGTH, log);
    }
    Path path = Path.of(input.location());
    Optional<Path> metadata = SigmfFiles.metadataOf(path, input);
    if (metadata.isPresent()) {
      return SigmfFiles.open(metadata.get(), input, log);
    }
    InputStream in = openFile(path);
    if (SigmfArchive.isNamedAsOne(path)) {
      in.close();
      return SigmfArchive.open(path, input, log);
    }
    return closingOnFailure(in, () -> openStream(input, in, lengthOf(path), log));
  }

  /** Opens a file or a named pipe, on which {@link Files#newInputStream} would try to seek. */
  static InputStream openFile(Path path) throws IOException {
    path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
    if (Files.isDirectory(path)) {
      throw new IOException(path + " is a folder: name a recording in it");
    }
    return new FileInputStream(path.toFile());
  }

  static long lengthOf(Path path) throws IOException {
    return Files.isRegularFile(path) ? Files.size(path) : StreamBytes.UNKNOWN_LENGTH;
  }

  static <T> T closingOnFailure(Closeable opened, Builder<T> builder) throws IOException {
    try {
      return builder.build();
    } catch (IOException | RuntimeException e) {
      opened.close();
      throw e;
    }
  }

  private static DecodedSource openStream(Input input, InputStream raw, long length, InputLog log)
      throws IOException {
    BufferedInputStream in = new BufferedInputStream(raw);
    if (WavHeader.isNext(in)) {
      WavHeader header = WavHeader.read(in, length, input.name());
      Input.Description description = input.resolve(header.format(), header.rateHz());
      ByteSource bytes = new StreamBytes(in, header.dataBytes(), log);
      return new DecodedSource(bytes, input, description, header.channelPairs(), log);
    }
    SampleFormat named = SampleFormat.ofFileName(input.location()).orElse(null);
    return new DecodedSource(
        new StreamBytes(in, length, log), input, input.resolve(named, null), 1, log);
  }
}
