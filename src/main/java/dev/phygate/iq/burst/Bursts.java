package dev.phygate.iq.burst;

import dev.phygate.dsp.Samples;
import dev.phygate.iq.Input;
import dev.phygate.iq.InputLog;
import dev.phygate.iq.SampleSource;
import dev.phygate.iq.ScanSummary;
import dev.phygate.iq.open.Sources;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Finds the bursts in a recording or a stream, on one channel or several. */
public final class Bursts {
  private static final int PROGRESS_SAMPLES = 1 << 20;

  private final InputLog log = new InputLog();
  private final List<ChannelReader> readers;
  private long inputSamples;

  /** Takes each burst of a channel, in the stream's order. */
  public interface Sink {
    void accept(Burst burst) throws IOException;
  }

  /** Sees the samples as the input gives them. They are none if a live stream is silent. */
  public interface Tap {
    void accept(Samples samples, Input.Description description) throws IOException;
  }

  private Bursts(Input input, List<Channel> channels) {
    readers =
        channels.stream().map(channel -> new ChannelReader(channel, input.name(), log)).toList();
  }

  /** Reads the nearest standard channel, or the centre if the input covers none. */
  public static ScanSummary scan(
      Input input, Signal signal, Sink sink, Consumer<ScanSummary> progress) throws IOException {
    Channel usual = new Channel(signal, null, burst -> false, sink);
    return scan(input, List.of(usual), (samples, description) -> {}, progress);
  }

  /**
   * Reads an input to its end, in constant memory. The summary counts samples at the rate of the
   * first channel's signal.
   *
   * @param progress is told once the input is open, then about every million samples, and whenever
   *     a live stream is silent
   * @throws IllegalArgumentException if the user must say more about the input, or said it wrongly
   */
  public static ScanSummary scan(
      Input input, List<Channel> channels, Tap tap, Consumer<ScanSummary> progress)
      throws IOException {
    Bursts scan = new Bursts(input, channels);
    double neededRateHz =
        channels.stream()
            .mapToDouble(channel -> channel.neededRateHz(input.tuner()))
            .max()
            .orElseThrow();
    try (SampleSource source = Sources.open(input, neededRateHz, scan.log)) {
      scan.tune(source.description());
      // A recording may yet be retuned to a channel, but nobody should wait for a stream to be.
      if (!input.canReopen()) {
        scan.requireCovered(source.description());
      }
      scan.read(source, tap, progress);
      scan.requireCovered(source.description());
      return scan.summary(source.description());
    }
  }

  private void read(SampleSource source, Tap tap, Consumer<ScanSummary> progress)
      throws IOException {
    Input.Description tuned = source.description();
    progress.accept(summary(tuned));
    long reported = 0;
    for (Samples next; (next = source.read()) != null; ) {
      if (!source.description().equals(tuned)) {
        tuned = source.description();
        tune(tuned);
      }
      tap.accept(next, tuned);
      boolean silent = next.count() == 0;
      for (ChannelReader reader : readers) {
        if (silent) {
          reader.flush();
        } else {
          reader.accept(next);
        }
      }
      inputSamples += next.count();
      if (silent || inputSamples - reported >= PROGRESS_SAMPLES) {
        reported = inputSamples;
        progress.accept(summary(tuned));
      }
    }
    for (ChannelReader reader : readers) {
      reader.flush();
    }
  }

  private void tune(Input.Description description) throws IOException {
    for (ChannelReader reader : readers) {
      reader.tune(description, inputSamples);
    }
  }

  private void requireCovered(Input.Description description) {
    readers.forEach(reader -> reader.requireCovered(description));
  }

  private ScanSummary summary(Input.Description description) {
    long bursts = readers.stream().mapToLong(ChannelReader::bursts).sum();
    return log.summary(readers.get(0).atSignalRate(inputSamples, description), bursts);
  }
}
