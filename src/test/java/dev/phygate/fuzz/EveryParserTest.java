package dev.phygate.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EveryParserTest {
  private static final long SEED = 6;

  @ParameterizedTest
  @EnumSource
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void acceptsItsSeedsAndReadsOrRefusesTheirMutations(Target target) throws Exception {
    try (Scratch scratch = new Scratch()) {
      for (Parser parser : target.parsers(scratch)) {
        for (byte[] seed : parser.seeds()) {
          parser.reader().read(seed);
        }
        Random random = new Random(SEED);
        for (int i = 0; i < target.tries; i++) {
          check(parser, Mutator.mutate(parser.seeds(), random));
        }
      }
    }
  }

  /** Signatures and nonces make some seeds differ between runs, so a failure shows its input. */
  private static void check(Parser parser, byte[] input) {
    try {
      parser.accepts(input);
    } catch (AssertionError | StackOverflowError e) {
      throw new AssertionError(parser.name() + " failed on " + HexFormat.of().formatHex(input), e);
    }
  }

  @Test
  void onlyADocumentedExceptionWithAMessageIsARefusal() {
    assertThat(throwing(new IOException("why")).accepts(new byte[0])).isFalse();
    for (Exception wrong : List.of(new IOException(), new IllegalStateException("why"))) {
      assertThatThrownBy(() -> throwing(wrong).accepts(new byte[0])).hasCause(wrong);
    }
  }

  @Test
  void runawayMemoryIsAFailure() {
    Parser greedy =
        Parser.of(
            "greedy",
            bytes -> {
              for (long total = 0; total <= Parser.MAX_ALLOCATED_BYTES; ) {
                total += Seeds.joined(bytes, bytes).length;
              }
            });
    assertThatThrownBy(() -> greedy.accepts(new byte[1 << 16])).hasMessageContaining("allocated");
  }

  private static Parser throwing(Exception fault) {
    return Parser.of(
            "thrower",
            bytes -> {
              throw fault;
            })
        .refusingWith(IOException.class);
  }
}
