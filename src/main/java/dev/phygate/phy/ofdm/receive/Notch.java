package dev.phygate.phy.ofdm.receive;

import dev.phygate.dsp.Phasors;
import dev.phygate.dsp.Power;
import dev.phygate.dsp.Samples;
import dev.phygate.phy.ofdm.format.Preamble;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.FloatFFT_1D;
import org.jtransforms.utils.CommonUtils;

/**
 * Removes one steady tone from a burst: a receiver's spur, or its DC after the recording was moved
 * in frequency. A tone between subcarriers spills on all of them, so it is removed in time.
 */
final class Notch {
  private static final int SEARCH_SAMPLES = 2048;
  private static final FloatFFT_1D FFT = new FloatFFT_1D(2 * SEARCH_SAMPLES);

  /** Noise stays below this multiple of the spectrum's mean power. */
  private static final double MIN_PROMINENCE = 13;

  /** The tone is averaged over this many samples on each side: a notch about 10 kHz wide. */
  private static final int REACH_SAMPLES = 1024;

  /** A radio head leaves more noise than this before a burst's first frame. */
  private static final int MARGIN_SAMPLES = 128;

  private static final FloatFFT_1D MARGIN_FFT = new FloatFFT_1D(2 * MARGIN_SAMPLES);

  /** The noise in a margin passes this multiple of its spectrum's mean in 3% of bursts. */
  private static final double MIN_MARGIN_PROMINENCE = 9;

  static {
    // Handing parts of so small a transform to the library's threads only slows it.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(8 * SEARCH_SAMPLES);
  }

  private final float[] spectrum = new float[4 * SEARCH_SAMPLES];

  /**
   * A copy of the samples without their DC and their strongest tone, or null if none stands out.
   */
  @Nullable Samples apply(Samples samples) {
    if (samples.count() < Preamble.SIGNAL_END) {
      return null;
    }
    Samples centred = lessMean(samples);
    double radiansPerSample = strongestTone(centred);
    return Double.isNaN(radiansPerSample) ? null : without(centred, radiansPerSample);
  }

  /**
   * A steady tone is there before the frame too. Looking for it there is quick, and is not misled
   * by the peaks of the frame's own spectrum. If the burst does not start quietly, a tone cannot be
   * ruled out.
   */
  boolean marginAllowsTone(Samples samples) {
    if (samples.count() < Preamble.SIGNAL_END) {
      return false;
    }
    Samples start = lessMean(samples.slice(0, Math.min(samples.count(), SEARCH_SAMPLES)));
    if (!startsQuietly(start)) {
      return true;
    }
    Arrays.fill(spectrum, 0, 4 * MARGIN_SAMPLES, 0);
    System.arraycopy(start.iq(), 0, spectrum, 0, 2 * MARGIN_SAMPLES);
    MARGIN_FFT.complexForward(spectrum);
    double peak = 0;
    double mean = 0;
    for (int bin = 0; bin < 2 * MARGIN_SAMPLES; bin++) {
      double power = power(bin);
      peak = power > peak ? power : peak;
      mean += power / (2 * MARGIN_SAMPLES);
    }
    return peak >= MIN_MARGIN_PROMINENCE * mean;
  }

  /** Whether the margin's end is no louder than its start, and a frame comes after it. */
  private static boolean startsQuietly(Samples samples) {
    int part = MARGIN_SAMPLES / 4;
    double noise = Power.aboutMean(samples.iq(), 0, 3 * part);
    return Power.aboutMean(samples.iq(), 3 * part, part) < 2 * noise
        && Power.aboutMean(samples.iq(), 0, samples.count()) > 2 * noise;
  }

  private static Samples lessMean(Samples samples) {
    float[] iq = samples.iq().clone();
    double sumI = 0;
    double sumQ = 0;
    for (int i = 0; i < iq.length; i += 2) {
      sumI += iq[i];
      sumQ += iq[i + 1];
    }
    float meanI = (float) (sumI / samples.count());
    float meanQ = (float) (sumQ / samples.count());
    for (int i = 0; i < iq.length; i += 2) {
      iq[i] -= meanI;
      iq[i + 1] -= meanQ;
    }
    return new Samples(iq);
  }

  /** The frequency of the tone that stands out at the start of the samples, or NaN. */
  private double strongestTone(Samples samples) {
    int bins = 2 * SEARCH_SAMPLES;
    Arrays.fill(spectrum, 0);
    System.arraycopy(samples.iq(), 0, spectrum, 0, 2 * Math.min(samples.count(), SEARCH_SAMPLES));
    FFT.complexForward(spectrum);
    int peak = 0;
    double total = 0;
    for (int bin = 0; bin < bins; bin++) {
      total += power(bin);
      peak = power(bin) > power(peak) ? bin : peak;
    }
    double before = Math.sqrt(power((peak + bins - 1) % bins));
    double after = Math.sqrt(power((peak + 1) % bins));
    double fraction = (after - before) / (2 * (2 * Math.sqrt(power(peak)) - before - after));
    return power(peak) > MIN_PROMINENCE * total / bins
        ? 2 * Math.PI * (peak + fraction) / bins
        : Double.NaN;
  }

  private double power(int bin) {
    double re = spectrum[2 * bin];
    double im = spectrum[2 * bin + 1];
    return re * re + im * im;
  }

  /** Moves the tone to zero frequency, subtracts the moving average, and moves the rest back. */
  private static Samples without(Samples samples, double radiansPerSample) {
    int count = samples.count();
    float[] turns = new float[2 * count];
    float[] moved = samples.iq().clone();
    Phasors.fill(turns, count, 0, -radiansPerSample);
    Phasors.multiply(moved, 0, turns, count);
    float[] rest = new float[2 * count];
    for (int axis = 0; axis < 2; axis++) {
      double sum = 0;
      int from = 0;
      int to = 0;
      for (int n = 0; n < count; n++) {
        for (; to < Math.min(count, n + REACH_SAMPLES); to++) {
          sum += moved[2 * to + axis];
        }
        for (; from < n - REACH_SAMPLES; from++) {
          sum -= moved[2 * from + axis];
        }
        rest[2 * n + axis] = moved[2 * n + axis] - (float) (sum / (to - from));
      }
    }
    Phasors.fill(turns, count, 0, radiansPerSample);
    Phasors.multiply(rest, 0, turns, count);
    return new Samples(rest);
  }
}
