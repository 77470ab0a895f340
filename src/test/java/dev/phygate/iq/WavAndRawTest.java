package dev.phygate.iq;

import static dev.phygate.iq.Inputs.withRateHz;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.phygate.iq.burst.Bursts;
import dev.phygate.phy.ofdm.OfdmPhy;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WavAndRawTest {
  @TempDir Path folder;

  /** With a chunk of odd length before the samples, as SDR programs add. */
  static byte[] wav(int coding, int channels, int rateHz, int bits, int declared, String hex) {
    byte[] data = HexFormat.of().parseHex(hex);
    ByteBuffer out = ByteBuffer.allocate(56 + data.length).order(ByteOrder.LITTLE_ENDIAN);
    out.put("RIFF\0\0\0\0WAVEfmt ".getBytes(US_ASCII)).putInt(16);
    out.putShort((short) coding).putShort((short) channels).putInt(rateHz).putInt(0);
    out.putShort((short) (channels * bits / 8)).putShort((short) bits);
    out.put("auxi\3\0\0\0abc\0data".getBytes(US_ASCII)).putInt(declared);
    return out.put(data).array();
  }

  private Input file(String name, byte[] bytes) throws IOException {
    return Input.of(Files.write(folder.resolve(name), bytes).toString());
  }

  @ParameterizedTest
  @CsvSource({
    "1, 8, ff00, 0.99609375, -0.99609375",
    "1, 16, 004000e0, 0.5, -0.25",
    "1, 24, 0000400000e0, 0.5, -0.25",
    "1, 32, 00000040000000e0, 0.5, -0.25",
    "3, 32, 0000003f000080be, 0.5, -0.25",
    "3, 32, 0000c07f0000807f, 0, 0"
  })
  void readsWavSamplesAndNotTheChunkAfterThem(int coding, int bits, String hex, float i, float q)
      throws IOException {
    Input input = file("x", wav(coding, 2, 20_000_000, bits, bits / 4, hex + "4c49535400000000"));

    assertThat(Signals.readAll(input)).containsExactly(i, q);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -1, 1_000_000})
  void readsToTheEndWhereTheLengthIsWrong(int declared) throws IOException {
    Input input = file("x.wav", wav(1, 2, 20_000_000, 16, declared, "004000e0004000"));

    assertThat(Signals.readAll(input)).containsExactly(0.5f, -0.25f);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 48_000})
  void asksForTheRateWhereTheHeadersIsUseless(int rateHz) throws IOException {
    Input input = file("x.wav", wav(1, 2, rateHz, 16, 4, "004000e0"));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Bursts.scan(input, OfdmPhy.WIFI, burst -> {}, progress -> {}))
        .withMessageContaining("--rate");
    assertThat(Signals.readAll(withRateHz(input, 20e6))).containsExactly(0.5f, -0.25f);
  }

  @Test
  void readsOnPastAStaleLengthAndSaysSo() throws IOException {
    Input input = file("x.wav", wav(1, 2, 20_000_000, 16, 4, "004000e0".repeat(3)));
    InputLog log = new InputLog();

    assertThat(Signals.readAll(input, log))
        .containsExactly(0.5f, -0.25f, 0.5f, -0.25f, 0.5f, -0.25f);
    assertThat(Signals.summary(log).warnings()).singleElement().asString().contains("too short");
  }

  /** Puts a chunk first in a WAV file. */
  private static byte[] withChunk(String id, ByteBuffer body, byte[] wav) {
    byte[] content = new byte[body.capacity()];
    body.get(0, content);
    ByteBuffer out = ByteBuffer.allocate(wav.length + 8 + body.capacity());
    out.order(ByteOrder.LITTLE_ENDIAN).put(wav, 0, 12).put(id.getBytes(US_ASCII));
    return out.putInt(body.capacity()).put(content).put(wav, 12, wav.length - 12).array();
  }

  @Test
  void takesTheLengthOfRf64FromItsOwnChunk() throws IOException {
    ByteBuffer lengths = ByteBuffer.allocate(28).order(ByteOrder.LITTLE_ENDIAN).putLong(8, 4);
    byte[] wav = wav(1, 2, 20_000_000, 16, -1, "004000e0" + "4c49535400000000");

    assertThat(Signals.readAll(file("x.wav", withChunk("ds64", lengths, wav))))
        .containsExactly(0.5f, -0.25f);
  }

  @Test
  void takesTheFrequencyFromTheAuxiliaryChunkOrElseTheName() throws IOException {
    ByteBuffer auxiliary = ByteBuffer.allocate(68).order(ByteOrder.LITTLE_ENDIAN);
    auxiliary.putShort(0, (short) 2024).putInt(32, (int) 2_426_000_000L);
    byte[] wav = wav(1, 2, 20_000_000, 16, 4, "004000e0");
    String name = "baseband_2402000000Hz_12-00-00_01-01-2024.wav";

    assertThat(Signals.describe(file(name, wav)).frequencyHz()).isEqualTo(2402e6);
    assertThat(Signals.describe(file(name, withChunk("auxi", auxiliary, wav))).frequencyHz())
        .isEqualTo(2426e6);
  }

  @Test
  void refusesMonoWav() throws IOException {
    Input input = file("x.wav", wav(1, 1, 20_000_000, 16, 2, "0040"));

    assertThatIOException()
        .isThrownBy(() -> Signals.readAll(input))
        .withMessageContaining("I and Q need two");
  }

  @Test
  void takesARawFilesTypeFromItsNameOrElseAsks() throws IOException {
    byte[] bytes = {64, -32, 1};

    assertThat(Signals.readAll(withRateHz(file("x.CS8", bytes), 20e6)))
        .containsExactly(0.5f, -0.25f);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Signals.readAll(file("x.bin", bytes)))
        .withMessageContaining("--format");
  }

  @Test
  void namesAnEmptyFileAndAFolder() throws IOException {
    Input empty = withRateHz(file("x.cu8", new byte[0]), 20e6);

    assertThatIOException()
        .isThrownBy(() -> Signals.readAll(empty))
        .withMessageEndingWith("holds no samples");
    assertThatIOException()
        .isThrownBy(() -> Signals.readAll(Input.of(folder.toString())))
        .withMessageContaining("is a folder");
  }
}
