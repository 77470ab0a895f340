package dev.phygate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** Runs other NDN software with a home, a key chain and a forwarder socket of its own. */
public final class Tools implements AutoCloseable {
  private static final long TIMEOUT_SECONDS = 60;

  public record Result(int status, byte[] out, String err) {
    public String text() {
      return new String(out, UTF_8);
    }
  }

  /** A program that was left running, and the file that takes its standard output. */
  public record Running(Process process, Path out, Path err) {
    public String text() throws IOException {
      return Files.readString(out);
    }

    public Result await() throws Exception {
      assertThat(process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)).as("ends in time").isTrue();
      return new Result(process.exitValue(), Files.readAllBytes(out), Files.readString(err));
    }
  }

  public final Path home;
  public final Path socket;
  private final List<Process> started = new ArrayList<>();

  public Tools(Path home) throws IOException {
    this.home = Files.createDirectories(home);
    socket = home.resolve("nfd.sock");
  }

  public static boolean areOnPath(String... programs) {
    List<String> folders = List.of(System.getenv("PATH").split(File.pathSeparator, -1));
    return Arrays.stream(programs)
        .allMatch(name -> folders.stream().anyMatch(in -> Files.isExecutable(Path.of(in, name))));
  }

  /** For what another process does in its own time. */
  public static void eventually(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(TIMEOUT_SECONDS);
    while (!condition.call()) {
      assertThat(deadline - System.nanoTime()).as("time left until " + what).isPositive();
      Thread.sleep(25);
    }
  }

  public Running start(byte[] input, Object... command) throws IOException {
    Path out = Files.createTempFile(home, "out", "");
    Path err = Files.createTempFile(home, "err", "");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .redirectInput(Files.write(Files.createTempFile(home, "in", ""), input).toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "HOME", home.toString(),
                "NDN_CLIENT_TRANSPORT", "unix://" + socket,
                "NDN_CLIENT_PIB", "pib-sqlite3:" + home,
                "NDN_CLIENT_TPM", "tpm-file:" + home));
    Process process = builder.start();
    started.add(process);
    return new Running(process, out, err);
  }

  public Running start(Object... command) throws IOException {
    return start(new byte[0], command);
  }

  /** Starts phygate as a process of its own, which finds the forwarder as the NDN tools do. */
  public Running startPhygate(Object... arguments) throws IOException {
    List<Object> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.add(
        "-Dorg.slf4j.simpleLogger.defaultLogLevel=info"); // The tests' class path hushes it.
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), "dev.phygate.cli.Main"));
    command.addAll(List.of(arguments));
    return start(command.toArray());
  }

  public Result attempt(Object... command) throws Exception {
    return start(command).await();
  }

  /** Runs a command that must succeed. */
  public Result run(Object... command) throws Exception {
    return feed("", command);
  }

  public Result feed(String input, Object... command) throws Exception {
    Result result = start(input.getBytes(UTF_8), command).await();
    assertThat(result.status()).as(Arrays.toString(command) + ": " + result.err()).isZero();
    return result;
  }

  /** Runs a command that must succeed, and keeps its output in a file. */
  public Path save(String file, Object... command) throws Exception {
    return Files.write(home.resolve(file), run(command).out());
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
