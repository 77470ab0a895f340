package dev.phygate.gateway;

import dev.phygate.fingerprint.Authenticator;
import dev.phygate.fingerprint.Features;
import dev.phygate.link.device.DeviceFrame;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The clear frames that each head has heard from a radio that is being enrolled. */
final class Lessons {
  private final int needed;
  private final Map<String, Map<DeviceFrame.Id, Features>> byHead = new TreeMap<>();

  Lessons(int needed) {
    this.needed = needed;
  }

  /** A frame counts once at each head, however often it is repeated. */
  void add(String head, DeviceFrame.Id frame, Features features) {
    Map<DeviceFrame.Id, Features> frames =
        byHead.computeIfAbsent(head, any -> new LinkedHashMap<>());
    if (frames.size() < needed) {
      frames.putIfAbsent(frame, features);
    }
  }

  boolean areEnough() {
    return byHead.values().stream().anyMatch(frames -> frames.size() >= needed);
  }

  /** The frames of each head that heard enough for a template. */
  Map<String, List<Features>> byHead() {
    Map<String, List<Features>> usable = new TreeMap<>();
    byHead.forEach(
        (head, frames) -> {
          if (frames.size() >= Authenticator.MIN_ENROLMENT_FRAMES) {
            usable.put(head, List.copyOf(frames.values()));
          }
        });
    return usable;
  }

  void clear() {
    byHead.clear();
  }
}
