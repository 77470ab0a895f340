package dev.phygate.gateway.producer;

import dev.phygate.gateway.pki.Keyring;
import dev.phygate.ndn.Component;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.FeedPage;
import dev.phygate.ndn.Interest;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.ReadingSource;
import dev.phygate.ndn.face.Responder.Reply;
import dev.phygate.ndn.timeline.TimelinePage;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Feed and timeline pages, and the Interests that wait for the next reading. Used on the event loop
 * only.
 */
final class Feeds {
  static final int MAX_WAITING = 2000;

  private static final Duration MAX_WAIT = Duration.ofSeconds(30);

  /** The keyword says which of the two kinds of page is wanted. */
  private record Request(Name prefix, Component keyword, long after) {}

  private record Waiter(Request request, Reply reply, long deadlineNanos) {}

  private final ReadingSource readings;
  private final Keyring keyring;
  private final WaitingList<Waiter> waiting = new WaitingList<>();

  Feeds(ReadingSource readings, Keyring keyring) {
    this.readings = readings;
    this.keyring = keyring;
  }

  /** Whether a name is that of a page, or of the page that comes next, from index {@code at} on. */
  static boolean isRequest(Name name, int at) {
    return (at == name.size() - 2 || at == name.size() - 3)
        && (name.get(at).equals(FeedPage.KEYWORD) || name.get(at).equals(TimelinePage.KEYWORD))
        && name.get(at + 1).isNumber(Component.SEQUENCE)
        && name.get(-1).isNumber(Component.SEQUENCE);
  }

  /** Answers an Interest whose name {@link #isRequest}, now or when the next reading comes. */
  void respond(Interest interest, int at, Reply reply) {
    Name name = interest.name();
    Request request = new Request(name.prefix(at), name.get(at), name.get(at + 1).number());
    if (at == name.size() - 3) {
      page(request, name.get(-1).number())
          .filter(interest::isSatisfiedBy)
          .ifPresentOrElse(reply::data, reply::nack);
    } else if (interest.canBePrefix()) {
      answerOrHold(request, interest.lifetime(), reply);
    } else {
      reply.nack();
    }
  }

  private void answerOrHold(Request request, Duration lifetime, Reply reply) {
    Optional<DataPacket> page = page(request, Long.MAX_VALUE);
    if (page.isPresent()) {
      reply.data(page.get());
    } else if (waiting.size() >= MAX_WAITING) {
      reply.nack();
    } else {
      Duration wait = lifetime.compareTo(MAX_WAIT) < 0 ? lifetime : MAX_WAIT;
      waiting.add(request.prefix, new Waiter(request, reply, System.nanoTime() + wait.toNanos()));
    }
  }

  /** Answers whoever waits on a prefix of these new readings. */
  void wake(List<DataPacket> published) {
    Set<Name> prefixes = new HashSet<>();
    for (DataPacket reading : published) {
      for (int size = reading.name().size(); size > 0 && waiting.size() > 0; size--) {
        prefixes.add(reading.name().prefix(size));
      }
    }
    prefixes.forEach(this::release);
  }

  void wakeAll() {
    waiting.names().forEach(this::release);
  }

  void dropExpired() {
    long now = System.nanoTime();
    waiting.removeIf(waiter -> now - waiter.deadlineNanos > 0);
  }

  private void release(Name prefix) {
    if (!waiting.waitsOn(prefix)) {
      return;
    }
    // One query serves all who wait for a position that is far off, so they cost nothing each.
    long newest = readings.latest(prefix).map(ReadingSource.Entry::position).orElse(0L);
    Map<Request, Optional<DataPacket>> pages = new HashMap<>();
    waiting.removeIf(prefix, waiter -> waiter.request.after < newest && answer(waiter, pages));
  }

  /** Those who ask for the same page share it, so that it is signed only once. */
  private boolean answer(Waiter waiter, Map<Request, Optional<DataPacket>> pages) {
    Optional<DataPacket> page =
        pages.computeIfAbsent(waiter.request, request -> page(request, Long.MAX_VALUE));
    page.ifPresent(waiter.reply::data);
    return page.isPresent();
  }

  private Optional<DataPacket> page(Request request, long last) {
    Name prefix = request.prefix;
    List<ReadingSource.Entry> entries =
        readings.after(prefix, request.after, FeedPage.MAX_ENTRIES).stream()
            .filter(entry -> entry.position() <= last)
            .toList();
    if (entries.isEmpty()) {
      return Optional.empty();
    }
    if (request.keyword.equals(FeedPage.KEYWORD)) {
      return Optional.of(
          keyring.ownerOf(prefix).sign(FeedPage.encode(prefix, request.after, entries)));
    }
    List<TimelinePage.Row> rows = entries.stream().map(this::timed).toList();
    return Optional.of(keyring.gateway().sign(TimelinePage.encode(prefix, request.after, rows)));
  }

  private TimelinePage.Row timed(ReadingSource.Entry entry) {
    return new TimelinePage.Row(entry.position(), entry.name(), readings.timeAt(entry.position()));
  }
}
