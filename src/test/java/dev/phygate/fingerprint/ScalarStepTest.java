package dev.phygate.fingerprint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phygate.phy.DataFrames;
import dev.phygate.phy.Frame;
import dev.phygate.phy.MacAddress;
import dev.phygate.phy.Phy;
import dev.phygate.phy.Receiver;
import dev.phygate.sim.air.Air;
import dev.phygate.sim.air.FrontEnd;
import dev.phygate.sim.air.Multipath;
import dev.phygate.sim.air.Radio;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The paper's tests as a site would choose them, from waveforms. */
class ScalarStepTest {
  private static final Radio OWNER = Radio.ofMismatch(0.2, 0.01);
  private static final byte[] PSDU =
      DataFrames.direct(MacAddress.parse("02:00:00:00:00:01"), 0, new byte[164]);

  private final SplittableRandom random = new SplittableRandom(7);
  private final Receiver receiver = Phy.OFDM512.newReceiver();
  private final FeatureEstimator estimator = new FeatureEstimator();

  private static Authenticator steady(FingerprintSettings.Test test, int samples) {
    return new Authenticator(
        FingerprintSettings.DEFAULTS
            .withRho(0.1)
            .withTest(test, samples)
            .withSpreads(Spread.NONE, new Spread(0.0011, 500, 0.003)));
  }

  private List<Features> hear(Radio radio, int count, double snrDb, int samples) {
    Air air = new Air(Multipath.RAYLEIGH_8, snrDb, FrontEnd.TYPICAL);
    List<Features> heard = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      for (Frame frame :
          receiver.receive(air.hear(radio, PSDU, Phy.OFDM512.defaultMode(), random))) {
        heard.add(estimator.estimate(frame, samples));
      }
    }
    return heard;
  }

  private static long accepted(Authenticator test, Template template, List<Features> frames) {
    return frames.stream()
        .filter(frame -> test.judge(template, frame).verdict() == Verdict.ACCEPT)
        .count();
  }

  @ParameterizedTest
  @EnumSource(names = {"NEYMAN_PEARSON", "GLRT"})
  void keepsToRhoAndRefusesRadiosOnBothSides(FingerprintSettings.Test kind)
      throws EnrolmentException {
    Authenticator test = steady(kind, 512);
    Template template = test.enrol(List.of(hear(OWNER, 30, 25, 0)));
    assertThat(accepted(test, template, hear(OWNER, 200, 25, 512))).isBetween(168L, 196L);
    assertThat(accepted(test, template, hear(Radio.ofMismatch(0.2, 0.02), 30, 25, 512))).isZero();
    assertThat(accepted(test, template, hear(Radio.ofMismatch(0.2, 0), 30, 25, 512))).isZero();

    List<Features> weak = hear(Radio.ofMismatch(0.2, 0.015), 100, 20, 512);
    assertThat(weak)
        .filteredOn(frame -> test.judge(template, frame).verdict() == Verdict.ACCEPT)
        .isNotEmpty()
        .allMatch(
            frame -> Math.abs(frame.a() - template.a()) <= 1.7 * test.region(template).spreadOfA());
  }

  @ParameterizedTest
  @EnumSource(names = {"NEYMAN_PEARSON", "GLRT"})
  void drawsItsSamplesFromSeveralPackets(FingerprintSettings.Test kind) throws EnrolmentException {
    Authenticator test = steady(kind, 300);
    Template template = test.enrol(List.of(hear(OWNER, 30, 30, 0)));
    Evidence evidence = Evidence.NONE;
    List<Verdict> verdicts = new ArrayList<>();
    for (Features frame : hear(OWNER, 4, 30, 100)) {
      Judgement judgement =
          test.judge(List.of(new Sighting(template, frame)), evidence, Instant.EPOCH);
      evidence = judgement.evidence();
      verdicts.add(judgement.verdict());
    }
    assertThat(verdicts)
        .containsExactly(
            Verdict.INCONCLUSIVE, Verdict.INCONCLUSIVE, Verdict.ACCEPT, Verdict.ACCEPT);
  }
}
