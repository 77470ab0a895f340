package dev.phygate.fingerprint;

/**
 * The paper's step 2, two-sided, on the mean of at least Ns samples of {@code a}. The paper takes a
 * radio's {@code a} for a constant, so the template's variance is added to that of the mean.
 *
 * <p>Neyman-Pearson's known variance is the site's noise allowance. The GLRT takes it from the
 * samples, which a sender can make noisier, so it may only narrow the Neyman-Pearson band.
 */
final class ScalarStep implements StepTwo {
  private final int samples;
  private final boolean glrt;
  private final double radius;
  private final double glrtBoundary;

  ScalarStep(FingerprintSettings settings) {
    samples = settings.samples();
    glrt = settings.test() == FingerprintSettings.Test.GLRT;
    radius = ScalarTests.unknownRivalBoundary(1, settings.stepTwoRho());
    glrtBoundary = ScalarTests.glrtBoundary(samples, settings.stepTwoRho());
  }

  @Override
  public double radius(Template template) {
    return radius;
  }

  @Override
  public Offset offset(Region region, Features frame) {
    double spread = region.spreadOfA();
    double scale = region.slopeOfA() / spread;
    return new Offset(
        new float[] {(float) ((frame.a() - region.a()) / spread)},
        new float[] {(float) (region.frameVariance(frame, Feature.IMAGE_RE) * scale * scale)});
  }

  @Override
  public double distance(Region region, Template other) {
    return Math.abs(other.a() - region.a()) / region.spreadOfA() / radius;
  }

  @Override
  public Outcome test(Region region, Features frame, SamplePool earlier) {
    SamplePool pool = SamplePool.of(frame, region.a()).toppedUp(earlier, samples);
    if (pool.count() < samples) {
      return new Outcome(
          Verdict.INCONCLUSIVE,
          "the test needs " + samples + " samples, and has " + pool.count(),
          pool);
    }
    double miss = Math.abs(pool.mean());
    if (glrt ? !passesGlrt(region, pool) : miss > radius * region.spreadOfA(frame)) {
      return new Outcome(Verdict.REJECT, "not the enrolled radio: the IQ imbalance differs", pool);
    }
    return miss <= radius * region.spreadOfA()
        ? new Outcome(Verdict.ACCEPT, MATCH, pool)
        : new Outcome(Verdict.INCONCLUSIVE, NOISY_MISS, pool);
  }

  private boolean passesGlrt(Region region, SamplePool pool) {
    double slope = region.slopeOfA();
    double hardware = slope * slope * region.hardwareVariance(Feature.IMAGE_RE);
    double variance = pool.variance() + pool.count() * hardware;
    return ScalarTests.glrtStatistic(pool.count(), pool.mean(), variance) <= glrtBoundary;
  }
}
