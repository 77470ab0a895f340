package dev.phygate.store.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.phygate.gateway.admin.SiteFolder;
import dev.phygate.ndn.Component;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.store.Database;
import dev.phygate.store.ReadingTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A week's charts of one device, in a store of a million readings from that week. One device sent
 * half of them, and each of 25 others sent two quantities a minute.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class ChartBenchmark {
  private static final int READINGS = 1_000_000;
  private static final int READINGS_PER_COMMIT = 50_000;
  private static final int BUSY_DEVICE = 0;
  private static final int USUAL_DEVICE = 1;
  private static final int OTHER_DEVICES = 25;
  private static final List<String> TOPICS = List.of("temperature", "humidity");
  private static final Chart.Period WEEK = new Chart.Period(0, Duration.ofDays(7).toMillis());

  /** Makes each packet as large as a signed one. A number may have spaces round it. */
  private static final String PADDING = " ".repeat(160);

  private Path folder;
  private Database database;

  @Setup
  public void fill() throws IOException {
    folder = Files.createTempDirectory(Path.of("target"), "charts");
    try (Database writer = Database.create(folder.resolve("store.db"))) {
      for (int first = 0; first < READINGS; first += READINGS_PER_COMMIT) {
        int from = first;
        writer.atomically(() -> store(new ReadingTable(writer), from));
      }
    }
    database = Database.open(folder.resolve("store.db"));
  }

  private static void store(ReadingTable readings, int first) {
    for (int i = first; i < first + READINGS_PER_COMMIT; i++) {
      int device = i % 2 == 0 ? BUSY_DEVICE : 1 + i / 2 % OTHER_DEVICES;
      String topic = TOPICS.get(i / 2 % TOPICS.size());
      Name name = prefixOf(device).append(topic).append(Component.sequence(i));
      byte[] value = (i % 400 / 10.0 + PADDING).getBytes(UTF_8);
      readings.add(
          device, WEEK.untilMs() * i / READINGS, DataPacket.unsigned(name, Duration.ZERO, value));
    }
  }

  private static Name prefixOf(int device) {
    return Name.ROOT.append("building").append("sensor-" + device);
  }

  @Benchmark
  public Map<Name, Chart> usualDevice() {
    return new Charts(database)
        .of(USUAL_DEVICE, new Topics(database).latest(prefixOf(USUAL_DEVICE), TOPICS.size()), WEEK);
  }

  @TearDown
  public void close() throws IOException {
    database.close();
    SiteFolder.delete(folder);
  }
}
