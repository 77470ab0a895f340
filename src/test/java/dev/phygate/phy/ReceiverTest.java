package dev.phygate.phy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.phygate.fingerprint.FeatureEstimator;
import dev.phygate.iq.Burst;
import dev.phygate.iq.Samples;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.sim.air.Population;
import dev.phygate.sim.air.Radio;
import dev.phygate.testing.Waveforms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReceiverTest {
  private static final Mode LEGACY_24 = Phy.WIFI.mode("legacy-24");
  private static final Air CABLE = new Air(Multipath.FLAT, 35, FrontEnd.TYPICAL);

  private final SplittableRandom random = new SplittableRandom(1);
  private final Receiver receiver = Phy.WIFI.newReceiver();

  static Stream<Mode> modes() {
    return Stream.concat(Phy.WIFI.modes().stream(), Phy.OFDM512.modes().stream());
  }

  @ParameterizedTest
  @MethodSource("modes")
  void everyModeCarriesShortAndLongFrames(Mode mode) {
    Receiver own = Phy.of(mode).newReceiver();
    for (int length : new int[] {5, 14, 137, 1500}) {
      byte[] psdu = Waveforms.mpdu(length, random);
      Samples ideal = Phy.of(mode).transmit(psdu, mode);

      assertThat(own.receive(ideal))
          .singleElement()
          .satisfies(
              frame -> {
                assertThat(frame.psdu()).isEqualTo(psdu);
                assertThat(frame.mode()).isSameAs(mode);
                assertThat(frame.start()).isZero();
                assertThat(frame.end()).isEqualTo(ideal.count());
              });
      assertThat(good(own.receive(CABLE.hear(Population.COMMODITY.draw(random), ideal, random))))
          .containsExactly(psdu);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "wifi, legacy-6, 8, INDOOR, COMMODITY",
    "wifi, legacy-24, 18, INDOOR, COMMODITY",
    "wifi, legacy-24, 20, RAYLEIGH_8, PAPER",
    "wifi, legacy-54, 30, INDOOR, PAPER",
    "wifi, ht-mcs7, 35, INDOOR, PAPER",
    "ofdm512, ofdm512, 13, RAYLEIGH_8, PAPER"
  })
  void decodesThroughMultipath(
      String phy, String mode, double snrDb, Multipath multipath, Population population) {
    Air air = new Air(multipath, snrDb, FrontEnd.TYPICAL);
    Receiver own = Phy.named(phy).newReceiver();
    int decoded = 0;
    for (int i = 0; i < 100; i++) {
      byte[] psdu = Waveforms.mpdu(260, random);
      decoded +=
          good(own.receive(
                  air.hear(population.draw(random), psdu, Phy.named(phy).mode(mode), random)))
              .size();
    }
    assertThat(decoded).isGreaterThanOrEqualTo(95);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-600e3, -312.5e3, 156.25e3, 600e3})
  void followsTheSampleClockThroughTheLongestFrame(double cfoHz) {
    byte[] psdu = Waveforms.mpdu(4095, random);
    Radio radio = Radio.IDEAL.drifted(cfoHz);

    assertThat(good(receiver.receive(CABLE.hear(radio, psdu, Phy.WIFI.mode("legacy-6"), random))))
        .containsExactly(psdu);
  }

  @Test
  void findsFramesWithNoGapBetweenThemWhateverTheirPower() {
    List<byte[]> sent = new ArrayList<>();
    List<Samples> parts = new ArrayList<>();
    for (Mode mode : Phy.WIFI.modes()) {
      sent.add(Waveforms.mpdu(60, random));
      double gain = sent.size() % 2 == 0 ? 1 : 0.1;
      Samples frame = Phy.WIFI.transmit(sent.get(sent.size() - 1), mode);
      parts.add(
          Waveforms.shifted(
              Waveforms.mapped(frame, value -> gain * value), random.nextDouble(-2e5, 2e5)));
    }

    assertThat(good(receiver.receive(Waveforms.joined(parts.toArray(Samples[]::new)))))
        .containsExactlyElementsOf(sent);
  }

  @Test
  void retimesAnHtFrameWhosePreambleIsShiftedCyclically() {
    byte[] psdu = Waveforms.mpdu(500, random);
    Samples frame = Phy.WIFI.transmit(psdu, Phy.WIFI.mode("ht-mcs7-sgi"));
    Samples early =
        Waveforms.joined(
            frame.slice(4, 560), frame.slice(496, 500), frame.slice(560, frame.count()));
    Samples heard = Waveforms.withEcho(early, 5, 0.3f);

    Frame found = receiver.receive(heard).get(0);

    assertThat(found.psdu()).isEqualTo(psdu);
    assertThat(new FeatureEstimator().estimate(found).snrDb()).isGreaterThan(50);
  }

  @Test
  void findsAFrameThatInterruptsADamagedOne() {
    Samples victim = Phy.WIFI.transmit(Waveforms.mpdu(1000, random), LEGACY_24);
    byte[] psdu = Waveforms.mpdu(100, random);
    Samples samples =
        Waveforms.joined(
            victim.slice(0, 1000),
            Phy.WIFI.transmit(psdu, LEGACY_24),
            victim.slice(1000, victim.count()));

    assertThat(receiver.receive(samples)).extracting(Frame::crcOk).containsExactly(false, true);
  }

  @Test
  void givesOnlyTheFramesThatABurstOwnsWithTheirPlaceInTheStream() {
    Samples frame = Phy.WIFI.transmit(Waveforms.mpdu(50, random), LEGACY_24);
    Burst burst = new Burst(1L << 40, Waveforms.joined(frame, frame, frame), 1, 2 * frame.count());

    assertThat(receiver.receive(burst))
        .extracting(Frame::start)
        .containsExactly((1L << 40) + frame.count());
  }

  @Test
  void countsAFrameThatIsCutShort() {
    Samples frame = Phy.WIFI.transmit(Waveforms.mpdu(500, random), LEGACY_24);

    assertThat(receiver.receive(frame.slice(0, frame.count() - 80))).isEmpty();
    assertThat(receiver.truncated()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "3, 802.11n with several streams",
    "7, 802.11n in 40 MHz",
    "28, 802.11n with STBC",
    "30, 802.11n with LDPC",
    "32, 802.11n sounding"
  })
  void namesAndCountsHtFramesThatItCannotDecode(int bit, String kind) {
    Header.Supported header = new Header.Supported(Phy.WIFI.mode("ht-mcs1"), 80, false);
    long field = SignalFields.withHtCrc(SignalFields.htSignal(header) | (1L << bit));
    Samples frame =
        Transmitter.transmit(
            Waveforms.mpdu(80, random), header, SignalFields.signal(header), field);

    assertThat(receiver.receive(Waveforms.joined(frame, frame))).isEmpty();
    assertThat(receiver.unsupported()).containsExactly(Map.entry(kind, 2L));
  }

  @Test
  void namesLaterStandardsAndTheOtherPhy() {
    Samples legacy = Phy.WIFI.transmit(Waveforms.mpdu(80, random), Phy.WIFI.mode("legacy-6"));
    Samples ht = Phy.WIFI.transmit(Waveforms.mpdu(80, random), Phy.WIFI.mode("ht-mcs0"));
    Samples rest = legacy.slice(400, legacy.count());

    receiver.receive(Waveforms.joined(legacy.slice(0, 480), ht.slice(480, 560), rest));
    receiver.receive(Waveforms.joined(legacy.slice(0, 400), legacy.slice(320, 400), rest));
    receiver.receive(Waveforms.joined(ht.slice(0, 320), ht.slice(400, 560), rest));
    receiver.receive(Phy.OFDM512.transmit(Waveforms.mpdu(80, random), Mode.OFDM512));

    assertThat(receiver.unsupported())
        .containsOnlyKeys("802.11ac", "802.11ax or later", "802.11n greenfield", "the ofdm512 PHY");
  }

  @Test
  void refusesToSendWhatAModeCannotCarry() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Phy.WIFI.transmit(new byte[4096], LEGACY_24))
        .withMessageContaining("4096 bytes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Phy.WIFI.transmit(new byte[0], LEGACY_24));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Phy.OFDM512.transmit(new byte[20], LEGACY_24));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Phy.named("lora"))
        .withMessageContaining("wifi or ofdm512");
  }

  private static List<byte[]> good(List<Frame> frames) {
    return frames.stream().filter(Frame::crcOk).map(Frame::psdu).toList();
  }
}
