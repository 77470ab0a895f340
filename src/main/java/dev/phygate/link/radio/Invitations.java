package dev.phygate.link.radio;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Sessions that were offered and not yet used. Anyone can replay a hello, so these are kept apart
 * from live sessions, and hellos of one head can crowd out only that head's invitations.
 */
final class Invitations {
  static final int MAX_PER_HEAD = 64;
  static final long LIFETIME_NANOS = TimeUnit.SECONDS.toNanos(10);

  record Invitation(long session, String head, String phy, Handshake handshake, long madeNanos) {}

  private final Map<Long, Invitation> bySession = new LinkedHashMap<>();

  @Nullable Invitation get(long session) {
    return bySession.get(session);
  }

  /** The invitation that this very hello was already given. */
  Optional<Invitation> answering(byte[] hello) {
    return bySession.values().stream()
        .filter(invitation -> Arrays.equals(invitation.handshake().hello(), hello))
        .findAny();
  }

  void add(Invitation invitation) {
    List<Invitation> others =
        bySession.values().stream()
            .filter(other -> other.head().equals(invitation.head()))
            .toList();
    if (others.size() >= MAX_PER_HEAD) {
      remove(others.get(0).session());
    }
    bySession.put(invitation.session(), invitation);
  }

  void remove(long session) {
    bySession.remove(session);
  }

  void expire(long nowNanos) {
    bySession.values().removeIf(invitation -> nowNanos - invitation.madeNanos() > LIFETIME_NANOS);
  }
}
