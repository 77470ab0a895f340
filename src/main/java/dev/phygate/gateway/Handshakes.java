package dev.phygate.gateway;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The enrolments under way, by ticket. Only a holder of the code can start one. A ticket keeps
 * several, so that replaying a device's earlier Hello does not end its current attempt.
 */
final class Handshakes {
  static final int MAX_ENROLMENTS = 1024;
  static final int MAX_ATTEMPTS_PER_CODE = 16;

  private static final Duration LIFETIME = Duration.ofMinutes(10);

  private final Recent<Long, List<Handshake>> byTicket = new Recent<>(MAX_ENROLMENTS, LIFETIME);

  synchronized List<Handshake> of(long ticket) {
    return Objects.requireNonNullElse(byTicket.get(ticket), List.of());
  }

  synchronized void add(long ticket, Handshake handshake, long nowNanos) {
    byTicket.put(
        ticket, Stream.concat(of(ticket).stream(), Stream.of(handshake)).toList(), nowNanos);
  }

  synchronized void expire(long nowNanos) {
    byTicket.expire(nowNanos);
  }
}
