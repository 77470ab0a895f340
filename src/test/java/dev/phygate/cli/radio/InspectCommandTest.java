package dev.phygate.cli.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.phygate.dsp.Samples;
import dev.phygate.iq.sigmf.SigmfWriter;
import dev.phygate.phy.Radio;
import dev.phygate.phy.ofdm.OfdmPhy;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.testing.Captures;
import dev.phygate.testing.Run;
import dev.phygate.testing.Waveforms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InspectCommandTest {
  @TempDir Path folder;

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void findsEveryListedFrameWithTheSameFingerprint() {
    for (String recording : Captures.recordings()) {
      List<JsonNode> found = Run.phygate("inspect", Captures.path(recording), "--json").json();
      List<Double> offsetErrors = new ArrayList<>();
      List<Double> imageErrors = new ArrayList<>();
      for (Captures.Listed listed : Captures.listed(recording)) {
        JsonNode frame =
            found.stream()
                .filter(each -> Math.abs(each.get("start").asLong() - listed.start()) <= 3)
                .findFirst()
                .orElseThrow(() -> new AssertionError("missed " + listed));

        assertThat(
                Stream.of("crc_ok", "mode", "length", "crc32", "transmitter")
                    .map(key -> frame.get(key).asText()))
            .containsExactly(
                "true",
                listed.mode(),
                String.valueOf(listed.length()),
                listed.crc32(),
                listed.transmitter());
        offsetErrors.add(Math.abs(frame.get("cfo_hz").asDouble() - listed.cfoHz()));
        imageErrors.add(
            Math.hypot(
                frame.get("image_re").asDouble() - listed.imageRe(),
                frame.get("image_im").asDouble() - listed.imageIm()));
      }
      assertThat(median(offsetErrors)).as(recording).isLessThan(300);
      // A recording of one frame has no median to speak of, only that frame's noise.
      assertThat(median(imageErrors))
          .as(recording)
          .isLessThan(imageErrors.size() > 1 ? 0.002 : 0.006);
    }
  }

  @Test
  void listsFramesForPeopleAndNamesThoseItCannotDecode() {
    Run run = Run.phygate("inspect", Captures.path("air-11n-6p5"));

    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("TRANSMITTER", "ht-mcs0", "e8:de:27:90:6e:42");
    assertThat(run.err())
        .contains("frames with a good FCS", "not supported (802.11n with several streams)");
  }

  @Test
  void readsOfdm512AndGivesNullForWhatWasNotMeasured() throws IOException {
    Air air = new Air(Multipath.RAYLEIGH_8, 30, FrontEnd.TYPICAL);
    Path file =
        save(
            air.hear(
                Radio.ofMismatch(0.3, 0.02),
                Waveforms.mpdu(200, random),
                OfdmPhy.OFDM512.defaultMode(),
                random));

    JsonNode frame = Run.phygate("inspect", file, "--phy", "ofdm512", "--json").json().get(0);

    assertThat(frame.get("theta_rad").asDouble()).isCloseTo(0.3, within(0.005));
    assertThat(frame.get("leakage_re").isNull()).isTrue();
    assertFails(Run.phygate("inspect", file), "try --phy ofdm512");
  }

  @ParameterizedTest
  @CsvSource({
    "cable-11a-24, --swap-iq, I and Q are swapped",
    "cable-11a-24, --format=cf32_le, try --format ci16_le",
    "other-4, --format=ci8, try --format ci16_le",
    "cable-11a-48, --rate=25e6, try --rate 20e6",
    "air-11n-6p5, --rate=40e6, try --rate 20e6",
    "other-4, --rate=30.72e6, try --rate 20e6"
  })
  void namesTheLikelyMistake(String recording, String mistake, String advice) {
    assertFails(Run.phygate("inspect", Captures.path(recording), mistake), advice);
  }

  @ParameterizedTest
  @CsvSource({"25, try --rate 25e6", "40, try --rate 40e6", "61.44, try --rate 61.44e6"})
  void findsTheRateOfAFasterRecording(double megasamples, String advice) throws IOException {
    Samples faster = Waveforms.oversampled(Captures.samples("cable-11a-12"), megasamples / 20);

    assertFails(Run.phygate("inspect", save(faster)), advice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cable-11a-6", "cable-11a-48"})
  void tellsAStartInMidSampleFromSwappedIAndQ(String recording) throws IOException {
    float[] iq = Captures.samples(recording).iq();
    Path cut = save(new Samples(Arrays.copyOfRange(iq, 1, iq.length - 1)));

    assertFails(Run.phygate("inspect", cut), "starts in mid-sample; cut off its first 4 byte");
    assertFails(
        Run.phygate("inspect", Captures.path(recording), "--swap-iq"), "I and Q are swapped");
  }

  @Test
  void givesNoAdviceThatWouldNotHelp() throws IOException {
    Run run =
        Run.phygate("inspect", save(Waveforms.oversampled(Captures.samples("cable-11a-24"), 1.37)));

    assertFails(run, "no other usual way to read it helps");
    assertThat(run.err()).doesNotContain("try");
  }

  @Test
  void findsTheTrueRateWhenTheStatedOneIsTooLow() {
    Run run = Run.phygate("inspect", Captures.path("cable-11a-24"), "--rate", "2e6");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("needs 17 to 320", "try --rate 20e6");
  }

  @Test
  void recognisesSpreadSpectrum() throws IOException {
    String barker = "+-++-+++---";
    float[] iq = new float[80_000];
    int bit = 1;
    for (int n = 4000; n < 30_000; n++) {
      bit = n % 20 == 0 && random.nextBoolean() ? -bit : bit;
      iq[2 * n] = 0.2f * bit * (barker.charAt(n % 20 * 11 / 20) == '+' ? 1 : -1);
    }
    Samples heard =
        Waveforms.mapped(
            Waveforms.shifted(new Samples(iq), 20e3),
            value -> value + 0.01 * random.nextGaussian());

    assertFails(Run.phygate("inspect", save(heard)), "802.11b");
  }

  @Test
  void blamesNothingInParticularForNoise() throws IOException {
    Samples noise =
        Waveforms.mapped(new Samples(new float[200_000]), zero -> 0.01 * random.nextGaussian());

    assertFails(Run.phygate("inspect", save(noise)), "check the frequency, the gain");
  }

  private Path save(Samples samples) throws IOException {
    Path file = folder.resolve("test.sigmf-meta");
    try (SigmfWriter writer = SigmfWriter.create(file, 20e6, "test")) {
      writer.write(samples);
    }
    return file;
  }

  private static void assertFails(Run run, String advice) {
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err().lines()).last().asString().contains("no frame decoded", advice);
  }

  private static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }
}
