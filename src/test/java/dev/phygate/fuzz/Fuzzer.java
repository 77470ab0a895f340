package dev.phygate.fuzz;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * What {@code scripts/fuzz} hands to Jazzer, which finds these methods by name. An input's first
 * byte chooses one of the target's parsers, and the rest is that parser's input.
 */
public final class Fuzzer {
  private static final OperatingSystemMXBean SYSTEM =
      (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
  private static final long CPU_CHECK_NANOS = 100_000_000;

  private static Scratch scratch;
  private static List<Parser> parsers;
  private static long[] inputs;
  private static long[] accepted;
  private static long startCpuNanos;
  private static long allowedCpuNanos;
  private static long checkedNanos;
  private static Path stopFile;

  private Fuzzer() {}

  /** Lists the targets. */
  public static void main(String[] args) {
    for (Target target : Target.values()) {
      System.out.println(target.name().toLowerCase(Locale.ROOT));
    }
  }

  /**
   * Takes the target, the seconds of CPU time to spend, the folder to put the seeds in, and the
   * file whose appearance stops libFuzzer.
   */
  public static void fuzzerInitialize(String[] args) throws Exception {
    scratch = new Scratch();
    parsers = Target.valueOf(args[0].toUpperCase(Locale.ROOT)).parsers(scratch);
    for (int index = 0; index < parsers.size(); index++) {
      List<byte[]> seeds = parsers.get(index).seeds();
      for (int seed = 0; seed < seeds.size(); seed++) {
        parsers.get(index).accepts(seeds.get(seed));
        Files.write(
            Path.of(args[2], "seed-" + index + "-" + seed),
            Seeds.joined(new byte[] {(byte) index}, seeds.get(seed)));
      }
    }
    inputs = new long[parsers.size()];
    accepted = new long[parsers.size()];
    allowedCpuNanos = TimeUnit.SECONDS.toNanos(Long.parseLong(args[1]));
    startCpuNanos = SYSTEM.getProcessCpuTime();
    checkedNanos = System.nanoTime();
    stopFile = Path.of(args[3]);
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    // libFuzzer's own limit is in wall time, which says little on a busy machine.
    if (System.nanoTime() - checkedNanos > CPU_CHECK_NANOS) {
      checkedNanos = System.nanoTime();
      if (SYSTEM.getProcessCpuTime() - startCpuNanos >= allowedCpuNanos) {
        Files.writeString(stopFile, "libFuzzer ignores an empty file\n");
      }
    }
    if (input.length > 0) {
      int index = Byte.toUnsignedInt(input[0]) % parsers.size();
      inputs[index]++;
      if (parsers.get(index).accepts(Arrays.copyOfRange(input, 1, input.length))) {
        accepted[index]++;
      }
    }
  }

  public static void fuzzerTearDown() throws IOException {
    long seconds = TimeUnit.NANOSECONDS.toSeconds(SYSTEM.getProcessCpuTime() - startCpuNanos);
    System.out.printf("%d inputs in %d s of CPU time%n", Arrays.stream(inputs).sum(), seconds);
    for (int index = 0; index < parsers.size(); index++) {
      System.out.printf(
          "  %s: %d, %d accepted%n", parsers.get(index).name(), inputs[index], accepted[index]);
    }
    scratch.close();
  }
}
