package dev.phygate.iq.sigmf;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.dsp.Samples;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;

/** Writes a {@code cf32_le} SigMF recording as a stream. Closing it adds the checksum. */
public final class SigmfWriter implements Closeable {
  private final Path metadataFile;
  private final OutputStream data;
  private final MessageDigest digest = SigmfDataset.sha512();
  private final ObjectNode metadata = JsonNodeFactory.instance.objectNode();
  private final ObjectNode global = metadata.putObject("global");

  private SigmfWriter(String stem, double rateHz, String description) throws IOException {
    metadataFile = Path.of(stem + SigmfFiles.META);
    global
        .put("core:datatype", "cf32_le")
        .put("core:sample_rate", rateHz)
        .put("core:version", "1.2.0")
        .put("core:recorder", "phygate")
        .put("core:description", description);
    metadata.putArray("captures").addObject().put("core:sample_start", 0);
    metadata.putArray("annotations");
    // Written now as well, so that a recording that is interrupted can still be read.
    writeMetadata();
    data = new BufferedOutputStream(Files.newOutputStream(Path.of(stem + SigmfFiles.DATA)));
  }

  /** Creates or replaces the pair of files; {@code path} is either of them, or their stem. */
  public static SigmfWriter create(Path path, double rateHz, String description)
      throws IOException {
    return new SigmfWriter(SigmfFiles.stem(path.toString()), rateHz, description);
  }

  public synchronized void write(Samples samples) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * samples.iq().length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(samples.iq());
    data.write(bytes.array());
    digest.update(bytes.array());
  }

  @Override
  public synchronized void close() throws IOException {
    if (!global.has("core:sha512")) {
      data.close();
      global.put("core:sha512", HexFormat.of().formatHex(digest.digest()));
      writeMetadata();
    }
  }

  private void writeMetadata() throws IOException {
    Files.writeString(metadataFile, metadata.toPrettyString() + "\n");
  }
}
