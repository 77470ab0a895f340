package dev.phygate.gateway.producer;

import dev.phygate.gateway.pki.Keyring;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.FeedPage;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.ReadingSource;
import dev.phygate.ndn.face.Responder.Reply;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Feed pages, and the Interests that wait for the next reading. Used on the event loop only. */
final class Feeds {
  static final int MAX_WAITING = 2000;

  private static final Duration MAX_WAIT = Duration.ofSeconds(30);

  private record Waiter(long after, Reply reply, long deadlineNanos) {}

  private final ReadingSource readings;
  private final Keyring keyring;
  private final Map<Name, List<Waiter>> waiting = new HashMap<>();
  private int waitingCount;

  Feeds(ReadingSource readings, Keyring keyring) {
    this.readings = readings;
    this.keyring = keyring;
  }

  void ask(Name prefix, long after, Duration lifetime, Reply reply) {
    Optional<DataPacket> page = page(prefix, after);
    if (page.isPresent()) {
      reply.data(page.get());
    } else if (waitingCount >= MAX_WAITING) {
      reply.nack();
    } else {
      Duration wait = lifetime.compareTo(MAX_WAIT) < 0 ? lifetime : MAX_WAIT;
      hold(prefix, new Waiter(after, reply, System.nanoTime() + wait.toNanos()));
    }
  }

  /** Answers whoever waits on a prefix of these new readings. */
  void wake(List<DataPacket> published) {
    Set<Name> prefixes = new HashSet<>();
    for (DataPacket reading : published) {
      for (int size = reading.name().size(); size > 0 && waitingCount > 0; size--) {
        prefixes.add(reading.name().prefix(size));
      }
    }
    prefixes.forEach(this::release);
  }

  void wakeAll() {
    List.copyOf(waiting.keySet()).forEach(this::release);
  }

  void dropExpired() {
    long now = System.nanoTime();
    waiting.values().forEach(waiters -> waiters.removeIf(each -> now - each.deadlineNanos > 0));
    waiting.values().removeIf(List::isEmpty);
    waitingCount = waiting.values().stream().mapToInt(List::size).sum();
  }

  private void release(Name prefix) {
    List<Waiter> all = waiting.get(prefix);
    if (all == null) {
      return;
    }
    // One query serves all who wait for a position that is far off, so they cost nothing each.
    long newest = readings.latest(prefix).map(ReadingSource.Entry::position).orElse(0L);
    List<Waiter> waiters = all.stream().filter(waiter -> waiter.after < newest).toList();
    all.removeIf(waiter -> waiter.after < newest);
    waitingCount -= waiters.size();
    Map<Long, Optional<DataPacket>> pages = new HashMap<>();
    for (Waiter waiter : waiters) {
      pages
          .computeIfAbsent(waiter.after, after -> page(prefix, after))
          .ifPresentOrElse(waiter.reply::data, () -> hold(prefix, waiter));
    }
  }

  private void hold(Name prefix, Waiter waiter) {
    waiting.computeIfAbsent(prefix, unused -> new ArrayList<>()).add(waiter);
    waitingCount++;
  }

  private Optional<DataPacket> page(Name prefix, long after) {
    List<ReadingSource.Entry> entries = readings.after(prefix, after, FeedPage.MAX_ENTRIES);
    return entries.isEmpty()
        ? Optional.empty()
        : Optional.of(keyring.ownerOf(prefix).sign(FeedPage.encode(prefix, after, entries)));
  }
}
