package dev.phygate.phy.ofdm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.dsp.Samples;
import dev.phygate.iq.burst.Burst;
import dev.phygate.phy.Frame;
import dev.phygate.phy.FrameFilter;
import dev.phygate.phy.Mode;
import dev.phygate.phy.Radio;
import dev.phygate.phy.Receiver;
import dev.phygate.phy.ofdm.format.OfdmMode;
import dev.phygate.phy.ofdm.format.SignalHeader;
import dev.phygate.phy.ofdm.format.Transmitter;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.testing.Waveforms;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What the receiver does to spare itself work on other people's frames loses no wanted one. */
class BusyChannelTest {
  private static final Air AIR = new Air(Multipath.FLAT, 30, FrontEnd.TYPICAL);

  private static final Mode FAST = OfdmPhy.WIFI.mode("legacy-54");

  private final SplittableRandom random = new SplittableRandom(1);
  private final Receiver receiver = OfdmPhy.WIFI.newReceiver();

  private Burst heard(Samples waveform) {
    return new Burst(0, AIR.hear(Radio.IDEAL.drifted(20e3), waveform, 20e6, random));
  }

  private static FrameFilter only(byte[] mpdu) {
    return busy(
        (opening, bytes) -> Arrays.equals(opening, Arrays.copyOf(mpdu, FrameFilter.OPENING_BYTES)));
  }

  private static FrameFilter busy(FrameFilter choice) {
    return new FrameFilter() {
      @Override
      public boolean wants(byte[] opening, int frameBytes) {
        return choice.wants(opening, frameBytes);
      }

      @Override
      public boolean allowsLongShot(int samples) {
        return false;
      }
    };
  }

  @Test
  void aWantedFrameComesOutAsItWouldUnfilteredInEveryMode() {
    for (Mode mode : OfdmPhy.WIFI.modes()) {
      byte[] mpdu = Waveforms.mpdu(200, random);
      Burst burst = heard(OfdmPhy.WIFI.transmit(mpdu, mode));
      Map<String, Double> unfiltered = receiver.receive(burst).get(0).measure().measured();

      List<Frame> wanted = receiver.receive(burst, only(mpdu));

      assertThat(wanted).as(mode.name()).extracting(Frame::psdu).containsExactly(mpdu);
      assertThat(wanted.get(0).measure().measured()).isEqualTo(unfiltered);
      assertThat(receiver.receive(burst, (opening, bytes) -> false)).isEmpty();
    }
  }

  @Test
  void anAggregateIsJudgedByItsFirstMpdu() {
    byte[] first = Waveforms.mpdu(100, random);
    byte[] second = Waveforms.mpdu(100, random);
    Burst burst = aggregate(first, second);

    assertThat(receiver.receive(burst, only(first))).hasSize(2);
    assertThat(receiver.receive(burst, only(second))).isEmpty();
  }

  @Test
  void anAggregateThatOpensWithPaddingIsDecoded() {
    Burst burst = aggregate(new byte[0], Waveforms.mpdu(100, random));

    assertThat(receiver.receive(burst, (opening, bytes) -> false)).hasSize(1);
  }

  private Burst aggregate(byte[]... mpdus) {
    byte[] psdu = AggregateTest.aggregate(mpdus);
    OfdmMode mode = OfdmMode.named("ht-mcs3");
    return heard(Transmitter.transmit(psdu, new SignalHeader.Supported(mode, psdu.length, true)));
  }

  @Test
  void aFrameThatBeginsInsideAWeakUnwantedOneIsFound() {
    Mode mode = OfdmPhy.WIFI.mode("legacy-6");
    byte[] ours = Waveforms.mpdu(100, random);
    float[] iq =
        Waveforms.mapped(
                OfdmPhy.WIFI.transmit(Waveforms.mpdu(400, random), mode), value -> value / 6)
            .iq();
    float[] stronger = OfdmPhy.WIFI.transmit(ours, mode).iq();
    for (int i = 0; i < stronger.length; i++) {
      iq[8000 + i] += stronger[i];
    }

    assertThat(receiver.receive(heard(new Samples(iq)), only(ours)))
        .extracting(Frame::psdu)
        .containsExactly(ours);
  }

  @Test
  void aToneIsRemovedWhetherItIsSteadyOrBeginsWithTheFrame() {
    for (double toneHz : new double[] {-3.3e6, 160e3, 1.1e6, 7e6}) {
      for (int from : new int[] {0, 300}) {
        byte[] mpdu = Waveforms.mpdu(400, random);
        Burst burst = withTone(toneHz, from, OfdmPhy.WIFI.transmit(mpdu, FAST));
        // A tone that garbles the opening has the frame passed over, and leaves only the margin.
        FrameFilter filter = from == 0 ? only(mpdu) : busy(FrameFilter.EVERY_FRAME);

        assertThat(receiver.receive(burst, filter)).extracting(Frame::psdu).containsExactly(mpdu);
      }
    }
  }

  @Test
  void bothSearchesOfABurstKeepTheirFramesThoughTheFilterChangesItsMind() {
    byte[] strangers = Waveforms.mpdu(100, random);
    byte[] ours = Waveforms.mpdu(400, random);
    Samples both =
        Waveforms.joined(
            OfdmPhy.WIFI.transmit(strangers, OfdmPhy.WIFI.mode("legacy-6")),
            new Samples(new float[640]),
            OfdmPhy.WIFI.transmit(ours, FAST));
    AtomicInteger allowance = new AtomicInteger(1);
    FrameFilter filter =
        (opening, bytes) -> bytes == ours.length || allowance.getAndDecrement() > 0;

    assertThat(receiver.receive(withTone(1.1e6, 0, both), filter))
        .extracting(Frame::psdu)
        .containsExactly(strangers, ours);
  }

  /** The waveform starts 300 samples in. */
  private Burst withTone(double toneHz, int from, Samples waveform) {
    Burst burst = heard(Waveforms.joined(new Samples(new float[400]), waveform));
    float[] iq = burst.samples().iq();
    for (int n = from; n < iq.length / 2; n++) {
      iq[2 * n] += (float) (0.025 * Math.cos(2 * Math.PI * toneHz * n / 20e6));
      iq[2 * n + 1] += (float) (0.025 * Math.sin(2 * Math.PI * toneHz * n / 20e6));
    }
    return burst;
  }
}
