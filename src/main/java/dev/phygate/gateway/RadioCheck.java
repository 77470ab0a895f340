package dev.phygate.gateway;

import dev.phygate.fingerprint.Evidence;
import dev.phygate.fingerprint.Feature;
import dev.phygate.fingerprint.Features;
import dev.phygate.fingerprint.Judgement;
import dev.phygate.fingerprint.Sighting;
import dev.phygate.fingerprint.Template;
import dev.phygate.fingerprint.Verdict;
import dev.phygate.store.AuditEntry.Measurement;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The fingerprint stage: judges a frame, raises alarms, and lets templates follow their radios. */
final class RadioCheck {
  // An owner's frame just misses the region once in 1/rho frames. That alone is no alarm.
  private static final double ALARMING_DISTANCE = 1.5;
  private static final int ALARMING_REJECTIONS = 3;

  private final Parts parts;

  RadioCheck(Parts parts) {
    this.parts = parts;
  }

  /** Passes only an accept, or in shadow mode any verdict. */
  void keyed(Turn turn, KnownDevice device, DeviceState state, boolean shadow) throws Refusal {
    Instant now = parts.environment().clock().instant();
    Map<String, Sighting> sightings = sightings(turn, device);
    Judgement judgement = judge(turn, sightings, state.evidence, now);
    boolean weighed = !judgement.evidence().equals(state.evidence);
    state.evidence = judgement.evidence();
    if (judgement.verdict() == Verdict.ACCEPT) {
      state.rejectionsInARow = 0;
      learn(turn, device, sightings, judgement, now);
      return;
    }
    if (judgement.verdict() == Verdict.REJECT) {
      suspect(device, state, judgement);
    }
    if (shadow) {
      parts.metrics().shadowed(judgement.verdict());
      turn.detail = " (shadow mode: " + judgement.reason() + ")";
      return;
    }
    if (weighed || judgement.verdict() == Verdict.REJECT) {
      state.doubt(turn.claim.id());
    }
    throw refusal(judgement);
  }

  /** Anyone can send with a passive device's address, so its frames leave no trace in its state. */
  void passive(Turn turn, KnownDevice device) throws Refusal {
    Judgement judgement = judge(turn, sightings(turn, device), Evidence.NONE, Instant.EPOCH);
    if (judgement.verdict() != Verdict.ACCEPT) {
      throw refusal(judgement);
    }
  }

  private Map<String, Sighting> sightings(Turn turn, KnownDevice device) {
    Map<String, Template> templates = parts.templates().of(device.id());
    Map<String, Sighting> byHead = new LinkedHashMap<>();
    for (Heard copy : turn.copies) {
      Template template = templates.get(copy.head());
      if (template != null) {
        Features features = parts.calibrations().apply(copy.head(), copy.features());
        byHead.putIfAbsent(copy.head(), new Sighting(template, features));
      }
    }
    return byHead;
  }

  private Judgement judge(
      Turn turn, Map<String, Sighting> sightings, Evidence evidence, Instant now) {
    if (sightings.isEmpty()) {
      String reason = "the device is not enrolled at the radio head that heard it";
      return new Judgement(Verdict.INCONCLUSIVE, reason, 0, evidence, false);
    }
    List<Sighting> all = List.copyOf(sightings.values());
    Judgement judgement = parts.authenticator().judge(all, evidence, now);
    Features seen = all.get(0).features();
    turn.measurement =
        new Measurement(
            judgement.verdict(),
            seen.value(Feature.IMAGE_RE),
            seen.value(Feature.IMAGE_IM),
            seen.value(Feature.CFO_HZ),
            seen.snrDb());
    return judgement;
  }

  private void suspect(KnownDevice device, DeviceState state, Judgement judgement) {
    state.rejectionsInARow++;
    if (judgement.distance() >= ALARMING_DISTANCE
        || state.rejectionsInARow >= ALARMING_REJECTIONS) {
      String detail =
          "a good MAC came from the wrong radio, so its key may be stolen: " + judgement.reason();
      parts.journal().alarm("stolen_key", device.name(), detail);
    }
  }

  private void learn(
      Turn turn,
      KnownDevice device,
      Map<String, Sighting> sightings,
      Judgement judgement,
      Instant now) {
    if (judgement.typical()) {
      Set<String> judged = new HashSet<>(sightings.keySet());
      for (Heard copy : turn.copies) {
        if (judged.remove(copy.head())) {
          parts.calibrations().learn(copy.head(), copy.features());
        }
      }
    }
    sightings.forEach(
        (head, sighting) -> {
          Template moved = parts.authenticator().learn(sighting, judgement, now);
          if (moved.equals(sighting.template())) {
            return;
          }
          parts.templates().put(device.id(), head, moved);
          if (parts.authenticator().driftUsed(moved) >= 1) {
            String detail =
                "its fingerprint at " + head + " has drifted as far as it may: enrol it again";
            parts.journal().alarm("drift_limit", device.name(), detail);
          }
        });
  }

  private static Refusal refusal(Judgement judgement) {
    boolean wrong = judgement.verdict() == Verdict.REJECT;
    return new Refusal(wrong ? Outcome.WRONG_RADIO : Outcome.INCONCLUSIVE, judgement.reason());
  }
}
