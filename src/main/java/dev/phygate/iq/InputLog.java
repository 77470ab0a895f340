package dev.phygate.iq;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a source has to say besides its samples. A socket's reader thread may write to it. */
public final class InputLog {
  /** A stream may run for years, so only the newest warnings are kept. */
  private static final int MAX_WARNINGS = 64;

  private final Set<String> warnings = new LinkedHashSet<>();
  private long gaps;
  private long lostSamples;
  private double fractionRead = Double.NaN;

  public synchronized void warn(String warning) {
    warnings.add(warning);
    if (warnings.size() > MAX_WARNINGS) {
      warnings.remove(warnings.iterator().next());
    }
  }

  /** Counts one break in the stream; {@code samples} is 0 where its length is unknown. */
  public synchronized void gap(long samples) {
    gaps++;
    lostSamples += Math.min(samples, Long.MAX_VALUE - lostSamples);
  }

  public synchronized void progress(double fraction) {
    fractionRead = fraction;
  }

  public synchronized ScanSummary summary(long samples, long bursts) {
    return new ScanSummary(samples, bursts, gaps, lostSamples, fractionRead, List.copyOf(warnings));
  }
}
