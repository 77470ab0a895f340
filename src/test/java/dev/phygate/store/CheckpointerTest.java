package dev.phygate.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.testing.TestSite;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointerTest {
  @Test
  void theLogStaysShortUnderABusyWriterAndNothingIsLost(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("store.db");
    try (Database writer = Database.create(file);
        Checkpointer checkpointer = new Checkpointer(writer)) {
      writer.script("CREATE TABLE ballast (bytes BLOB)");
      writer.update("INSERT INTO ballast VALUES (zeroblob(30000000))");

      TestSite.eventually(
          "the log starts again",
          () -> {
            checkpointer.finishIfNearlyCopied();
            writer.update("INSERT INTO ballast VALUES (x'01')");
            return writer.first("PRAGMA wal_checkpoint(NOOP)", row -> row.getLong(2)).orElseThrow()
                < 100;
          });
      assertThat(Files.size(file)).isGreaterThan(30_000_000);
      assertThat(writer.number("SELECT max(length(bytes)) FROM ballast")).isEqualTo(30_000_000);
    }
  }
}
