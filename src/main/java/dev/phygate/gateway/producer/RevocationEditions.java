package dev.phygate.gateway.producer;

import dev.phygate.gateway.pki.Keyring;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Interest;
import dev.phygate.trust.RevocationList;
import dev.phygate.trust.RevocationList.Entry;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The signed revocation list, dated anew on demand so that an old copy cannot pass for it. */
final class RevocationEditions {
  private static final long REISSUE_AFTER_MS = 10_000;

  private final Keyring keyring;
  private final Clock clock;
  private List<DataPacket> current = List.of();

  /** Kept for consumers who are part of the way through its segments. */
  private List<DataPacket> previous = List.of();

  private long issuedMs;
  private int entryCount = -1;

  RevocationEditions(Keyring keyring, Clock clock) {
    this.keyring = keyring;
    this.clock = clock;
  }

  Optional<DataPacket> find(Interest interest) {
    keyring.refresh();
    long now = clock.millis();
    boolean recent = Math.abs(now - issuedMs) < REISSUE_AFTER_MS;
    if (!recent || entryCount != keyring.revokedCount()) {
      List<Entry> entries = keyring.revokedKeys();
      issuedMs = recent ? Math.max(now, issuedMs + 1) : now;
      entryCount = entries.size();
      previous = current;
      current = RevocationList.sign(keyring.gateway(), issuedMs, entries);
    }
    return Stream.concat(current.stream(), previous.stream())
        .filter(interest::isSatisfiedBy)
        .findFirst();
  }
}
