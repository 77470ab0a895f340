package dev.phygate.phy;

import dev.phygate.iq.Burst;
import dev.phygate.iq.Samples;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds and decodes the frames in bursts of samples. It reuses its buffers, so each thread needs
 * its own. Whatever the samples hold, it throws nothing and takes time in proportion to their
 * number.
 */
public final class Receiver {
  /**
   * A damaged frame's length may be false, so the search goes on inside it. This bounds how often,
   * on average, a sample may be demodulated for that reason.
   */
  private static final int MAX_REREADS = 2;

  /** A frame may lack this many of its last samples, as its last window ends early. */
  private static final int MAX_MISSING_SAMPLES = 8;

  /** More samples than this outside any frame are more than a burst's margins. */
  private static final int MAX_IDLE_SAMPLES = 1024;

  private final Phy phy;
  private final Synchronizer synchronizer = new Synchronizer();
  private final Demodulator demodulator = new Demodulator();
  private final Notch notch = new Notch();
  private final Map<String, Long> unsupported = new TreeMap<>();
  private long truncated;

  Receiver(Phy phy) {
    this.phy = phy;
  }

  public List<Frame> receive(Samples samples) {
    return receive(new Burst(0, samples));
  }

  /**
   * The frames that the burst owns, in order, those with a bad FCS included. They stay valid after
   * later calls, and refer to the burst's samples, which must not change while they are in use.
   */
  public List<Frame> receive(Burst burst) {
    Findings findings = search(burst, burst.samples());
    Samples cleaned = findings.isDoubtful(burst) ? notch.apply(burst.samples()) : null;
    if (cleaned != null) {
      Findings again = search(burst, cleaned);
      findings = again.goodFrames() > findings.goodFrames() ? again : findings;
    }
    findings.unsupported.forEach(kind -> unsupported.merge(kind, 1L, Long::sum));
    truncated += findings.truncated;
    return findings.frames;
  }

  /** What one search of a burst found. */
  private static final class Findings {
    final List<Frame> frames = new ArrayList<>();
    final List<String> unsupported = new ArrayList<>();
    int truncated;

    int goodFrames() {
      int good = 0;
      for (Frame frame : frames) {
        good += frame.crcOk() ? 1 : 0;
      }
      return good;
    }

    /** Whether interference may have damaged a frame, or hidden one. */
    boolean isDoubtful(Burst burst) {
      long unexplained = burst.samples().count();
      for (Frame frame : frames) {
        unexplained -= frame.end() - frame.start();
      }
      return frames.isEmpty() || goodFrames() < frames.size() || unexplained > MAX_IDLE_SAMPLES;
    }
  }

  private Findings search(Burst burst, Samples samples) {
    Findings findings = new Findings();
    long rereadBudget = (long) MAX_REREADS * samples.count();
    Lock lock = first(samples);
    while (lock != null && lock.start() < burst.ownedTo()) {
      int resume = lock.start() + Preamble.SIGNAL_START;
      Header.Supported header =
          burst.owns(lock.start()) ? admit(lock, demodulator.readHeader(lock), findings) : null;
      if (header != null) {
        List<Frame> decoded = demodulator.readData(lock, header, burst.start());
        findings.frames.addAll(decoded);
        boolean trusted = decoded.stream().anyMatch(Frame::crcOk);
        rereadBudget -= trusted ? 0 : header.frameSamples();
        if (trusted || rereadBudget < 0) {
          resume = lock.start() + header.frameSamples() - Preamble.SHORT_PERIOD;
        }
      }
      lock = synchronizer.find(samples, resume);
    }
    return findings;
  }

  private @Nullable Lock first(Samples samples) {
    Lock whole = synchronizer.find(samples, 0);
    if (whole != null && whole.start() < Preamble.SHORT_END) {
      return whole;
    }
    Lock cut = synchronizer.findCut(samples);
    return cut == null ? whole : cut;
  }

  /** The header, if the frame's data can be demodulated; otherwise counts why not. */
  private Header.@Nullable Supported admit(Lock lock, @Nullable Header header, Findings findings) {
    if (header instanceof Header.Unsupported other) {
      findings.unsupported.add(other.kind());
    } else if (header instanceof Header.Supported known) {
      Phy sender = Phy.of(known.mode());
      if (sender != phy) {
        findings.unsupported.add(kindOf(sender));
      } else if (lock.start() + known.frameSamples() - MAX_MISSING_SAMPLES
          > lock.samples().count()) {
        findings.truncated++;
      } else {
        return known;
      }
    }
    return null;
  }

  /** What {@link #unsupported} calls the frames of another physical layer. */
  public static String kindOf(Phy other) {
    return "the " + other + " PHY";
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
