package dev.phygate.consumer;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Interest;
import dev.phygate.ndn.Metadata;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.face.ClientFace;
import dev.phygate.ndn.face.Endpoint;
import dev.phygate.trust.Certificate;
import dev.phygate.trust.TrustException;
import dev.phygate.trust.Validator;
import dev.phygate.trust.Validator.Revocation;
import java.io.IOException;
import java.time.Clock;
import java.util.Optional;

/**
 * Fetches readings from a forwarder or a gateway's direct face, and verifies them.
 *
 * <pre>{@code
 * try (Consumer consumer = new Consumer(Endpoint.ofLocalForwarder(), Certificate.read(anchor))) {
 *   if (consumer.latest(Name.parse("/site/lamp")) instanceof Outcome.Verified reading) {
 *     use(reading.content());
 *   }
 * }
 * }</pre>
 *
 * Calls block, and an {@link IOException} means that the connection failed; the next call connects
 * again. Use one consumer a thread.
 */
public final class Consumer implements AutoCloseable {
  private final ClientFace face;
  private final Lookups lookups;

  public Consumer(Endpoint endpoint, Certificate anchor) {
    this(endpoint, anchor, Clock.systemUTC(), Revocation.REQUIRE);
  }

  public Consumer(Endpoint endpoint, Certificate anchor, Clock clock, Revocation revocation) {
    face = new ClientFace(endpoint);
    lookups = new Lookups(face, new Validator(anchor, face, clock, revocation));
  }

  /** The packet with exactly this name. */
  public Outcome fetch(Name name) throws IOException {
    if (name.size() == 0) {
      throw new IllegalArgumentException("no packet is named /");
    }
    try {
      Optional<DataPacket> data = face.fetch(Interest.exactly(name));
      if (data.isEmpty()) {
        throw Lookups.absence(name, lookups.status(name));
      }
      return lookups.verify(data.get());
    } catch (TrustException broken) {
      return new Outcome.Refused(name, broken);
    }
  }

  /** The newest reading under a prefix, found by RDR. The prefix may be a whole gateway's. */
  public Outcome latest(Name prefix) throws IOException {
    try {
      Interest discovery = Interest.freshUnder(prefix.append(Metadata.KEYWORD));
      Optional<Name> name = lookups.ask(discovery, data -> Metadata.decode(prefix, data));
      if (name.isEmpty()) {
        throw Lookups.absence(prefix, lookups.status(prefix));
      }
      return fetch(name.get());
    } catch (TrustException broken) {
      return new Outcome.Refused(prefix, broken);
    }
  }

  /**
   * The feed position of the newest reading under a prefix, or 0.
   *
   * @throws TrustException if no gateway gives a verified answer
   */
  public long position(Name prefix) throws IOException {
    return lookups.status(prefix).position();
  }

  /**
   * Gives the listener each reading after a {@link #position}, once and in order, until it returns
   * false. Outages are waited out, so none is missed.
   */
  public void follow(Name prefix, long after, FeedListener listener) throws InterruptedException {
    new Follower(face, lookups, prefix, after, listener).run();
  }

  @Override
  public void close() {
    face.close();
  }
}
