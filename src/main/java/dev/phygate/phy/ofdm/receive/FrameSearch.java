package dev.phygate.phy.ofdm.receive;

import dev.phygate.dsp.Samples;
import dev.phygate.iq.burst.Burst;
import dev.phygate.phy.FrameFilter;
import dev.phygate.phy.ofdm.format.OfdmMode;
import dev.phygate.phy.ofdm.format.Preamble;
import dev.phygate.phy.ofdm.format.SignalHeader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Searches bursts for OFDM preambles, and decodes the frames behind them. */
public final class FrameSearch {
  /**
   * A damaged frame's length may be false, so the search goes on inside it. This bounds how often,
   * on average, a sample may be demodulated for that reason.
   */
  private static final int MAX_REREADS = 2;

  /** A frame may lack this many of its last samples, as its last window ends early. */
  private static final int MAX_MISSING_SAMPLES = 8;

  /** More samples than this outside any frame are more than a burst's margins. */
  private static final int MAX_IDLE_SAMPLES = 1024;

  /** A shorter frame, such as an acknowledgement, has no room for data. */
  private static final int MIN_DATA_BYTES = 28;

  private final Function<OfdmMode, Optional<String>> foreignKind;
  private final Synchronizer synchronizer = new Synchronizer();
  private final Demodulator demodulator = new Demodulator();
  private final Notch notch = new Notch();
  private final Map<String, Long> unsupported = new TreeMap<>();
  private long truncated;

  /** {@code foreignKind} names the frames of a mode that is another physical layer's. */
  public FrameSearch(Function<OfdmMode, Optional<String>> foreignKind) {
    this.foreignKind = foreignKind;
  }

  public List<DecodedMpdu> receive(Burst burst, FrameFilter filter) {
    Findings findings = search(burst, burst.samples(), filter);
    Samples cleaned = mayHoldTone(burst, findings, filter) ? notch.apply(burst.samples()) : null;
    if (cleaned != null) {
      Findings again = search(burst, cleaned, filter);
      findings =
          again.goodFrames() > findings.goodFrames() ? again.plus(findings) : findings.plus(again);
    }
    findings.unsupported.forEach(kind -> unsupported.merge(kind, 1L, Long::sum));
    truncated += findings.truncated;
    return findings.frames;
  }

  /** On a busy channel most bursts are doubtful, so there must then be a sign of a tone. */
  private boolean mayHoldTone(Burst burst, Findings findings, FrameFilter filter) {
    return findings.isDoubtful(burst)
        && (findings.hasDamagedData()
            || filter.allowsLongShot(burst.samples().count())
            || notch.marginAllowsTone(burst.samples()));
  }

  /** What one search of a burst found. */
  private static final class Findings {
    final List<DecodedMpdu> frames = new ArrayList<>();
    final List<String> unsupported = new ArrayList<>();
    int truncated;

    int goodFrames() {
      int good = 0;
      for (DecodedMpdu frame : frames) {
        good += frame.crcOk() ? 1 : 0;
      }
      return good;
    }

    /** Adds the good frames that only the other search found, as when a filter changed its mind. */
    Findings plus(Findings other) {
      List<DecodedMpdu> more =
          other.frames.stream()
              .filter(
                  frame ->
                      frame.crcOk()
                          && frames.stream()
                              .noneMatch(own -> own.crcOk() && startTogether(own, frame)))
              .toList();
      frames.removeIf(
          own -> !own.crcOk() && more.stream().anyMatch(frame -> startTogether(own, frame)));
      frames.addAll(more);
      frames.sort(Comparator.comparingLong(DecodedMpdu::start));
      return this;
    }

    private static boolean startTogether(DecodedMpdu one, DecodedMpdu other) {
      return Math.abs(one.start() - other.start()) < Preamble.SIGNAL_START;
    }

    boolean hasDamagedData() {
      return frames.stream()
          .anyMatch(frame -> !frame.crcOk() && frame.part.mpdu.length >= MIN_DATA_BYTES);
    }

    /** Whether interference may have damaged a frame, or hidden one. */
    boolean isDoubtful(Burst burst) {
      long unexplained = burst.samples().count();
      for (DecodedMpdu frame : frames) {
        unexplained -= frame.end() - frame.start();
      }
      return frames.isEmpty() || goodFrames() < frames.size() || unexplained > MAX_IDLE_SAMPLES;
    }
  }

  private Findings search(Burst burst, Samples samples, FrameFilter filter) {
    Findings findings = new Findings();
    long rereadBudget = (long) MAX_REREADS * samples.count();
    PreambleLock lock = first(samples);
    while (lock != null && lock.start() < burst.ownedTo()) {
      int resume = lock.start() + Preamble.SIGNAL_START;
      SignalHeader.Supported header =
          burst.owns(lock.start()) ? admit(lock, demodulator.readHeader(lock), findings) : null;
      List<DecodedMpdu> decoded =
          header == null ? List.of() : demodulator.readData(lock, header, burst.start(), filter);
      // The search goes on inside a frame that was not wanted, where a stronger one may begin.
      if (header != null && !decoded.isEmpty()) {
        findings.frames.addAll(decoded);
        boolean trusted = decoded.stream().anyMatch(DecodedMpdu::crcOk);
        rereadBudget -= trusted ? 0 : header.frameSamples();
        if (trusted || rereadBudget < 0) {
          resume = lock.start() + header.frameSamples() - Preamble.SHORT_PERIOD;
        }
      }
      lock = synchronizer.find(samples, resume);
    }
    return findings;
  }

  private @Nullable PreambleLock first(Samples samples) {
    PreambleLock whole = synchronizer.find(samples, 0);
    if (whole != null && whole.start() < Preamble.SHORT_END) {
      return whole;
    }
    PreambleLock cut = synchronizer.findCut(samples);
    return cut == null ? whole : cut;
  }

  /** The header, if the frame's data can be demodulated; otherwise counts why not. */
  private SignalHeader.@Nullable Supported admit(
      PreambleLock lock, @Nullable SignalHeader header, Findings findings) {
    if (header instanceof SignalHeader.Unsupported other) {
      findings.unsupported.add(other.kind());
    } else if (header instanceof SignalHeader.Supported known) {
      Optional<String> foreign = foreignKind.apply(known.mode());
      if (foreign.isPresent()) {
        findings.unsupported.add(foreign.get());
      } else if (lock.start() + known.frameSamples() - MAX_MISSING_SAMPLES
          > lock.samples().count()) {
        findings.truncated++;
      } else {
        return known;
      }
    }
    return null;
  }

  /** How many frames of each kind that it cannot demodulate this receiver has met so far. */
  public Map<String, Long> unsupported() {
    return Collections.unmodifiableMap(unsupported);
  }

  /** How many frames so far have announced more samples than their burst held. */
  public long truncated() {
    return truncated;
  }
}
