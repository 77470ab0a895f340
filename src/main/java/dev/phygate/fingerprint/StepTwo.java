package dev.phygate.fingerprint;

/** The test that a frame meets once it has passed step 1. */
sealed interface StepTwo permits VectorStep, ScalarStep {
  String MATCH = "matches the enrolled radio";
  String NOISY_MISS = "outside the acceptance region, by no more than a weak signal could explain";

  /** A verdict on one frame, and the samples to carry to the next. */
  record Outcome(Verdict verdict, String reason, SamplePool samples) {}

  /** The edge of the acceptance region, in spreads. */
  double radius(Template template);

  Offset offset(Region region, Features frame);

  /** The distance of another template's centre; 1 is the edge of the region. */
  double distance(Region region, Template other);

  Outcome test(Region region, Features frame, SamplePool earlier);
}
