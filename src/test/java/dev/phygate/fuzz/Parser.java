package dev.phygate.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.Stream;

/**
 * One way in for bytes from outside.
 *
 * @param seeds inputs that it accepts
 * @param refusals the exceptions that it documents
 */
public record Parser(
    String name, List<byte[]> seeds, Reader reader, List<Class<? extends Exception>> refusals) {
  /** Garbage counts too, so this is far above what any input needs at one time. */
  static final long MAX_ALLOCATED_BYTES = 256L << 20;

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Parses, and then uses the result as the product would. */
  public interface Reader {
    void read(byte[] bytes) throws Exception;
  }

  /** The same for text. */
  public interface TextReader {
    void read(String text) throws Exception;
  }

  public static Parser of(String name, Reader reader, byte[]... seeds) {
    return new Parser(name, List.of(seeds), reader, List.of());
  }

  public static Parser ofText(String name, TextReader reader, String... seeds) {
    return of(
        name,
        bytes -> reader.read(new String(bytes, UTF_8)),
        Stream.of(seeds).map(Seeds::utf8).toArray(byte[][]::new));
  }

  public Parser refusingWith(Class<? extends Exception> refusal) {
    return new Parser(
        name, seeds, reader, Stream.concat(refusals.stream(), Stream.of(refusal)).toList());
  }

  /** False for a documented refusal that says why. Any other outcome is thrown. */
  boolean accepts(byte[] input) {
    // Loading and instrumenting classes allocates too, so only a second excess counts.
    for (int attempt = 0; attempt < 2; attempt++) {
      long allocatedBefore = THREADS.getCurrentThreadAllocatedBytes();
      boolean accepted = reads(input);
      if (THREADS.getCurrentThreadAllocatedBytes() - allocatedBefore <= MAX_ALLOCATED_BYTES) {
        return accepted;
      }
    }
    throw new AssertionError(name + " allocated too much to read " + input.length + " bytes");
  }

  private boolean reads(byte[] input) {
    try {
      reader.read(input);
      return true;
    } catch (Exception e) {
      if (e.getMessage() == null || refusals.stream().noneMatch(type -> type.isInstance(e))) {
        throw new AssertionError(name + " threw " + e, e);
      }
      return false;
    }
  }
}
