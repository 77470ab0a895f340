package dev.phygate.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Outside recordings, vectors and reference values, kept beside the checkout. */
public final class Shared {
  private static final Path ROOT = Path.of("..", "shared").toAbsolutePath().normalize();

  private Shared() {}

  /** Skips the calling test where the folder is absent, except in CI, where that is a failure. */
  public static Path path(String relative) {
    String absent = "the outside test data is not at " + ROOT;
    if ("true".equals(System.getenv("CI"))) {
      assertTrue(Files.isDirectory(ROOT), absent);
    }
    assumeTrue(Files.isDirectory(ROOT), absent);
    return ROOT.resolve(relative);
  }
}
