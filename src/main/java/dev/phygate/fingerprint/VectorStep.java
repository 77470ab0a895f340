package dev.phygate.fingerprint;

import java.util.Arrays;
import java.util.List;

/** The default step 2: a chi-squared test of the whole feature vector. */
final class VectorStep implements StepTwo {
  private final List<Feature> tested;

  /** By the number of features that a template knows. */
  private final double[] radii;

  VectorStep(FingerprintSettings settings) {
    tested = settings.features().stream().sorted().toList();
    radii = new double[tested.size() + 1];
    Arrays.setAll(
        radii, axes -> Math.sqrt(Tails.squaredLimit(Math.max(1, axes), settings.stepTwoRho())));
  }

  @Override
  public double radius(Template template) {
    int axes = 0;
    for (Feature feature : tested) {
      axes += template.knows(feature) ? 1 : 0;
    }
    return radii[axes];
  }

  @Override
  public Offset offset(Region region, Features frame) {
    float[] position = new float[tested.size()];
    float[] variance = new float[tested.size()];
    for (int i = 0; i < position.length; i++) {
      Feature feature = tested.get(i);
      double spread = region.spread(feature);
      position[i] = (float) ((frame.value(feature) - region.centre(feature)) / spread);
      variance[i] = (float) (region.frameVariance(frame, feature) / (spread * spread));
    }
    return new Offset(position, variance);
  }

  @Override
  public double distance(Region region, Template other) {
    double sum = 0;
    for (Feature feature : tested) {
      double offset = (other.centre(feature) - region.centre(feature)) / region.spread(feature);
      sum += other.knows(feature) ? offset * offset : 0;
    }
    return Math.sqrt(sum) / region.radius();
  }

  @Override
  public Outcome test(Region region, Features frame, SamplePool earlier) {
    Offset offset = offset(region, frame);
    if (offset.length() <= region.radius()) {
      return new Outcome(Verdict.ACCEPT, MATCH, earlier);
    }
    if (noiseExplains(region, frame)) {
      return new Outcome(Verdict.INCONCLUSIVE, NOISY_MISS, earlier);
    }
    Feature worst = tested.get(offset.farthestAxis());
    return new Outcome(
        Verdict.REJECT,
        "not the enrolled radio: the " + Spread.label(worst) + " differs most",
        earlier);
  }

  private boolean noiseExplains(Region region, Features frame) {
    double sum = 0;
    for (Feature feature : tested) {
      double offset =
          (frame.value(feature) - region.centre(feature)) / region.spread(feature, frame);
      sum += offset * offset;
    }
    return sum <= region.radius() * region.radius();
  }
}
