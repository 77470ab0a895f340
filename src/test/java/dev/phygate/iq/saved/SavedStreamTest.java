package dev.phygate.iq.saved;

import static dev.phygate.iq.Inputs.withRateHz;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.phygate.dsp.Samples;
import dev.phygate.fuzz.Seeds;
import dev.phygate.iq.Input;
import dev.phygate.iq.InputLog;
import dev.phygate.iq.SampleFormat;
import dev.phygate.iq.SampleSource;
import dev.phygate.iq.Signals;
import dev.phygate.iq.open.Sources;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedStreamTest {
  private static final float[] IQ = Signals.noise(1000, 0.2, 1);
  private static final byte[] FLOATS = Signals.encode(IQ, "cf32");

  private final InputLog log = new InputLog();

  @TempDir Path folder;

  private Input file(String name, byte[]... parts) throws IOException {
    return Input.of(Files.write(folder.resolve(name), Seeds.joined(parts)).toString());
  }

  private static byte[] packed(String method, byte[] plain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(method, bytes)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }

  @Test
  void readsEverySegmentOfAFileMetaSinkWithItsTuningAndGaps() throws IOException {
    Input input =
        file(
            "x.dat",
            SavedFiles.metaSinkSegment(new byte[0], 0, 0, 0),
            SavedFiles.metaSinkSegment(FLOATS, FLOATS.length, 0.5, 2402e6),
            SavedFiles.metaSinkSegment(FLOATS, FLOATS.length, 0.5 + 1000 / 20e6, 2402e6),
            SavedFiles.metaSinkSegment(FLOATS, 0, 0.5 + 2300 / 20e6, 2426e6));
    List<Double> frequencies = new ArrayList<>();
    try (SampleSource source = Sources.open(input, log)) {
      assertThat(source.description())
          .isEqualTo(new Input.Description(SampleFormat.parse("cf32"), 20e6, 2402e6));
      for (Samples next; (next = source.read()) != null; ) {
        assertThat(next.iq()).isEqualTo(IQ);
        frequencies.add(source.description().frequencyHz());
      }
    }

    assertThat(frequencies).containsExactly(2402e6, 2402e6, 2426e6);
    assertThat(Signals.summary(log).gaps()).isOne();
    assertThat(Signals.summary(log).lostSamples()).isEqualTo(300);
  }

  @Test
  void readsAFileMetaSinkUpToACutButRefusesAWrongLength() throws IOException {
    byte[] segment = SavedFiles.metaSinkSegment(FLOATS, FLOATS.length, 0, 0);
    Input wrong = file("y", SavedFiles.metaSinkSegment(FLOATS, 80, 0, 0));

    assertThat(Signals.readAll(file("x", segment, Arrays.copyOf(segment, 90)))).isEqualTo(IQ);
    assertThatIOException()
        .isThrownBy(() -> Signals.readAll(wrong))
        .withMessageContaining("damaged File Meta Sink header");
  }

  @ParameterizedTest
  @CsvSource({"gz, gz", "xz, xz", "bzip2, bz2"})
  void unpacksWhileItReads(String method, String ending) throws IOException {
    Input raw = withRateHz(file("x.cf32." + ending, packed(method, FLOATS)), 20e6);
    Input described = file("x", packed(method, SavedFiles.metaSinkSegment(FLOATS, 0, 0, 0)));

    assertThat(Signals.readAll(raw)).isEqualTo(IQ);
    assertThat(Signals.readAll(described)).isEqualTo(IQ);
  }

  @Test
  void readsACompressedFileUpToACutButRefusesADamagedOne() throws IOException {
    byte[] bytes = packed("gz", FLOATS);
    Input cut = withRateHz(file("x.cf32.gz", Arrays.copyOf(bytes, bytes.length / 2)), 20e6);
    bytes[bytes.length - 6] ^= 1;
    Input damaged = withRateHz(file("y.cf32.gz", bytes), 20e6);

    float[] read = Signals.readAll(cut, log);
    assertThat(read).hasSizeGreaterThan(800).isEqualTo(Arrays.copyOf(IQ, read.length));
    assertThat(Signals.summary(log).warnings()).anyMatch(each -> each.contains("cut short"));
    assertThatIOException()
        .isThrownBy(() -> Signals.readAll(damaged))
        .withMessageContaining("y.cf32.gz is gzip-compressed, and cannot be unpacked");
  }

  @ParameterizedTest
  @CsvSource({"16, 004000e0", "24, 000040000000e0ff"})
  void readsSdrAngelsFilesAtFullScale(int bits, String hex) throws IOException {
    Input input = file("x", SavedFiles.sdrAngel(bits, HexFormat.of().parseHex(hex)));

    assertThat(Signals.readAll(input)).containsExactly(0.5f, -0.25f);
    assertThat(Signals.describe(input).frequencyHz()).isEqualTo(2426e6);
  }

  @ParameterizedTest
  @CsvSource({"<c8, '1000,', cf32", ">c16, '1, 1000', cf64_be", "<f4, '1000, 2', cf32"})
  void readsNumpyArrays(String type, String shape, String datatype) throws IOException {
    Input input = file("x", SavedFiles.numpy(type, shape, Signals.encode(IQ, datatype)));

    assertThat(Signals.readAll(withRateHz(input, 20e6))).isEqualTo(IQ);
  }

  @ParameterizedTest
  @CsvSource({"<c8, '500, 2'", "<f4, '2, 1000'", "<f4, '2000,'", "|O, '1000,'"})
  void refusesNumpyArraysWhoseOrderItWouldHaveToGuess(String type, String shape)
      throws IOException {
    Input input = withRateHz(file("x", SavedFiles.numpy(type, shape, FLOATS)), 20e6);

    assertThatIOException().isThrownBy(() -> Signals.readAll(input)).withMessageContaining("NumPy");
  }

  @ParameterizedTest
  @CsvSource({
    "gqrx_20240101_120000_2426000000_8000000_fc.raw, cf32, 8e6, 2426e6",
    "HackRF-20240101_120000-2_402GHz-2_5MSps-20MHz.complex16s, ci8, 2.5e6, 2402e6",
    "g001_433.92M_250k.cu8, cu8, 250e3, 433.92e6"
  })
  void takesWhatAProgramPutInTheName(String name, String type, double rateHz, double frequencyHz)
      throws IOException {
    assertThat(Signals.describe(file(name, FLOATS)))
        .isEqualTo(new Input.Description(SampleFormat.parse(type), rateHz, frequencyHz));
  }

  @ParameterizedTest
  @CsvSource({
    "4d41544c414220352e30204d41542d66696c65, a MATLAB file",
    "28b52ffd, Zstandard-compressed",
    "d4c3b2a10200, a packet capture"
  })
  void namesAFileThatHoldsNoRawSamples(String hex, String what) throws IOException {
    Input input = withRateHz(file("x.cf32", HexFormat.of().parseHex(hex), FLOATS), 20e6);

    assertThatIOException()
        .isThrownBy(() -> Signals.readAll(input))
        .withMessageContaining("it is " + what);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void namesText(String encoding) throws IOException {
    String rows = "\uFEFFI (µV);Q\r\n" + "-12,5;7\r\n".repeat(100);
    Input input = withRateHz(file("x.cs16", rows.getBytes(Charset.forName(encoding))), 20e6);

    assertThatIOException().isThrownBy(() -> Signals.readAll(input)).withMessageContaining("text");
  }

  @Test
  void doesNotTakeSamplesWithPrintableCodesForText() throws IOException {
    float[] iq = Signals.noise(1000, 0.03, 2);
    for (int i = 0; i < iq.length; i++) {
      iq[i] += 0.4f;
    }

    assertThat(Signals.readAll(withRateHz(file("x.cs8", Signals.encode(iq, "ci8")), 20e6)))
        .hasSameSizeAs(iq);
  }
}
