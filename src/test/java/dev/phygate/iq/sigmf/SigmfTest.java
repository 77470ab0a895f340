package dev.phygate.iq.sigmf;

import static dev.phygate.iq.Inputs.withRateHz;
import static dev.phygate.iq.Inputs.withTuner;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.phygate.dsp.Samples;
import dev.phygate.iq.Input;
import dev.phygate.iq.InputLog;
import dev.phygate.iq.SampleFormat;
import dev.phygate.iq.SampleSource;
import dev.phygate.iq.Signals;
import dev.phygate.iq.open.FormatGuess;
import dev.phygate.iq.open.Sources;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

class SigmfTest {
  private static final float[] IQ = Signals.noise(1000, 0.2, 1);

  @TempDir Path folder;

  private static String metadata(String datatype, String global, String captures) {
    return "{'global': {'core:datatype': '%s', 'core:sample_rate': 2e7%s}, 'captures': [%s]}"
        .formatted(datatype, global, captures)
        .replace('\'', '"');
  }

  private Input recording(String metadata, byte[] data) throws IOException {
    Files.writeString(folder.resolve("r.sigmf-meta"), metadata);
    Files.write(folder.resolve("r.sigmf-data"), data);
    return named("r.sigmf-meta");
  }

  private Input named(String file) {
    return Input.of(folder.resolve(file).toString());
  }

  private void writeChecksummed(String stem) throws IOException {
    try (SigmfWriter writer = SigmfWriter.create(folder.resolve(stem), 20e6, "noise")) {
      writer.write(new Samples(IQ).slice(0, 300));
      writer.write(new Samples(IQ).slice(300, 1000));
    }
  }

  private static float[] codes(float[] iq) {
    float[] codes = iq.clone();
    for (int i = 0; i < codes.length; i++) {
      codes[i] *= 128;
    }
    return codes;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ci8", "cu8", "ci16_le", "ci16_be", "cu16_le", "cu16_be", "ci32_le", "ci32_be", "cu32_le",
        "cu32_be", "cf32_le", "cf32_be", "cf64_le", "cf64_be"
      })
  void readsEveryComplexDatatypeAndTellsItFromTheOthers(String datatype) throws IOException {
    Input input = recording(metadata(datatype, "", ""), Signals.encode(IQ, datatype));
    SampleFormat format = SampleFormat.parse(datatype);

    assertThat(format).hasToString(datatype);
    assertThat(Signals.readAll(input))
        .containsExactly(IQ, within((float) format.step() / 2 + 1e-7f));
    assertThat(FormatGuess.betterThanGiven(input)).isEmpty();
    for (String wrong : List.of("ci8", "cu8", "ci16_le", "ci16_be", "cf32_le", "cf64_le")) {
      if (!wrong.equals(datatype) && !datatype.matches("c[iu]32.*")) {
        assertThat(FormatGuess.betterThanGiven(input.withFormat(SampleFormat.parse(wrong))))
            .as("read as %s", wrong)
            .contains(format);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"r.sigmf-meta", "r.sigmf-data", "r", "r.sigmf-", "r.sigmf"})
  void readsWhatItWroteByAnyOfItsNames(String name) throws IOException {
    writeChecksummed("r");

    assertThat(Signals.readAll(named(name))).isEqualTo(IQ);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsMetadataInAnyUnicodeEncoding(String encoding) throws IOException {
    Input input = recording("", Signals.encode(IQ, "cf32"));
    for (String mark : List.of("", "\uFEFF")) {
      String text = mark + metadata("cf32_le", ", 'core:author': 'Zoë'", "") + "\r\n";
      Files.writeString(folder.resolve("r.sigmf-meta"), text, Charset.forName(encoding));

      assertThat(Signals.readAll(input)).isEqualTo(IQ);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "500, 500", "500, 0"})
  void skipsHeadersAndTrailerAndCountsGaps(int offset, int origin) throws IOException {
    String captures =
        "{'core:sample_start': %d, 'core:header_bytes': 3, 'core:global_index': 1000},"
            + "{'core:sample_start': %d, 'core:header_bytes': 1, 'core:global_index': 1012}";
    String global = ", 'core:trailing_bytes': 2, 'core:offset': " + offset;
    Input input =
        recording(
            metadata("ci8", global, captures.formatted(origin, origin + 2)),
            new byte[] {9, 9, 9, 1, 2, 3, 4, 9, 5, 6, 9, 9});
    InputLog log = new InputLog();

    assertThat(codes(Signals.readAll(input, log))).containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(Signals.summary(log).gaps()).isEqualTo(1);
    assertThat(Signals.summary(log).lostSamples()).isEqualTo(10);
  }

  @Test
  void givesEachSampleTheFrequencyThatItWasWrittenWithUnlessTheUserGivesOne() throws IOException {
    String captures =
        "{'core:frequency': 2402e6}, {'core:sample_start': 300, 'core:frequency': 2426e6}";
    recording(metadata("ci8", "", captures), Signals.encode(IQ, "ci8"));

    assertThat(samplesByFrequency(named("r"))).isEqualTo(Map.of(2402e6, 300, 2426e6, 700));
    assertThat(samplesByFrequency(withTuner(named("r"), new Input.Tuner(2480e6, null))))
        .isEqualTo(Map.of(2480e6, 1000));
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {"2.402e9, 2402e6", "'2402000000', 2402e6", "NaN, 0", "-1, 0", "'n/a', 0", "null, 0"})
  void readsTheSamplesWhateverStandsAsTheirFrequency(String stated, double hertz)
      throws IOException {
    String captures = "{'core:frequency': " + stated + "}, {'core:sample_start': 1}";

    assertThat(samplesByFrequency(recording(metadata("ci8", "", captures), new byte[8])))
        .isEqualTo(Map.of(hertz, 4));
  }

  private static Map<Double, Integer> samplesByFrequency(Input input) throws IOException {
    Map<Double, Integer> counts = new HashMap<>();
    try (SampleSource source = Sources.open(input, new InputLog())) {
      for (Samples next; (next = source.read()) != null; ) {
        counts.merge(source.description().frequencyHz(), next.count(), Integer::sum);
      }
    }
    return counts;
  }

  @Test
  void picksAChannelAndSwapsIq() throws IOException {
    String file =
        recording(
                metadata("ci8", ", 'core:num_channels': 2", ""),
                new byte[] {1, 2, 3, 4, 5, 6, 7, 8})
            .location();

    assertThat(
            codes(
                Signals.readAll(
                    new Input(
                        file, null, null, 1, true, null, false, false, Input.Tuner.UNSTATED))))
        .containsExactly(4, 3, 8, 7);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Signals.readAll(
                    new Input(
                        file, null, null, 2, false, null, false, false, Input.Tuner.UNSTATED)))
        .withMessageContaining("has no channel 2");
  }

  @Test
  void followsDatasetFromEitherFile() throws IOException {
    recording(metadata("ci8", ", 'core:dataset': 'r.bin'", ""), new byte[2]);
    Files.write(folder.resolve("r.bin"), new byte[] {1, 2});

    assertThat(codes(Signals.readAll(named("r.sigmf-meta")))).containsExactly(1, 2);
    assertThat(codes(Signals.readAll(named("r.bin")))).containsExactly(1, 2);
  }

  @Test
  void refusesChangedSamplesButReadsAFileCutMidSample() throws IOException {
    writeChecksummed("r");
    Path data = folder.resolve("r.sigmf-data");
    byte[] bytes = Files.readAllBytes(data);
    Files.write(data, Arrays.copyOf(bytes, bytes.length - 3));
    InputLog log = new InputLog();
    assertThat(Signals.readAll(named("r"), log)).isEqualTo(Arrays.copyOf(IQ, IQ.length - 2));
    assertThat(Signals.summary(log).warnings()).anyMatch(warning -> warning.contains("checksum"));

    bytes[0] ^= 1;
    Files.write(data, bytes);
    assertThatIOException()
        .isThrownBy(() -> Signals.readAll(named("r")))
        .withMessageContaining("core:sha512");
    assertThat(Signals.readAll(named("r").ignoringChecksum())).hasSameSizeAs(IQ);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          rf32_le | ``                                                       | real samples
          cf16_le | ``                                                       | unknown sample format
          ci8     | , 'core:dataset': '../other'                             | no folder
          ci8     | , 'core:num_channels': 0                                 | core:num_channels
          ci8     | , 'core:trailing_bytes': -1                              | core:trailing_bytes
          ci8     | , 'core:trailing_bytes': 99                              | holds no samples
          ci8     | , 'core:extensions': [{'name': 'x', 'optional': false}]  | extension 'x'
          ci8     | , oops                                                   | not valid JSON at line 1
          """)
  void namesWhatIsWrong(String datatype, String global, String cause) throws IOException {
    Input input = recording(metadata(datatype, global, ""), new byte[8]);

    assertThatIOException().isThrownBy(() -> Signals.readAll(input)).withMessageContaining(cause);
  }

  @Test
  void heedsMetadataOnlyOnlyWhereThereAreNoSamples() throws IOException {
    Input input = recording(metadata("ci8", ", 'core:metadata_only': true", ""), new byte[] {1, 2});
    assertThat(codes(Signals.readAll(input))).containsExactly(1, 2);

    Files.delete(folder.resolve("r.sigmf-data"));
    assertThatIOException()
        .isThrownBy(() -> Signals.readAll(input))
        .withMessageContaining("core:metadata_only");
  }

  @Test
  void readsTwoRealChannelsAsIAndQ() throws IOException {
    Input input = recording(metadata("ri8", ", 'core:num_channels': 2", ""), new byte[] {1, 2});

    assertThat(codes(Signals.readAll(input))).containsExactly(1, 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"_metadata\": {}}", "{\"global\": {"})
  void readsByTheOptionsWhereTheMetadataSaysNothing(String text) throws IOException {
    Input input = recording(text, new byte[] {1, 2});
    Input described = withRateHz(input.withFormat(SampleFormat.parse("ci8")), 20e6);
    InputLog log = new InputLog();

    assertThatIOException()
        .isThrownBy(() -> Signals.readAll(input))
        .withMessageContaining("--format and --rate");
    assertThat(codes(Signals.readAll(described, log))).containsExactly(1, 2);
    assertThat(Signals.summary(log).warnings()).singleElement().asString().contains("options");
  }

  @Test
  void warnsWhenTheFormatGivenContradictsTheMetadata() throws IOException {
    Input input = recording(metadata("ci16_le", "", ""), new byte[8]);
    InputLog log = new InputLog();

    Signals.readAll(input.withFormat(SampleFormat.parse("sc16")), log);
    assertThat(Signals.summary(log).warnings()).isEmpty();
    Signals.readAll(input.withFormat(SampleFormat.parse("cf32")), log);
    assertThat(Signals.summary(log).warnings()).singleElement().asString().contains("says ci16_le");
  }

  @Test
  void asksForARateThatTheMetadataLacks() throws IOException {
    Input input = recording("{\"global\": {\"core:datatype\": \"ci8\"}}", new byte[8]);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Signals.readAll(input))
        .withMessageContaining("--rate");
    assertThat(Signals.readAll(withRateHz(input, 20e6))).hasSize(8);
  }

  private void tar(OutputStream out, String... files) throws IOException {
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(out)) {
      for (String file : files) {
        tar.putArchiveEntry(new TarArchiveEntry(folder.resolve(file), "top/" + file));
        Files.copy(folder.resolve(file), tar);
        tar.closeArchiveEntry();
      }
    }
  }

  private OutputStream create(String file) throws IOException {
    return Files.newOutputStream(folder.resolve(file));
  }

  @Test
  void readsArchives() throws IOException {
    writeChecksummed("r");
    Files.write(folder.resolve("._r.sigmf-meta"), "from macOS".getBytes(UTF_8));
    tar(create("a.sigmf"), "r.sigmf-data", "._r.sigmf-meta", "r.sigmf-meta");
    tar(new GZIPOutputStream(create("a.sigmf.gz")), "r.sigmf-meta", "r.sigmf-data");
    tar(
        new XZOutputStream(create("a.sigmf.xz"), new LZMA2Options(0)),
        "r.sigmf-meta",
        "r.sigmf-data");
    Files.copy(folder.resolve("a.sigmf.xz"), folder.resolve("download"));
    try (ZipOutputStream zip = new ZipOutputStream(create("a.sigmf.zip"))) {
      for (String file : List.of("r.sigmf-meta", "r.sigmf-data")) {
        zip.putNextEntry(new ZipEntry(file));
        Files.copy(folder.resolve(file), zip);
      }
    }

    for (String archive :
        List.of("a.sigmf", "a.sigmf.gz", "a.sigmf.xz", "a.sigmf.zip", "download")) {
      assertThat(Signals.readAll(named(archive))).as(archive).isEqualTo(IQ);
    }
  }

  @Test
  void asksWhichOfSeveralRecordingsToRead() throws IOException {
    writeChecksummed("s");
    recording(metadata("ci8", "", ""), new byte[8]);
    tar(create("a.sigmf"), "r.sigmf-meta", "r.sigmf-data", "s.sigmf-meta", "s.sigmf-data");
    String file = named("a.sigmf").location();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Signals.readAll(Input.of(file)))
        .withMessageContaining("--recording (top/r, top/s)");
    assertThat(
            Signals.readAll(
                new Input(file, null, null, 0, false, "s", false, false, Input.Tuner.UNSTATED)))
        .isEqualTo(IQ);
  }
}
