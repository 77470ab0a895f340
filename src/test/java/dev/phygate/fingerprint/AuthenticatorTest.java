package dev.phygate.fingerprint;

import static dev.phygate.fingerprint.Frames.DEFAULT;
import static dev.phygate.fingerprint.Frames.accepts;
import static dev.phygate.fingerprint.Frames.beside;
import static dev.phygate.fingerprint.Frames.exactly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class AuthenticatorTest {
  private final Frames frames = new Frames(1);
  private final Template template = frames.enrol(Frames.TYPICAL, 8, 1);

  AuthenticatorTest() throws EnrolmentException {}

  private static Template steadyAt(double imageRe, double imageIm) throws EnrolmentException {
    return DEFAULT.enrol(
        List.of(Collections.nCopies(4, exactly(new double[] {imageRe, imageIm, 0, 0, 0}))));
  }

  @Test
  void keepsToRhoWhetherEnrolmentWasShortOrLong() throws EnrolmentException {
    for (int powerUps : new int[] {1, 8}) {
      int refused = 0;
      int admitted = 0;
      for (int device = 0; device < 2000; device++) {
        double[] radio = frames.radio();
        Template enrolled = frames.enrol(radio, powerUps, powerUps == 1 ? 4 : 1);
        for (int i = 0; i < 10; i++) {
          refused += accepts(enrolled, frames.frame(frames.powerUp(radio))) ? 0 : 1;
          admitted += accepts(enrolled, frames.frame(frames.powerUp(frames.radio()))) ? 1 : 0;
        }
      }
      assertThat(refused / 20_000.0).isBetween(0.002, 0.01);
      assertThat(admitted / 20_000.0).isLessThan(powerUps == 1 ? 0.07 : 0.04);
    }
  }

  @Test
  void noAmountOfNoiseTurnsARefusalIntoAnAccept() {
    for (int i = 0; i < 2000; i++) {
      Features strong = frames.frame(beside(template, Feature.IMAGE_IM, 0.9));
      Features weak = strong;
      for (Feature feature : Feature.values()) {
        double deviation = strong.deviation(feature) * frames.random.nextDouble(1, 3);
        weak = weak.with(feature, strong.value(feature), deviation);
      }
      assertThat(accepts(template, weak) && !accepts(template, strong)).isFalse();
    }
  }

  @Test
  void aWeakFrameIsInconclusiveEvenAtTheCentre() {
    Features centre = exactly(beside(template, Feature.CFO_HZ, 0));
    assertThat(accepts(template, centre)).isTrue();
    for (Feature hidden : Feature.values()) {
      Features weak = centre.with(hidden, centre.value(hidden), Features.UNMEASURED);
      assertThat(DEFAULT.judge(template, weak).verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    }
  }

  @Test
  void aMissThatNoiseExplainsRaisesNoAlarm() {
    Features miss = exactly(beside(template, Feature.IMAGE_IM, 1.05));
    Features noisy = miss.with(Feature.IMAGE_IM, miss.value(Feature.IMAGE_IM), 0.0029);
    assertThat(DEFAULT.judge(template, miss).verdict()).isEqualTo(Verdict.REJECT);
    assertThat(DEFAULT.judge(template, noisy).verdict()).isEqualTo(Verdict.INCONCLUSIVE);
  }

  @Test
  void aRefusalNamesTheFeatureAndTheDistance() {
    Judgement judgement = DEFAULT.judge(template, exactly(beside(template, Feature.CFO_HZ, 3)));
    assertThat(judgement.reason()).contains("frequency offset");
    assertThat(judgement.distance()).isCloseTo(3, within(1e-5));
    assertThat(DEFAULT.judge(template, exactly(beside(template, Feature.IMAGE_RE, 3))).reason())
        .contains("bin");
  }

  @Test
  void refusesTheRadioWithTheOppositePhaseMismatch() throws EnrolmentException {
    Template owner = steadyAt(-0.01, 0.1);
    Features mirrored = exactly(new double[] {-0.01, -0.1, 0, 0, 0});
    assertThat(mirrored.a()).isCloseTo(owner.a(), within(1e-7));
    assertThat(DEFAULT.judge(owner, mirrored).verdict()).isEqualTo(Verdict.REJECT);
  }

  @Test
  void noModeIsAnEasierTarget() {
    for (int seed = 0; seed < 500; seed++) {
      double[] rival = beside(template, Feature.IMAGE_IM, 1);
      assertThat(accepts(template, new Frames(seed).frame(rival, 1, Frames.HT)))
          .isEqualTo(accepts(template, new Frames(seed).frame(rival, 1, Frames.LEGACY)));
    }
  }

  @Test
  void moreHeadsAreNotMoreChancesButAWeakOneDoesNoHarm() {
    Sighting match = new Sighting(template, exactly(beside(template, Feature.CFO_HZ, 0)));
    double[] far = beside(template, Feature.CFO_HZ, 2);
    Sighting miss = new Sighting(template, exactly(far));
    Sighting weak = new Sighting(template, frames.frame(far, 10, Frames.LEGACY));
    assertThat(DEFAULT.judge(List.of(match, miss)).verdict()).isEqualTo(Verdict.REJECT);
    assertThat(DEFAULT.judge(List.of(miss, match)).verdict()).isEqualTo(Verdict.REJECT);
    assertThat(DEFAULT.judge(List.of(weak, match)).verdict()).isEqualTo(Verdict.ACCEPT);
  }

  @Test
  void neighboursInABinGetOneSubBoundaryThatSurvivesStorage() throws EnrolmentException {
    Template low = steadyAt(0.000_002, 0);
    Template high = steadyAt(0, 0);
    assertThat(DEFAULT.bin(low)).isEqualTo(DEFAULT.bin(high));
    Template cutLow = Template.fromBytes(DEFAULT.separate(low, high).toBytes());
    Template cutHigh = DEFAULT.separate(high, low);
    assertThat(DEFAULT.bin(cutLow).upper())
        .isEqualTo(DEFAULT.bin(cutHigh).lower())
        .isEqualTo((low.a() + high.a()) / 2);
    assertThat(DEFAULT.entropyBits(List.of(cutLow, cutHigh)))
        .isGreaterThan(DEFAULT.entropyBits(List.of()));
    assertThat(DEFAULT.separate(low, steadyAt(0.01, 0))).isSameAs(low);
    assertThat(DEFAULT.separate(cutLow, high)).isSameAs(cutLow);
  }

  @Test
  void aSubBoundaryLetsStepOneRefuseTheNeighbour() throws EnrolmentException {
    FingerprintSettings d = FingerprintSettings.DEFAULTS;
    Authenticator oneBin =
        new Authenticator(
            new FingerprintSettings(
                d.rho(),
                d.test(),
                d.features(),
                2,
                d.quantizer(),
                1,
                d.range(),
                d.wander(),
                d.noise(),
                0,
                0));
    Template own = steadyAt(0, 0);
    Features neighbour = exactly(new double[] {0.04, 0, 0, 0, 0});
    assertThat(oneBin.judge(own, neighbour).reason()).doesNotContain("bin");
    assertThat(oneBin.judge(oneBin.separate(own, steadyAt(0.04, 0)), neighbour).reason())
        .contains("bin");
  }

  @Test
  void aRadioOutOfRangeIsReportedAndStillAuthenticated() throws EnrolmentException {
    Template odd = steadyAt(0.2, 0);
    assertThat(DEFAULT.bin(odd).inRange()).isFalse();
    assertThat(accepts(odd, exactly(new double[] {0.2, 0, 0, 0, 0}))).isTrue();
  }

  @Test
  void namesRadiosThatCannotBeToldApart() throws EnrolmentException {
    assertThat(DEFAULT.confusable(steadyAt(0, 0), steadyAt(0.005, 0))).isTrue();
    assertThat(DEFAULT.confusable(steadyAt(0, 0), steadyAt(0.02, 0))).isFalse();
  }

  @Test
  void settingsRefuseWhatCannotWork() {
    FingerprintSettings defaults = FingerprintSettings.DEFAULTS;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> defaults.withRho(Double.NaN))
        .withMessageContaining("rho");
    assertThatIllegalArgumentException().isThrownBy(() -> defaults.withFeatures(Set.of()));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> defaults.withSpreads(Spread.NONE, Spread.NONE));
    assertThatIllegalArgumentException().isThrownBy(() -> new Spread(-1, 0, 0));
  }
}
