package dev.phygate.gateway;

import dev.phygate.link.device.DeviceFrame;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Brings together the copies of a frame that several heads heard, so that it gets one decision. A
 * frame waits only while a head that its device is enrolled at has not reported it.
 */
final class Gatherer {
  static final int MAX_FRAMES = 4096;

  private final Recent<DeviceFrame.Id, List<Heard>> waiting;
  private final Function<Claim, Set<String>> expectedHeads;

  Gatherer(Duration wait, Function<Claim, Set<String>> expectedHeads) {
    this.waiting = new Recent<>(MAX_FRAMES, wait);
    this.expectedHeads = expectedHeads;
  }

  /** Takes in copies, and returns the frames that are ready: each as its copies, oldest first. */
  List<List<Heard>> gather(List<Heard> arrivals, long nowNanos) {
    List<List<Heard>> ready = new ArrayList<>();
    for (Heard heard : arrivals) {
      DeviceFrame.Id id = heard.claim().id();
      List<Heard> earlier = waiting.get(id);
      List<Heard> copies = earlier == null ? new ArrayList<>() : earlier;
      copies.add(heard);
      if (isComplete(copies)) {
        waiting.remove(id);
        ready.add(copies);
      } else if (earlier == null) {
        Optional.ofNullable(waiting.put(id, copies, nowNanos)).ifPresent(ready::add);
      }
    }
    ready.addAll(0, waiting.expire(nowNanos));
    return ready;
  }

  boolean isWaiting() {
    return waiting.size() > 0;
  }

  private boolean isComplete(List<Heard> copies) {
    return expectedHeads.apply(copies.get(0).claim()).stream()
        .allMatch(head -> copies.stream().anyMatch(copy -> copy.head().equals(head)));
  }
}
