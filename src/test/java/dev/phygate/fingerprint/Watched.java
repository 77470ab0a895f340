package dev.phygate.fingerprint;

import java.time.Instant;
import java.util.List;

/** One device's template and evidence, kept the way a gateway keeps them. */
final class Watched {
  Template template;
  Evidence evidence = Evidence.NONE;
  Instant now = Instant.parse("2027-01-01T00:00:00Z");

  private final long stepSeconds;

  Watched(Template template, long stepSeconds) {
    this.template = template;
    this.stepSeconds = stepSeconds;
  }

  boolean accepts(Features frame) {
    now = now.plusSeconds(stepSeconds);
    Sighting sighting = new Sighting(template, frame);
    Judgement judgement = Frames.DEFAULT.judge(List.of(sighting), evidence, now);
    evidence = judgement.evidence();
    template = Frames.DEFAULT.learn(sighting, judgement, now);
    return judgement.verdict() == Verdict.ACCEPT;
  }
}
