package dev.phygate.soapy;

import static dev.phygate.iq.Inputs.withRateHz;
import static dev.phygate.iq.Inputs.withTuner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.phygate.iq.Input;
import dev.phygate.iq.InputLog;
import dev.phygate.iq.SampleFormat;
import dev.phygate.iq.SampleSource;
import dev.phygate.iq.Signals;
import dev.phygate.iq.open.Sources;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The soapy: input, through the real SoapySDR library and the playback driver. */
@Timeout(60)
class SoapyInputInterop {
  private static final float[] IQ = Signals.noise(100_000, 0.1, 1);
  private static final byte[] BYTES = Signals.encode(IQ, "cf32");

  private final InputLog log = new InputLog();
  private Playback playback;

  @BeforeEach
  void findDriver(@TempDir Path folder) throws IOException {
    playback = new Playback(folder);
  }

  private Input receiver(String arguments) {
    return withTuner(Input.of(playback.location() + arguments), new Input.Tuner(2426e6, null));
  }

  private SampleSource open(Input input) throws IOException {
    return Sources.open(input, 4e6, log);
  }

  private static float[] take(SampleSource source, int values) throws IOException {
    FloatBuffer taken = FloatBuffer.allocate(values);
    while (taken.hasRemaining()) {
      taken.put(source.read().iq());
    }
    return taken.array();
  }

  private List<String> warnings() {
    return Signals.summary(log).warnings();
  }

  private void awaitWarning(SampleSource source, String text) throws IOException {
    while (warnings().stream().noneMatch(warning -> warning.contains(text))) {
      assertThat(source.read().count()).isZero();
    }
  }

  @Test
  void choosesARateAndAGainAndTurnsCorrectionsOff() throws IOException {
    playback.play(BYTES);
    try (SampleSource source = open(receiver(""))) {
      assertThat(take(source, IQ.length)).isEqualTo(IQ);
      assertThat(playback.settings())
          .contains("rate=5000000", "bandwidth=6000000", "gain=30", "agc=0", "dc=0");
      // In SoapySDR 0.8.1, the C function for this switch never reaches the driver's.
      assertThat(warnings().stream().anyMatch(each -> each.contains("IQ correction stays on")))
          .as("a warning, if and only if IQ correction is still on")
          .isEqualTo(playback.settings().contains("iq=1"));
      assertThat(warnings())
          .filteredOn(each -> !each.contains("IQ correction stays on"))
          .containsExactly(
              "tuned to 2426 MHz at 5 MS/s, with a gain of 30 dB (--gain takes 0 to 60)");
    }
  }

  @Test
  void setsWhatTheUserGivesAndDescribesWhatTheReceiverMadeOfIt() throws IOException {
    Input input =
        withRateHz(
                withTuner(
                    receiver(",antenna=HIGH,native=CS8"), new Input.Tuner(2_402_000_130.0, 12.0)),
                8_000_400)
            .withChannel(1);
    playback.play(new byte[] {64, -32});
    try (SampleSource source = open(input)) {
      assertThat(take(source, 2)).containsExactly(0.5f, -0.25f);
      assertThat(source.description())
          .isEqualTo(new Input.Description(SampleFormat.parse("ci8"), 8e6, 2_402_000_100.0));
      assertThat(playback.settings()).contains("antenna=HIGH", "gain=12", "channel=1");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "absent, no switch for automatic gain or DC correction or IQ correction",
    "stuck, automatic gain stays on",
    "stuck, automatic DC correction stays on",
    "stuck, automatic IQ correction stays on"
  })
  void warnsOfCorrectionsThatItCannotTurnOff(String corrections, String warning)
      throws IOException {
    open(receiver(",corrections=" + corrections)).close();

    assertThat(warnings()).anyMatch(each -> each.contains(warning));
  }

  @Test
  void countsAnOverflowAsAGapOfItsTrueLength() throws IOException {
    playback.play(BYTES);
    playback.overflow(12_345);
    playback.play(BYTES);
    try (SampleSource source = open(receiver(""))) {
      take(source, 2 * IQ.length);
    }

    assertThat(Signals.summary(log).gaps()).isOne();
    assertThat(Signals.summary(log).lostSamples()).isEqualTo(12_345);
  }

  @Test
  void reopensAReceiverThatWasUnpluggedAndThenOneThatFellSilent() throws IOException {
    try (SampleSource source = open(receiver(""))) {
      playback.unplug();
      awaitWarning(source, "no playback receiver is plugged in");
      playback.play(BYTES);
      playback.plugIn();
      assertThat(take(source, IQ.length)).isEqualTo(IQ);
      assertThat(playback.settings()).contains("frequency=2426000000", "gain=30", "agc=0");

      awaitWarning(source, "outage 2: the receiver stopped (no samples for 3 s)");
      playback.play(BYTES);
      assertThat(take(source, IQ.length)).isEqualTo(IQ);
    }

    assertThat(warnings())
        .contains(
            "outage 1: the receiver stopped (STREAM_ERROR), and will be reopened",
            "outage 2 is over: the receiver gives samples again");
    assertThat(Signals.summary(log).gaps()).isEqualTo(2);
  }

  @Test
  void namesWhatTheReceiverCannotDo() throws IOException {
    assertRefused(withTuner(receiver(""), new Input.Tuner(5180e6, null)), "70 to 3000 MHz");
    assertRefused(withTuner(receiver(""), new Input.Tuner(2426e6, 61.0)), "--gain from 0 to 60");
    assertRefused(withRateHz(receiver(""), 40e6), "2 to 20 MS/s");
    assertRefused(receiver("").withChannel(2), "has no channel 2");
    assertThatIOException()
        .isThrownBy(() -> open(receiver(",antenna=X")))
        .withMessageContaining("no antenna is called X");
    playback.unplug();
    assertThatIOException()
        .isThrownBy(() -> open(receiver("")))
        .withMessageContaining("Check that it is plugged in");
  }

  private void assertRefused(Input input, String cause) {
    assertThatIllegalArgumentException().isThrownBy(() -> open(input)).withMessageContaining(cause);
  }
}
