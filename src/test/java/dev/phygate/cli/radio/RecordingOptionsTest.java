package dev.phygate.cli.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.phygate.iq.Input;
import dev.phygate.iq.ScanSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

class RecordingOptionsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"20e6", "2.0E+07", "20000000", "20_000_000", "20M", "20 MS/s", "20000kHz"})
  void readsARateAsPeopleWriteIt(String text) {
    assertThat(new RecordingOptions.Rate().convert(text)).isEqualTo(20e6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NaN", "-20e6", "20,5M", "fast"})
  void refusesWhatIsNoRate(String text) {
    assertThatExceptionOfType(TypeConversionException.class)
        .isThrownBy(() -> new RecordingOptions.Rate().convert(text));
  }

  @Test
  void showsProgressOnlyOnceAReadIsLongAndEachWarningOnce() {
    List<String> notes = new ArrayList<>();
    AtomicLong nanos = new AtomicLong();
    ScanProgress progress = new ScanProgress(Input.of("f"), notes::add, nanos::get);
    ScanSummary summary = new ScanSummary(5_000_000, 7, 1, 90, 0.25, List.of("odd"));

    for (int second = 0; second < 4; second++) {
      progress.update(summary);
      nanos.addAndGet(1_000_000_000);
    }
    progress.finish(summary);

    assertThat(notes)
        .containsExactly(
            "f: odd",
            "f: 25%, 5.0 million samples, 7 bursts, 1 gap(s), 90 samples lost",
            "f: 1 gap(s), 90 samples lost");
  }
}
