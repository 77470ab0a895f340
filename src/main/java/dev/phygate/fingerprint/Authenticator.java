package dev.phygate.fingerprint;

import dev.phygate.fingerprint.quantizer.Bin;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Enrols radios and judges their frames by the two-step test. Immutable and free of I/O: the caller
 * keeps each device's {@link Template}s and {@link Evidence}, and passes the time in.
 */
public final class Authenticator {
  /** The fewest clear frames that {@link #enrol} takes. */
  public static final int MIN_ENROLMENT_FRAMES = Enrolment.MIN_FRAMES;

  private static final String FADED =
      "the frame does not show its carrier leakage: too short, or faded at the channel's centre";
  private static final String TOO_WEAK = "too weak or too short to tell one radio from another";

  private final FingerprintSettings settings;
  private final BinTest stepOne;
  private final StepTwo stepTwo;
  private final Drift drift;
  private final Comparator<Sighting> clearestFirst =
      Comparator.comparing((Sighting sighting) -> !decisive(sighting))
          .thenComparingDouble(sighting -> sighting.features().deviation(Feature.IMAGE_RE));

  public Authenticator(FingerprintSettings settings) {
    this.settings = settings;
    this.stepOne = new BinTest(settings);
    this.stepTwo =
        settings.test() == FingerprintSettings.Test.VECTOR
            ? new VectorStep(settings)
            : new ScalarStep(settings);
    this.drift = new Drift(settings);
  }

  /** Whether a frame is measured finely enough to be enrolled. */
  public boolean isClear(Features frame) {
    return Quality.clear(frame, settings);
  }

  /** Makes the template of one radio at one head, from the frames of each power-up or recording. */
  public Template enrol(List<List<Features>> powerUps) throws EnrolmentException {
    return new Enrolment(settings).of(powerUps);
  }

  /** Judges one frame on its own. */
  public Judgement judge(Template template, Features frame) {
    return judge(List.of(new Sighting(template, frame)));
  }

  /** Judges one frame on its own, as one or more heads heard it. */
  public Judgement judge(List<Sighting> sightings) {
    return judge(sightings, Evidence.NONE, Instant.EPOCH);
  }

  /**
   * Judges one frame together with the device's recent ones. Pass each distinct frame once, and
   * only if its MAC is good. The clearest sighting decides and any other can veto, so more heads
   * are never more chances.
   */
  public Judgement judge(List<Sighting> sightings, Evidence evidence, Instant now) {
    Sighting clearest = clearest(sightings);
    Features frame = clearest.features();
    Region region = region(clearest.template());
    Offset offset = stepTwo.offset(region, frame);
    double distance = offset.length() / region.radius();
    if (!Quality.decisive(frame, region, settings)) {
      String reason = isClear(frame) ? FADED : TOO_WEAK;
      return new Judgement(Verdict.INCONCLUSIVE, reason, distance, evidence, false);
    }
    StepTwo.Outcome alone = bothSteps(clearest, evidence.samples());
    if (alone.verdict() == Verdict.ACCEPT && vetoed(sightings, clearest)) {
      String reason = "not the enrolled radio, as another radio head heard it";
      alone = new StepTwo.Outcome(Verdict.REJECT, reason, evidence.samples());
    }
    boolean passes = alone.verdict() == Verdict.ACCEPT;
    Evidence.Weighed weighed = evidence.weigh(offset, passes, region.radius(), now);
    Evidence after = weighed.evidence().with(alone.samples());
    if (!passes) {
      return new Judgement(alone.verdict(), alone.reason(), distance, after, false);
    }
    Evidence.Finding finding = weighed.finding();
    return new Judgement(
        finding.verdict(), finding.reason(), distance, after, finding == Evidence.Finding.TYPICAL);
  }

  /**
   * Lets a template follow its radio, given a sighting of a frame with a good MAC and that frame's
   * judgement.
   *
   * @return the very same template if there is nothing new to store, as for all but one frame a
   *     minute
   */
  public Template learn(Sighting sighting, Judgement judgement, Instant now) {
    Template template = sighting.template();
    Features frame = sighting.features();
    if (!judgement.typical() || !drift.due(template, now)) {
      return template;
    }
    Region region = region(template);
    boolean fit =
        Quality.decisive(frame, region, settings)
            && stepTwo.offset(region, frame).length() <= region.radius();
    return fit ? drift.follow(template, frame, now) : template;
  }

  /** How much of its allowed drift a template has used. From 1 on it needs a new enrolment. */
  public double driftUsed(Template template) {
    return drift.used(template);
  }

  public Region region(Template template) {
    return new Region(template, settings, stepTwo.radius(template));
  }

  /** How far apart two templates of one head are; at 1, one's centre is on the other's edge. */
  public double separation(Template one, Template other) {
    return Math.min(stepTwo.distance(region(one), other), stepTwo.distance(region(other), one));
  }

  /** Whether a typical frame of either radio would pass as the other's. */
  public boolean confusable(Template one, Template other) {
    return separation(one, other) <= 1;
  }

  /** The bin that a template was enrolled in, cut at its sub-boundaries. */
  public Bin bin(Template template) {
    return stepOne.bin(template);
  }

  /**
   * Puts the sub-boundary between two radios that share a bin into the first one's template.
   *
   * @return the very same template if they share none, or if a nearer neighbour lies between
   */
  public Template separate(Template own, Template neighbour) {
    return stepOne.separate(own, neighbour);
  }

  /** The entropy of step 1, once its bins are divided at these templates' sub-boundaries. */
  public double entropyBits(List<Template> enrolled) {
    return stepOne.entropyBits(enrolled);
  }

  private Sighting clearest(List<Sighting> sightings) {
    if (sightings.isEmpty()) {
      throw new IllegalArgumentException("a frame needs at least one sighting to be judged");
    }
    return sightings.size() == 1 ? sightings.get(0) : Collections.min(sightings, clearestFirst);
  }

  private boolean decisive(Sighting sighting) {
    return Quality.decisive(sighting.features(), region(sighting.template()), settings);
  }

  private boolean vetoed(List<Sighting> sightings, Sighting clearest) {
    return sightings.size() > 1
        && sightings.stream()
            .filter(other -> !other.equals(clearest) && isClear(other.features()))
            .anyMatch(other -> bothSteps(other, SamplePool.EMPTY).verdict() == Verdict.REJECT);
  }

  private StepTwo.Outcome bothSteps(Sighting sighting, SamplePool earlier) {
    Template template = sighting.template();
    Features frame = sighting.features();
    Region region = region(template);
    if (stepOne.passes(template, frame.a(), region.spreadOfA())) {
      return stepTwo.test(region, frame, earlier);
    }
    if (!stepOne.passes(template, frame.a(), region.spreadOfA(frame))) {
      String reason = "not the enrolled radio: the IQ imbalance is outside the registered bin";
      return new StepTwo.Outcome(Verdict.REJECT, reason, earlier);
    }
    StepTwo.Outcome second = stepTwo.test(region, frame, earlier);
    return second.verdict() == Verdict.REJECT
        ? new StepTwo.Outcome(Verdict.REJECT, second.reason(), earlier)
        : new StepTwo.Outcome(Verdict.INCONCLUSIVE, StepTwo.NOISY_MISS, earlier);
  }
}
