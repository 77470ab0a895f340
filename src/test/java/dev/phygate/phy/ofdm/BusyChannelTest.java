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
import org.junit.jupiter.api.Test;

/** What the receiver does to spare itself work on other people's frames loses no wanted one. */
class BusyChannelTest {
  private static final Air AIR = new Air(Multipath.FLAT, 30, FrontEnd.TYPICAL);

  private final SplittableRandom random = new SplittableRandom(1);
  private final Receiver receiver = OfdmPhy.WIFI.newReceiver();

  private Burst heard(Samples waveform) {
    return new Burst(0, AIR.hear(Radio.IDEAL.drifted(20e3), waveform, 20e6, random));
  }

  private static FrameFilter only(byte[] mpdu) {
    return (opening, bytes) ->
        Arrays.equals(opening, Arrays.copyOf(mpdu, FrameFilter.OPENING_BYTES));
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
    byte[] psdu = AggregateTest.aggregate(first, second);
    SignalHeader.Supported header =
        new SignalHeader.Supported(OfdmMode.named("ht-mcs3"), psdu.length, true);
    Burst burst = heard(Transmitter.transmit(psdu, header));

    assertThat(receiver.receive(burst, only(first))).hasSize(2);
    assertThat(receiver.receive(burst, only(second))).isEmpty();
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
  void aToneIsStillRemovedFromABurstThatStartsQuietly() {
    for (double toneHz : new double[] {-3.3e6, 160e3, 1.1e6, 7e6}) {
      byte[] mpdu = Waveforms.mpdu(400, random);
      Samples frame = OfdmPhy.WIFI.transmit(mpdu, OfdmPhy.WIFI.mode("legacy-54"));
      float[] iq = Waveforms.joined(new Samples(new float[400]), frame).iq();
      Samples samples = heard(new Samples(iq)).samples();
      for (int n = 0; n < samples.count(); n++) {
        samples.iq()[2 * n] += (float) (0.04 * Math.cos(2 * Math.PI * toneHz * n / 20e6));
        samples.iq()[2 * n + 1] += (float) (0.04 * Math.sin(2 * Math.PI * toneHz * n / 20e6));
      }

      assertThat(receiver.receive(samples)).extracting(Frame::psdu).containsExactly(mpdu);
    }
  }
}
