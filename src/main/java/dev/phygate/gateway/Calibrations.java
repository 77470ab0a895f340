package dev.phygate.gateway;

import dev.phygate.fingerprint.Features;
import dev.phygate.fingerprint.ReceiverCalibration;
import dev.phygate.store.HeadTable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Each head's own IQ imbalance. It is learnt only from frames that passed with a good MAC and from
 * enrolments, so a stranger's signal cannot move it. For one thread.
 */
final class Calibrations {
  private final HeadTable heads;
  private final Map<String, ReceiverCalibration> current = new HashMap<>();
  private final Set<String> unsaved = new HashSet<>();

  Calibrations(HeadTable heads) {
    this.heads = heads;
  }

  Features apply(String head, Features features) {
    return features.calibrated(of(head));
  }

  void learn(String head, Features uncalibrated) {
    current.put(head, of(head).learn(uncalibrated));
    unsaved.add(head);
  }

  void save() {
    unsaved.forEach(head -> heads.setCalibration(head, of(head)));
    unsaved.clear();
  }

  /** Reads the store again, where a command may have calibrated a head from recordings. */
  void reload() {
    current.keySet().retainAll(unsaved);
  }

  private ReceiverCalibration of(String head) {
    return current.computeIfAbsent(head, heads::calibration);
  }
}
