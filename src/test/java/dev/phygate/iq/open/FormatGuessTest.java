package dev.phygate.iq.open;

import static dev.phygate.iq.Inputs.withRateHz;
import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.iq.Input;
import dev.phygate.iq.SampleFormat;
import dev.phygate.iq.Signals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatGuessTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "floats from a converter's integers, cf32_le, 0.1, 0",
    "doubles from a converter's integers, cf64_le, 0.1, 0",
    "weak, ci16_le, 0.001, 0",
    "clipped, ci16_le, 0.7, 0",
    "offset, ci8, 0.1, 0.2",
    "weak and unsigned, cu8, 0.01, 0"
  })
  void namesTheTrueTypeOfRealisticSamplesAndNoOther(
      String what, String datatype, double deviation, float dc) throws IOException {
    float[] iq = Signals.noise(2000, deviation, 1);
    for (int i = 0; i < iq.length; i++) {
      iq[i] = Math.round((iq[i] + dc) * 32768) / 32768f;
    }
    Path file = Files.write(folder.resolve("samples"), Signals.encode(iq, datatype));

    for (String given : List.of("ci8", "cu8", "ci16_le", "cf32_le", "cf64_le")) {
      Input input =
          withRateHz(Input.of(file.toString()), 20e6).withFormat(SampleFormat.parse(given));
      assertThat(FormatGuess.betterThanGiven(input).map(SampleFormat::toString))
          .as("%s, read as %s", what, given)
          .isEqualTo(Optional.of(datatype).filter(type -> !type.equals(given)));
    }
  }
}
