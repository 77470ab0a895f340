package dev.phygate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * {@code phygate serve} in a process of its own, with a 256 MB heap, so that a test can kill it.
 */
public final class GatewayProcess implements AutoCloseable {
  private final Process process;
  private final Queue<String> log = new ConcurrentLinkedQueue<>();
  private final CompletableFuture<String> ready = new CompletableFuture<>();

  private GatewayProcess(Process process) {
    this.process = process;
    Thread reader = new Thread(this::read, "gateway output");
    reader.setDaemon(true);
    reader.start();
  }

  /** The start of a command line, with the options that the launcher gives this command. */
  public static List<String> command(String name) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-Xmx256m", "-Xmn48m", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError"));
    if (name.equals("serve")) {
      command.addAll(
          List.of("-XX:FreqInlineSize=130", "-XX:InlineSmallCode=600", "-XX:MaxInlineLevel=6"));
      command.add("-XX:TieredCompileTaskTimeout=60000");
    }
    command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=info");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), "dev.phygate.cli.Main"));
    command.add(name);
    return command;
  }

  /** Starts it with no forwarder, and returns once it is ready. */
  public static GatewayProcess serve(Path site) throws Exception {
    List<String> command = command("serve");
    command.addAll(List.of("--site", site.toString(), "--forwarder", "none"));
    GatewayProcess gateway =
        new GatewayProcess(new ProcessBuilder(command).redirectErrorStream(true).start());
    try {
      gateway.ready.get(90, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      gateway.close();
      throw new AssertionError("the gateway did not get ready:\n" + gateway.log(), e);
    }
    return gateway;
  }

  private void read() {
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        log.add(line);
        if (line.startsWith("ready")) {
          ready.complete(line);
        }
      }
    } catch (IOException e) {
      log.add(e.toString());
    }
    ready.completeExceptionally(new IOException("the gateway ended"));
  }

  public String log() {
    return String.join("\n", log);
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** As {@code kill -9}. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
