package dev.phygate.phy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.fingerprint.Feature;
import dev.phygate.fingerprint.FeatureEstimator;
import dev.phygate.fingerprint.Features;
import dev.phygate.iq.Samples;
import dev.phygate.testing.Waveforms;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HostileSamplesTest {
  private static final float[] POISON = {
    Float.NaN,
    Float.POSITIVE_INFINITY,
    Float.NEGATIVE_INFINITY,
    Float.MAX_VALUE,
    1e20f,
    -1e6f,
    0,
    Float.MIN_VALUE
  };

  private final Receiver receiver = Phy.WIFI.newReceiver();
  private final FeatureEstimator estimator = new FeatureEstimator();

  @Property(tries = 600, seed = "1")
  void poisonedFramesThrowNothingAndLeaveTheReceiverWorking(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Phy phy = random.nextInt(4) == 0 ? Phy.OFDM512 : Phy.WIFI;
    Mode mode = phy.modes().get(random.nextInt(phy.modes().size()));
    Samples clean = phy.transmit(Waveforms.mpdu(random.nextInt(5, 100), random), mode);
    float[] iq = clean.iq().clone();
    int from = random.nextInt(iq.length);
    int to = Math.min(iq.length, from + (1 << random.nextInt(12)));
    Arrays.fill(iq, from, to, POISON[random.nextInt(POISON.length)]);
    Samples poisoned =
        new Samples(iq)
            .slice(
                random.nextInt(2) * random.nextInt(250),
                clean.count() - random.nextInt(2) * random.nextInt(200));
    Receiver own = phy.newReceiver();

    own.receive(poisoned).forEach(this::assertFiniteFeatures);

    assertThat(own.receive(clean)).extracting(Frame::crcOk).containsExactly(true);
  }

  @Property(tries = 200, seed = "2")
  void arbitraryBitsAreNoFrames(@ForAll long seed, @ForAll @IntRange(max = 3000) int count) {
    SplittableRandom random = new SplittableRandom(seed);
    Samples samples =
        Waveforms.mapped(
            new Samples(new float[2 * count]), zero -> Float.intBitsToFloat(random.nextInt()));

    assertThat(receiver.receive(samples)).noneMatch(Frame::crcOk);
  }

  @Property(tries = 300, seed = "3")
  void headersMaySayAnything(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Header.Supported header = new Header.Supported(Phy.WIFI.mode("ht-mcs0"), 100, false);
    long signal = random.nextBoolean() ? SignalFields.signal(header) : random.nextInt(1 << 18);
    long ht = SignalFields.withHtCrc(random.nextLong() & (random.nextBoolean() ? 0x8800ff07L : -1));
    Samples samples = Transmitter.transmit(Waveforms.mpdu(100, random), header, signal, ht);

    for (Frame frame : receiver.receive(samples)) {
      assertThat(frame.end()).isLessThanOrEqualTo(samples.count() + 8);
      assertFiniteFeatures(frame);
    }
  }

  @Test
  void falseLengthsCannotMultiplyTheWork() {
    Samples preamble = Phy.WIFI.transmit(new byte[2000], Phy.WIFI.mode("legacy-6")).slice(0, 560);
    Samples samples =
        Waveforms.joined(Stream.generate(() -> preamble).limit(400).toArray(Samples[]::new));

    long demodulated =
        receiver.receive(samples).stream().mapToLong(frame -> frame.end() - frame.start()).sum();

    assertThat(demodulated).isBetween(1L, 4L * samples.count());
  }

  @Test
  void noiseTonesAndSilenceAreNoFrames() {
    SplittableRandom random = new SplittableRandom(4);
    Samples silence = new Samples(new float[1_000_000]);
    Samples noise = Waveforms.mapped(silence, zero -> random.nextGaussian());
    Samples tone = Waveforms.shifted(Waveforms.mapped(noise, value -> 3 + value), 1.3e6);

    assertThat(List.of(silence, noise, tone))
        .allSatisfy(samples -> assertThat(receiver.receive(samples)).isEmpty());
  }

  private void assertFiniteFeatures(Frame frame) {
    Features features = estimator.estimate(frame, 16);
    for (Feature feature : Feature.values()) {
      assertThat(features.value(feature)).isFinite();
      assertThat(features.deviation(feature)).isFinite().isPositive();
    }
    assertThat(features.snrDb()).isFinite();
    assertThat(Arrays.stream(features.aSamples())).allMatch(Double::isFinite);
  }
}
