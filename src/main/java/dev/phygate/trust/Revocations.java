package dev.phygate.trust;

import dev.phygate.ndn.Component;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Fetcher;
import dev.phygate.ndn.Interest;
import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.Name;
import dev.phygate.trust.RevocationList.Entry;
import dev.phygate.trust.TrustException.Fault;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What a consumer knows of gateways' revocation lists. It fails safe: without a complete and recent
 * list no key is good. A replayed list can hide a revocation for at most {@link #MAX_AGE}, and not
 * at all from a consumer that has seen it, since entries are never forgotten.
 */
final class Revocations {
  /** Also how far the gateway's clock and the consumer's may differ. */
  private static final Duration MAX_AGE = Duration.ofMinutes(5);

  private static final Duration RECHECK_AFTER = Duration.ofSeconds(1);

  /** Verifies the chain of one segment. */
  interface SegmentVerifier {
    void verify(DataPacket segment) throws IOException;
  }

  private static final class Known {
    final Set<Entry> revoked = new HashSet<>();
    Name edition = Name.ROOT;
    Instant checked = Instant.MIN;
  }

  private final Fetcher fetcher;
  private final Clock clock;
  private final SegmentVerifier verifier;
  private final Map<Name, Known> byGateway = new HashMap<>();

  Revocations(Fetcher fetcher, Clock clock, SegmentVerifier verifier) {
    this.fetcher = fetcher;
    this.clock = clock;
    this.verifier = verifier;
  }

  void check(Certificate certificate, Name gateway) throws IOException {
    Known known = Objects.requireNonNullElseGet(byGateway.get(gateway), Known::new);
    Entry entry = Entry.ofDigest(certificate.key().digest());
    if (!known.revoked.contains(entry) && !isWithin(RECHECK_AFTER, known.checked)) {
      Name list = gateway.append(RevocationList.KEYWORD);
      try {
        update(known, list);
        byGateway.put(gateway, known); // Not before: any device could invent gateways.
      } catch (TrustException | MalformedPacketException e) {
        throw new TrustException(
            Fault.REVOCATION_UNKNOWN,
            list,
            "cannot show that " + certificate.keyName() + " is not revoked: " + e.getMessage());
      }
    }
    if (known.revoked.contains(entry)) {
      throw new TrustException(Fault.REVOKED, certificate.keyName(), "is revoked");
    }
  }

  private void update(Known known, Name list) throws IOException {
    DataPacket any = verified(Interest.freshUnder(list));
    Name edition = any.name().prefix(-1);
    Component last = any.metaInfo().finalBlock();
    if (edition.size() != list.size() + 1
        || !edition.get(-1).isNumber(Component.VERSION)
        || last == null
        || !last.isNumber(Component.SEGMENT)
        || last.number() >= RevocationList.MAX_SEGMENTS) {
      throw new MalformedPacketException(any.name() + " is not a revocation list");
    }
    Instant issued = Instant.ofEpochMilli(edition.get(-1).number());
    if (!isWithin(MAX_AGE, issued)) {
      throw new MalformedPacketException(
          "the list is dated " + issued + ", so it is replayed or a clock is wrong");
    }
    if (!edition.equals(known.edition)) {
      for (long segment = 0; segment <= last.number(); segment++) {
        Name name = edition.append(Component.segment(segment));
        DataPacket data = name.equals(any.name()) ? any : verified(Interest.exactly(name));
        known.revoked.addAll(RevocationList.entriesIn(data));
      }
    }
    known.edition = edition;
    known.checked = clock.instant();
  }

  private DataPacket verified(Interest interest) throws IOException {
    DataPacket data =
        fetcher
            .fetch(interest)
            .orElseThrow(
                () ->
                    new TrustException(
                        Fault.NOT_FOUND, interest.name(), "got no answer; is its gateway down?"));
    verifier.verify(data);
    return data;
  }

  private boolean isWithin(Duration span, Instant time) {
    Instant now = clock.instant();
    return time.isAfter(now.minus(span)) && time.isBefore(now.plus(span));
  }
}
