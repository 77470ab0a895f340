package dev.phygate.gateway;

import dev.phygate.gateway.pki.Keyring;
import dev.phygate.gateway.producer.Producer;
import dev.phygate.link.Addresses;
import dev.phygate.link.Transports;
import dev.phygate.link.radio.HeadStatus;
import dev.phygate.link.radio.LinkDrop;
import dev.phygate.ndn.ReadingSource;
import dev.phygate.ndn.face.Endpoint;
import dev.phygate.store.Checkpointer;
import dev.phygate.store.Database;
import dev.phygate.store.ReadingTable;
import dev.phygate.trust.SigningKey;
import dev.phygate.trust.Vault;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running gateway.
 *
 * <pre>
 * RadioFace -> Demodulators -> Engine (Decider, Pipeline) -> store -> Producer -> NFD, ndn.sock
 * DeviceFace <------------------ replies ---------------------/
 * </pre>
 */
public final class Gateway implements AutoCloseable {
  /** How soon an idle gateway notices a device or a head that a command added. */
  public static final Duration CHANGE_DELAY = Duration.ofMillis(50);

  private static final Logger LOG = LoggerFactory.getLogger("phygate");

  private final Site site;
  private final Deque<AutoCloseable> opened;
  private final Parts parts;
  private final Producer producer;
  private final DeviceFace deviceFace;
  private final RadioFace radioFace;
  private final Decider decider;
  private final Engine engine;

  /** Starts a gateway, which is ready on return. */
  public static Gateway start(Site site, Optional<Endpoint> forwarder, Environment environment)
      throws IOException {
    Deque<AutoCloseable> opened = new ArrayDeque<>();
    try {
      return new Gateway(site, forwarder, environment, opened);
    } catch (IOException | RuntimeException e) {
      closeAll(opened);
      throw e;
    }
  }

  private Gateway(
      Site site, Optional<Endpoint> forwarder, Environment environment, Deque<AutoCloseable> opened)
      throws IOException {
    this.site = site;
    this.opened = opened;
    keep(
        SiteLock.tryTake(site)
            .orElseThrow(
                () -> new IOException("another gateway is already running on " + site.folder())));
    Database database = keep(site.openStore());
    Vault vault = site.vault();
    Keyring keyring = keep(Keyring.open(site.storeFile(), vault));
    if (!keyring.gateway().identity().equals(site.settings().prefix())) {
      throw new IOException(
          "the prefix in "
              + Site.SETTINGS
              + " must stay "
              + keyring.gateway().identity()
              + ", as certified");
    }
    parts = Parts.on(database, site, environment, vault, keyring);
    parts.directory().refresh();

    ReadingSource readings = new ReadingTable(keep(site.openStore()), parts.directory()::owner);
    producer =
        keep(Producer.start(keyring, readings, site.directFace(), forwarder, environment.clock()));

    EventLoopGroup network = Transports.newGroup(2, "udp");
    keep(() -> network.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly());
    Handshakes handshakes = new Handshakes();
    Admission admission = new Admission(parts.directory(), handshakes, parts.journal());
    deviceFace = keep(new DeviceFace(parts, admission, network));
    Demodulators demodulators = keep(new Demodulators(parts, admission));
    radioFace =
        keep(
            RadioFace.start(
                network,
                Site.resolved(site.settings().listen().radios()),
                environment.clock(),
                parts.directory()::headKey,
                this::linkDropped,
                demodulators::offer));

    SigningKey receiptKey = parts.secrets().receiptKey(database);
    Offloader offloader =
        new Offloader(
            receiptKey,
            site.settings().policy().signingShare(),
            demodulators::load,
            environment.ticker());
    Enrolment enrolment = new Enrolment(parts, handshakes, receiptKey.verifyingKey());
    decider = new Decider(parts, enrolment, offloader, producer::published, deviceFace::reply);
    engine = keep(new Engine(parts, demodulators, decider, keep(new Checkpointer(database))));
    registerGauges(demodulators);
    site.recordPorts(deviceAddress().getPort(), radioAddress().getPort());
    engine.start();
  }

  private <T extends AutoCloseable> T keep(T resource) {
    opened.push(resource);
    return resource;
  }

  private void registerGauges(Demodulators demodulators) {
    Metrics metrics = parts.metrics();
    metrics.gauge("queued_captures", "Captures not yet decided", demodulators::queued);
    metrics.gauge(
        "waiting_frames", "Frames that wait for their capture", deviceFace::waitingFrames);
    metrics.gauge("devices", "Devices in the store", parts.directory()::size);
    metrics.gauge(
        "store_up", "1 if the last commit succeeded", () -> storeFault().isEmpty() ? 1 : 0);
    metrics.gauge(
        "shadow_mode",
        "1 if the whole site is in shadow mode",
        () -> site.settings().policy().shadow() ? 1 : 0);
  }

  private void linkDropped(LinkDrop reason, @Nullable String head, InetSocketAddress from) {
    parts.metrics().drop("radio_link_" + Metrics.label(reason));
    // The others are what loss, duplication and overload cause on a healthy link.
    if (reason == LinkDrop.UNKNOWN_HEAD
        || reason == LinkDrop.BAD_TAG
        || reason == LinkDrop.UNSUPPORTED_VERSION
        || reason == LinkDrop.BAD_CAPTURE
        || reason == LinkDrop.MALFORMED) {
      Outcome outcome =
          reason == LinkDrop.UNKNOWN_HEAD ? Outcome.UNKNOWN_HEAD : Outcome.BAD_CAPTURE;
      String detail = reason.explanation() + " (from " + Addresses.format(from) + ")";
      parts
          .journal()
          .report(Decision.unmeasured(outcome, "", Objects.requireNonNullElse(head, ""), detail));
    }
  }

  public Site site() {
    return site;
  }

  public InetSocketAddress deviceAddress() {
    return deviceFace.address();
  }

  public InetSocketAddress radioAddress() {
    return radioFace.address();
  }

  public Metrics metrics() {
    return parts.metrics();
  }

  public List<HeadStatus> heads() {
    return radioFace.heads();
  }

  public Producer producer() {
    return producer;
  }

  /** Why the store takes no writes, while it does not. */
  public Optional<String> storeFault() {
    return decider.storeFault();
  }

  /** Waits until the gateway is closed, and throws if it stopped by a fault instead. */
  public void awaitEnd() {
    engine.ended().join();
  }

  @Override
  public synchronized void close() {
    closeAll(opened);
  }

  private static void closeAll(Deque<AutoCloseable> opened) {
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        LOG.warn("while stopping: {}", e.getMessage());
      }
    }
  }
}
