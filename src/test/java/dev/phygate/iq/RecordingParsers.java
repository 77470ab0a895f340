package dev.phygate.iq;

import static dev.phygate.iq.Inputs.withRateHz;
import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.dsp.Samples;
import dev.phygate.fuzz.Parser;
import dev.phygate.fuzz.Scratch;
import dev.phygate.fuzz.Seeds;
import dev.phygate.iq.burst.Bursts;
import dev.phygate.iq.live.LiveInputTest;
import dev.phygate.iq.live.TagHeader;
import dev.phygate.iq.open.FormatGuess;
import dev.phygate.iq.saved.SavedFiles;
import dev.phygate.iq.sigmf.SigmfWriter;
import dev.phygate.phy.ofdm.OfdmPhy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Fuzz targets for recordings. Wrong usage is how a reader asks the user for what one lacks. */
public final class RecordingParsers {
  private static final double RATE_HZ = 20e6;
  private static final String META = "a.sigmf-meta";
  private static final String DATA = "a.sigmf-data";

  private RecordingParsers() {}

  public static List<Parser> all(Scratch scratch) throws IOException {
    try (SigmfWriter writer = SigmfWriter.create(scratch.resolve("a"), RATE_HZ, "noise")) {
      writer.write(new Samples(Signals.noise(24, 0.1, 1)));
    }
    byte[] metadata = Files.readAllBytes(scratch.resolve(META));
    byte[] data = Files.readAllBytes(scratch.resolve(DATA));
    Map<String, byte[]> pair = Map.of(META, metadata, DATA, data);
    String samples = HexFormat.of().formatHex(data);
    byte[] tar = tar(pair);
    return List.of(
        file(scratch, "SigMF metadata", META, metadata, Seeds.utf8(ParserPropertiesTest.METADATA)),
        file(scratch, "SigMF archive", "b.sigmf", tar, gzip(tar), Seeds.zip(pair)),
        file(
            scratch,
            "WAV",
            "c.wav",
            WavAndRawTest.wav(1, 2, 20_000_000, 16, data.length, samples),
            WavAndRawTest.wav(3, 4, 25_000_000, 32, 0, samples)),
        file(
            scratch,
            "other programs' recordings",
            "gqrx_20240101_120000_2426000000_20000000_fc.raw",
            SavedFiles.metaSinkSegment(data, data.length, 0, 2426e6),
            SavedFiles.sdrAngel(24, data),
            gzip(data)),
        Parser.of(
                "raw samples",
                bytes -> raw(scratch.write("d.raw", bytes)),
                data,
                SavedFiles.numpy("<c8", "24,", data))
            .refusingWith(IOException.class),
        Parser.of(
                "GNU Radio tags",
                bytes -> TagHeader.skip(ByteBuffer.wrap(bytes)),
                LiveInputTest.tagged(5, 2, LiveInputTest.TAG + LiveInputTest.TAG + "0102"))
            .refusingWith(IOException.class),
        Parser.ofText("sample format", SampleFormat::parse, "ci16_le", "cu8", "cf64_be")
            .refusingWith(IllegalArgumentException.class));
  }

  private static Parser file(Scratch scratch, String name, String file, byte[]... seeds) {
    return Parser.of(name, bytes -> scan(scratch.write(file, bytes)), seeds)
        .refusingWith(IOException.class)
        .refusingWith(IllegalArgumentException.class);
  }

  private static void scan(Path file) throws IOException {
    try {
      Bursts.scan(Input.of(file.toString()), OfdmPhy.WIFI, burst -> {}, progress -> {});
    } catch (IllegalArgumentException e) {
      assertThat(e).as("wrong usage names the option that helps").hasMessageContaining("--");
      throw e;
    }
  }

  private static void raw(Path file) throws IOException {
    Input input =
        withRateHz(Input.of(file.toString()).withFormat(SampleFormat.parse("cf32_le")), RATE_HZ);
    FormatGuess.betterThanGiven(input);
    Bursts.scan(input, OfdmPhy.WIFI, burst -> {}, progress -> {});
  }

  private static byte[] tar(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (String name : List.of(DATA, META)) {
        TarArchiveEntry entry = new TarArchiveEntry("long".repeat(25) + "/" + name);
        entry.setSize(files.get(name).length);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.write(files.get(name));
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(plain);
    }
    return bytes.toByteArray();
  }
}
