package dev.phygate.phy;

import dev.phygate.dsp.Samples;
import dev.phygate.iq.burst.Burst;
import java.util.List;
import java.util.Map;

/**
 * Finds and decodes the frames in bursts of samples. It reuses its buffers, so each thread needs
 * its own. Whatever the samples hold, it throws nothing and takes time in proportion to their
 * number.
 */
public interface Receiver {
  /**
   * The frames that the burst owns, in order, those with a bad checksum included. They stay valid
   * after later calls. They refer to the burst's samples, which must not change while they are
   * used.
   */
  List<Frame> receive(Burst burst);

  /** As {@link #receive(Burst)}, but it may leave out frames that the filter does not want. */
  default List<Frame> receive(Burst burst, FrameFilter filter) {
    return receive(burst);
  }

  default List<Frame> receive(Samples samples) {
    return receive(new Burst(0, samples));
  }

  /** How many frames of each kind that it cannot demodulate this receiver has met so far. */
  Map<String, Long> unsupported();

  /** How many frames so far have announced more samples than their burst held. */
  long truncated();

  /** What {@link #unsupported} calls the frames of another physical layer. */
  static String kindOf(Phy other) {
    return "the " + other.name() + " PHY";
  }
}
