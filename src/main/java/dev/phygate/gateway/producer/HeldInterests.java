package dev.phygate.gateway.producer;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Interest;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.face.Responder.Reply;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Interests for readings that a device has yet to send. Each waits for its lifetime, and then ends
 * in silence, since a Nack would tell forwarders that the route is bad. Used on the event loop
 * only.
 */
final class HeldInterests {
  static final int MAX_HELD = 5000;
  static final Duration MAX_WAIT = Duration.ofMinutes(1);

  private record Held(Interest interest, Reply reply, long sinceMs) {
    boolean hasExpired(long nowMs) {
      long waitedMs = Math.abs(nowMs - sinceMs);
      return waitedMs > Math.min(interest.lifetime().toMillis(), MAX_WAIT.toMillis());
    }
  }

  private final Clock clock;
  private final Function<Interest, Optional<DataPacket>> lookUp;
  private final WaitingList<Held> waiting = new WaitingList<>();

  /** {@code lookUp} gives the stored reading that answers an Interest, if it may be served. */
  HeldInterests(Clock clock, Function<Interest, Optional<DataPacket>> lookUp) {
    this.clock = clock;
    this.lookUp = lookUp;
  }

  void hold(Interest interest, Reply reply) {
    if (waiting.size() >= MAX_HELD) {
      reply.congested();
      return;
    }
    waiting.add(interest.name(), new Held(interest, reply, clock.millis()));
  }

  /** Answers whoever waits for these new readings, by name or by prefix. */
  void wake(List<DataPacket> published) {
    for (DataPacket reading : published) {
      for (int size = reading.name().size(); size > 0 && waiting.size() > 0; size--) {
        release(reading.name().prefix(size), size == reading.name().size());
      }
    }
  }

  void wakeAll() {
    waiting.names().forEach(name -> release(name, true));
  }

  private void release(Name name, boolean exactToo) {
    waiting.removeIf(name, held -> (exactToo || held.interest.canBePrefix()) && answer(held));
  }

  private boolean answer(Held held) {
    Optional<DataPacket> reading = lookUp.apply(held.interest);
    reading.ifPresent(held.reply::data);
    return reading.isPresent();
  }

  void dropExpired() {
    long nowMs = clock.millis();
    waiting.removeIf(held -> held.hasExpired(nowMs));
  }
}
