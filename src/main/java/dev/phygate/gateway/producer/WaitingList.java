package dev.phygate.gateway.producer;

import dev.phygate.ndn.Name;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Predicate;

/** Requests that wait for a reading, kept by the name that they wait on. Not thread-safe. */
final class WaitingList<T> {
  private final Map<Name, Queue<T>> byName = new HashMap<>();
  private int size;

  int size() {
    return size;
  }

  boolean waitsOn(Name name) {
    return byName.containsKey(name);
  }

  /** A copy, so the list may be changed while going through it. */
  List<Name> names() {
    return List.copyOf(byName.keySet());
  }

  void add(Name name, T request) {
    byName.computeIfAbsent(name, unused -> new ArrayDeque<>()).add(request);
    size++;
  }

  /** Goes through those that wait on this name, oldest first, and removes each that is done. */
  void removeIf(Name name, Predicate<T> isDone) {
    Queue<T> waiting = byName.get(name);
    if (waiting == null) {
      return;
    }
    // Each is removed at once, so that a fault in a later one cannot have it answered twice.
    for (Iterator<T> each = waiting.iterator(); each.hasNext(); ) {
      if (isDone.test(each.next())) {
        each.remove();
        size--;
      }
    }
    if (waiting.isEmpty()) {
      byName.remove(name);
    }
  }

  void removeIf(Predicate<T> isDone) {
    names().forEach(name -> removeIf(name, isDone));
  }
}
