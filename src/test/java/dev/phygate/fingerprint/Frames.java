package dev.phygate.fingerprint;

import dev.phygate.phy.Mode;
import dev.phygate.phy.Phy;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Gaussian estimates of commodity radios, with no waveform. A radio is one value a feature. */
final class Frames {
  static final Mode LEGACY = Phy.WIFI.mode("legacy-24");
  static final Mode HT = Phy.WIFI.mode("ht-mcs3");
  static final Authenticator DEFAULT = new Authenticator(FingerprintSettings.DEFAULTS);
  static final int CFO = Feature.CFO_HZ.ordinal();
  static final double[] TYPICAL = {0.003, -0.002, 30_000, 0.005, 0.004};

  /** About that of 200 bytes at 24 Mb/s and 25 dB. */
  static final Spread NOISE = new Spread(0.0014, 100, 0.0015);

  final SplittableRandom random;

  Frames(long seed) {
    random = new SplittableRandom(seed);
  }

  double[] radio() {
    double[] radio = scatter(new double[5], new Spread(0.004, 0, 0.007), 1);
    radio[CFO] = random.nextDouble(-48_000, 48_000);
    return radio;
  }

  double[] powerUp(double[] radio) {
    return scatter(radio, FingerprintSettings.DEFAULTS.wander(), 1);
  }

  Features frame(double[] radio) {
    return frame(radio, 1, LEGACY);
  }

  Features frame(double[] radio, double noisiness, Mode mode) {
    return measured(scatter(radio, NOISE, noisiness), noisiness, mode);
  }

  /** A frame whose noise happens to be zero. */
  static Features exactly(double[] values) {
    return measured(values, 1, LEGACY);
  }

  Template enrol(double[] radio, int powerUps, int framesEach) throws EnrolmentException {
    List<List<Features>> groups = new ArrayList<>();
    for (int i = 0; i < powerUps; i++) {
      groups.add(several(powerUp(radio), framesEach, LEGACY));
    }
    return DEFAULT.enrol(groups);
  }

  List<Features> several(double[] radio, int count, Mode mode) {
    List<Features> frames = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      frames.add(frame(radio, 1, mode));
    }
    return frames;
  }

  /** A template's centre, moved along one axis by a multiple of the region's half-width. */
  static double[] beside(Template template, Feature axis, double distance) {
    double[] radio = new double[5];
    for (Feature feature : Feature.values()) {
      radio[feature.ordinal()] = template.centre(feature);
    }
    radio[axis.ordinal()] += distance * DEFAULT.region(template).halfWidth(axis);
    return radio;
  }

  static boolean accepts(Template template, Features frame) {
    return DEFAULT.judge(template, frame).verdict() == Verdict.ACCEPT;
  }

  private static Features measured(double[] values, double noisiness, Mode mode) {
    Features frame = Features.of(mode, 25);
    for (Feature feature : Feature.values()) {
      frame = frame.with(feature, values[feature.ordinal()], noisiness * NOISE.of(feature));
    }
    return frame;
  }

  private double[] scatter(double[] values, Spread spread, double scale) {
    double[] moved = values.clone();
    for (Feature feature : Feature.values()) {
      moved[feature.ordinal()] += scale * spread.of(feature) * random.nextGaussian();
    }
    return moved;
  }
}
