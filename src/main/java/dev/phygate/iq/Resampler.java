package dev.phygate.iq;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Changes a source's rate with a polyphase windowed-sinc filter.
 *
 * <p>The taps are real and the same for I and Q, so the filter makes no image and shifts no
 * frequency. Each phase sums to 1, so carrier leakage passes unchanged and gains no spurs. Output
 * sample n lies at time n / rate exactly: there is no delay.
 */
final class Resampler implements SampleSource {
  /** 802.11's subcarriers span 0.83 of its rate, or 0.89 for 802.11n. */
  private static final double MIN_RATIO = 0.85;

  private static final double MAX_RATIO = 16;

  /** The filter's reach each way, in samples at the lower of the two rates. */
  private static final int HALF_SPAN = 24;

  /** Where the rates need more phases, rounding to these adds an error below -60 dB. */
  private static final int MAX_PHASES = 2048;

  private final SampleSource source;

  // Time is counted in ticks, of which both an input and an output sample last a whole number.
  private final long ticksPerInput;
  private final long ticksPerOutput;
  private final float[][] phases;
  private final int halfTaps;
  private float[] held;
  private long nextTick;
  private boolean drained = true;

  private Resampler(SampleSource source, long fromHz, long toHz) {
    this.source = source;
    long common = BigInteger.valueOf(fromHz).gcd(BigInteger.valueOf(toHz)).longValue();
    ticksPerInput = toHz / common;
    ticksPerOutput = fromHz / common;
    double stretch = Math.max(1, (double) fromHz / toHz);
    halfTaps = (int) Math.ceil(HALF_SPAN * stretch);
    int count = (int) Math.min(ticksPerInput, MAX_PHASES);
    phases = new float[count + 1][];
    Arrays.setAll(phases, phase -> taps(halfTaps, (double) phase / count, stretch));
    held = new float[2 * (halfTaps - 1)];
  }

  /** The source itself if it has the wanted rate. Rates count to the nearest hertz. */
  static SampleSource to(double wantedRateHz, SampleSource source, String name) {
    double rateHz = source.description().rateHz();
    if (rateHz < MIN_RATIO * wantedRateHz || rateHz > MAX_RATIO * wantedRateHz) {
      throw new IllegalArgumentException(
          "%s has a sample rate of %s MS/s, but this signal needs %s to %s; if that rate is wrong,"
                  .formatted(
                      name,
                      mega(rateHz),
                      mega(MIN_RATIO * wantedRateHz),
                      mega(MAX_RATIO * wantedRateHz))
              + " give the true one, as in --rate 20e6");
    }
    long fromHz = Math.round(rateHz);
    long toHz = Math.round(wantedRateHz);
    return fromHz == toHz ? source : new Resampler(source, fromHz, toHz);
  }

  private static String mega(double hertz) {
    return BigDecimal.valueOf(hertz).movePointLeft(6).stripTrailingZeros().toPlainString();
  }

  /** h(t) = sinc(t / stretch) times a Blackman window, at t = tap - (halfTaps - 1) - fraction. */
  private static float[] taps(int halfTaps, double fraction, double stretch) {
    double[] exact = new double[2 * halfTaps];
    for (int tap = 0; tap < exact.length; tap++) {
      double time = tap - (halfTaps - 1) - fraction;
      double angle = Math.PI * time / stretch;
      double edge = Math.PI * time / halfTaps;
      double window = 0.42 + 0.5 * Math.cos(edge) + 0.08 * Math.cos(2 * edge);
      exact[tap] = window * (angle == 0 ? 1 : Math.sin(angle) / angle);
    }
    double sum = Arrays.stream(exact).sum();
    float[] taps = new float[exact.length];
    for (int tap = 0; tap < taps.length; tap++) {
      taps[tap] = (float) (exact[tap] / sum);
    }
    return taps;
  }

  @Override
  public Input.Description description() {
    return source.description();
  }

  @Override
  public @Nullable Samples read() throws IOException {
    while (true) {
      Samples next = source.read();
      boolean stopped = next == null || next.count() == 0;
      if (stopped && drained) {
        return next;
      }
      // Zeros push the last samples through the filter when the stream ends or falls silent.
      drained = stopped;
      Samples output = filter(next == null || stopped ? new float[2 * halfTaps] : next.iq());
      if (output.count() > 0) {
        return output;
      }
    }
  }

  private Samples filter(float[] fresh) {
    float[] input = Arrays.copyOf(held, held.length + fresh.length);
    System.arraycopy(fresh, 0, input, held.length, fresh.length);
    long endTick = (input.length / 2 - 2L * halfTaps + 1) * ticksPerInput;
    int count = (int) Math.max(0, (endTick - nextTick + ticksPerOutput - 1) / ticksPerOutput);
    float[] output = new float[2 * count];
    double phasesPerTick = (phases.length - 1.0) / ticksPerInput;
    for (int n = 0; n < count; n++, nextTick += ticksPerOutput) {
      float[] taps = phases[(int) (nextTick % ticksPerInput * phasesPerTick + 0.5)];
      convolve(taps, input, 2 * (int) (nextTick / ticksPerInput), output, 2 * n);
    }
    int consumed = (int) (nextTick / ticksPerInput);
    nextTick -= consumed * ticksPerInput;
    held = Arrays.copyOfRange(input, 2 * consumed, input.length);
    return new Samples(output);
  }

  /** Even and odd taps have sums of their own, so that additions need not wait for each other. */
  private static void convolve(float[] taps, float[] input, int from, float[] output, int to) {
    float evenI = 0;
    float evenQ = 0;
    float oddI = 0;
    float oddQ = 0;
    for (int tap = 0; tap < taps.length - 1; tap += 2) {
      int at = from + 2 * tap;
      evenI += taps[tap] * input[at];
      evenQ += taps[tap] * input[at + 1];
      oddI += taps[tap + 1] * input[at + 2];
      oddQ += taps[tap + 1] * input[at + 3];
    }
    output[to] = evenI + oddI;
    output[to + 1] = evenQ + oddQ;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
