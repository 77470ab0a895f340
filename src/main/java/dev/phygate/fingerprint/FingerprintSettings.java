package dev.phygate.fingerprint;

import dev.phygate.fingerprint.quantizer.Imbalance;
import dev.phygate.fingerprint.quantizer.Quantizer;
import java.util.EnumSet;
import java.util.Set;

/**
 * A site's choices for the fingerprint test. Templates hold only measurements, so each of these can
 * change without enrolling again. docs/method.md gives the reasoning behind the defaults.
 *
 * @param rho the share of an owner's frames that the two steps together may refuse
 * @param features what the vector test compares
 * @param samples Ns: how many samples of {@code a} the scalar tests wait for
 * @param wander how far one radio moves between power-ups, at least; enrolment may show more
 * @param noise the estimation noise that the acceptance region allows for. A frame whose image has
 *     more than {@link #NOISE_CEILING} times this is inconclusive.
 * @param driftPerHour how fast a template may follow its radio, in wanders an hour
 * @param driftLimit how far it may go from enrolment, in wanders; 0 turns learning off
 */
public record FingerprintSettings(
    double rho,
    Test test,
    Set<Feature> features,
    int samples,
    Quantizer.Kind quantizer,
    int levels,
    Imbalance range,
    Spread wander,
    Spread noise,
    double driftPerHour,
    double driftLimit) {

  public static final double NOISE_CEILING = 2;

  private static final double MIN_RHO = 1e-6;
  private static final double MAX_RHO = 0.5;
  private static final int MAX_SAMPLES = 100_000;
  private static final double MAX_DRIFT = 100;

  public static final FingerprintSettings DEFAULTS =
      new FingerprintSettings(
          0.01,
          Test.VECTOR,
          EnumSet.allOf(Feature.class),
          512,
          Quantizer.Kind.MEB,
          2000,
          Imbalance.PAPER,
          new Spread(0.002, 1200, 0.005),
          new Spread(0.0015, 300, 0.003),
          1.5,
          6);

  /** The test of step 2. */
  public enum Test {
    /** Every chosen feature at once. */
    VECTOR,
    /** The paper's, on {@code a} alone with its variance known; two-sided. */
    NEYMAN_PEARSON,
    /** The paper's, on {@code a} alone with its variance taken from the samples. */
    GLRT
  }

  public FingerprintSettings {
    features = Set.copyOf(features);
    require(rho >= MIN_RHO && rho <= MAX_RHO, "rho must be from 0.000001 to 0.5, not " + rho);
    require(!features.isEmpty(), "the fingerprint needs at least one feature");
    require(
        samples >= 2 && samples <= MAX_SAMPLES,
        "samples must be from 2 to " + MAX_SAMPLES + ", not " + samples);
    Quantizer.requireLevels(levels);
    require(
        noise.image() > 0 && noise.cfoHz() > 0 && noise.leakage() > 0,
        "every noise allowance must be above 0");
    require(
        driftPerHour >= 0 && driftPerHour <= MAX_DRIFT,
        "the drift an hour must be from 0 to 100 wanders, not " + driftPerHour);
    require(
        driftLimit >= 0 && driftLimit <= MAX_DRIFT,
        "the drift limit must be from 0 to 100 wanders, not " + driftLimit);
  }

  public FingerprintSettings withRho(double rho) {
    return new FingerprintSettings(
        rho,
        test,
        features,
        samples,
        quantizer,
        levels,
        range,
        wander,
        noise,
        driftPerHour,
        driftLimit);
  }

  public FingerprintSettings withTest(Test test, int samples) {
    return new FingerprintSettings(
        rho,
        test,
        features,
        samples,
        quantizer,
        levels,
        range,
        wander,
        noise,
        driftPerHour,
        driftLimit);
  }

  public FingerprintSettings withFeatures(Set<Feature> features) {
    return new FingerprintSettings(
        rho,
        test,
        features,
        samples,
        quantizer,
        levels,
        range,
        wander,
        noise,
        driftPerHour,
        driftLimit);
  }

  public FingerprintSettings withSpreads(Spread wander, Spread noise) {
    return new FingerprintSettings(
        rho,
        test,
        features,
        samples,
        quantizer,
        levels,
        range,
        wander,
        noise,
        driftPerHour,
        driftLimit);
  }

  /** How many samples of {@code a} to ask the estimator for; the vector test needs none. */
  public int samplesWanted() {
    return test == Test.VECTOR ? 0 : samples;
  }

  /** Step 1's part of rho. It is small because step 2 sees all that step 1 sees, and more. */
  double stepOneRho() {
    return rho / 10;
  }

  double stepTwoRho() {
    return rho - stepOneRho();
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
