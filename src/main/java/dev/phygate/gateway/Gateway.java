package dev.phygate.gateway;

import dev.phygate.gateway.directory.Directory;
import dev.phygate.gateway.directory.UnknownTransmitters;
import dev.phygate.gateway.enrol.EnrolmentAttempts;
import dev.phygate.gateway.health.CertificateCheck;
import dev.phygate.gateway.health.Check;
import dev.phygate.gateway.health.FolderCheck;
import dev.phygate.gateway.health.ForwarderCheck;
import dev.phygate.gateway.health.HeadCheck;
import dev.phygate.gateway.health.Inspector;
import dev.phygate.gateway.health.ReceiverCheck;
import dev.phygate.gateway.health.SocketCheck;
import dev.phygate.gateway.health.Watchdog;
import dev.phygate.gateway.ingest.Admission;
import dev.phygate.gateway.ingest.CaptureReader;
import dev.phygate.gateway.ingest.Demodulators;
import dev.phygate.gateway.ingest.HeardChannels;
import dev.phygate.gateway.ingest.RadioFace;
import dev.phygate.gateway.ingest.Triage;
import dev.phygate.gateway.outcome.Decision;
import dev.phygate.gateway.outcome.FrameOutcome;
import dev.phygate.gateway.pipeline.DecisionLoop;
import dev.phygate.gateway.pipeline.PipelineAssembly;
import dev.phygate.gateway.pki.Keyring;
import dev.phygate.gateway.producer.Producer;
import dev.phygate.gateway.reply.DeviceFace;
import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.DecisionLog;
import dev.phygate.gateway.report.Faults;
import dev.phygate.gateway.report.Metrics;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Namespace;
import dev.phygate.gateway.site.Secrets;
import dev.phygate.gateway.site.Site;
import dev.phygate.gateway.site.SiteLock;
import dev.phygate.gateway.upkeep.RetentionClock;
import dev.phygate.link.Addresses;
import dev.phygate.link.Transports;
import dev.phygate.link.radio.HeadStatus;
import dev.phygate.link.radio.LinkDrop;
import dev.phygate.ndn.ReadingSource;
import dev.phygate.ndn.face.Endpoint;
import dev.phygate.store.Checkpointer;
import dev.phygate.store.Database;
import dev.phygate.store.ReadingTable;
import dev.phygate.store.UpkeepTable;
import dev.phygate.trust.Vault;
import io.netty.channel.EventLoopGroup;
import java.io.File;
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
 * A running gateway: opens its sockets and its store, and closes them again. What happens to a
 * frame in between is in {@code gateway.pipeline.Pipeline}.
 */
public final class Gateway implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger("phygate");

  private final Site site;
  private final Deque<AutoCloseable> opened;
  private final Metrics metrics;
  private final DecisionLog log;
  private final Directory directory;
  private final Producer producer;
  private final DeviceFace deviceFace;
  private final RadioFace radioFace;
  private final DecisionLoop loop;
  private final Watchdog watchdog;
  private final Inspector inspector;
  private final HeardChannels channels = new HeardChannels();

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
    metrics = new Metrics(environment.ticker());
    log = new DecisionLog(metrics, environment);
    database.onDamage(cause -> log.faults().raise(Alarm.STORE_DAMAGED, cause));
    directory =
        new Directory(new Namespace(site.settings().prefix()), new Secrets(vault), database);
    directory.refresh(changed -> {});

    ReadingSource readings = new ReadingTable(keep(site.openStore()), directory::owner);
    producer =
        keep(
            Producer.start(
                keyring,
                readings,
                site.directFace(),
                forwarder,
                site.settings().route(),
                environment.clock()));

    EventLoopGroup network = Transports.newGroup(2, "udp");
    keep(() -> network.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly());
    EnrolmentAttempts attempts = new EnrolmentAttempts();
    Admission admission = new Admission(directory, attempts, log);

    Triage triage = new Triage(directory, environment.ticker());
    Demodulators demodulators =
        keep(
            new Demodulators(
                () ->
                    new CaptureReader(triage, admission, directory, site.settings(), log, metrics),
                metrics,
                log));
    deviceFace =
        keep(
            new DeviceFace(
                site.settings(), admission, demodulators, network, environment, metrics, log));
    radioFace =
        keep(
            RadioFace.start(
                network,
                Site.resolved(site.settings().listen().radios()),
                environment.clock(),
                directory::headKey,
                this::linkDropped,
                channels.counting(demodulators::offer)));

    PipelineAssembly assembly =
        new PipelineAssembly(site, environment, database, vault, keyring, directory, log, metrics);
    Checkpointer checkpointer = keep(new Checkpointer(database));
    loop =
        keep(
            assembly.loop(
                demodulators,
                attempts,
                producer::published,
                deviceFace::reply,
                keep(assembly.watchNeighbours()),
                checkpointer));
    registerGauges(demodulators);
    site.recordPorts(deviceAddress().getPort(), radioAddress().getPort());

    List<Check> checks = checks(keep(site.openStore()), vault, keyring, environment);
    inspector = keep(new Inspector(log));
    checks.forEach(inspector::add);
    watchdog = keep(new Watchdog(log.faults(), environment.ticker()));
    watchdog.watch("demodulator", demodulators::afterOldestCapture);
    watchdog.watch("decider", loop::execute);
    watchdog.watch("checkpointer", checkpointer.thread());
    watchdog.watch("inspector", inspector.thread());
    network.forEach(thread -> watchdog.watch("network", thread));
    loop.start();
    inspector.start();
    watchdog.start();
  }

  private List<Check> checks(
      Database database, Vault vault, Keyring keyring, Environment environment) {
    UpkeepTable upkeep = new UpkeepTable(database);
    RetentionClock retention =
        new RetentionClock(database, site.settings().retention().maxAge(), environment);
    return List.of(
        new CertificateCheck(site.authority(database, vault, environment), environment.clock()),
        new ForwarderCheck(producer::forwarderStatus, upkeep),
        new SocketCheck(site.directFace(), keyring),
        new HeadCheck(this::enrolledHeads, this::isEnrolled, upkeep, environment.ticker()),
        new ReceiverCheck(this::enrolledHeads, metrics::decodedAt, environment.ticker()),
        new FolderCheck(site, File::getUsableSpace),
        faults -> faults.observe(Alarm.RETENTION_HELD, retention.hold(), Duration.ZERO));
  }

  private List<HeadStatus> enrolledHeads() {
    return heads().stream().filter(head -> isEnrolled(head.name())).toList();
  }

  private boolean isEnrolled(String head) {
    return directory.heads().contains(head);
  }

  private <T extends AutoCloseable> T keep(T resource) {
    opened.push(resource);
    return resource;
  }

  private void registerGauges(Demodulators demodulators) {
    metrics.gauge("queued_captures", "Captures not yet decided", demodulators::queued);
    metrics.gauge(
        "waiting_frames", "Frames that wait for their capture", deviceFace::waitingFrames);
    metrics.gauge("devices", "Devices in the store", directory::size);
    metrics.gauge(
        "store_up", "1 if the last commit succeeded", () -> storeFault().isEmpty() ? 1 : 0);
    metrics.gauge("healthy", "1 while nothing stops readings", () -> faults().healthy() ? 1 : 0);
    metrics.gauge(
        "shadow_mode",
        "1 if the whole site is in shadow mode",
        () -> site.settings().policy().shadow() ? 1 : 0);
  }

  private void linkDropped(LinkDrop reason, @Nullable String head, InetSocketAddress from) {
    metrics.drop(reason);
    // The others are what loss, duplication and overload cause on a healthy link.
    if (reason == LinkDrop.UNKNOWN_HEAD
        || reason == LinkDrop.BAD_TAG
        || reason == LinkDrop.UNSUPPORTED_VERSION
        || reason == LinkDrop.BAD_CAPTURE
        || reason == LinkDrop.MALFORMED) {
      FrameOutcome outcome =
          reason == LinkDrop.UNKNOWN_HEAD ? FrameOutcome.UNKNOWN_HEAD : FrameOutcome.BAD_CAPTURE;
      String detail = reason.explanation() + " (from " + Addresses.format(from) + ")";
      log.report(Decision.unmeasured(outcome, "", Objects.requireNonNullElse(head, ""), detail));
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
    return metrics;
  }

  public List<HeadStatus> heads() {
    return radioFace.heads();
  }

  public HeardChannels channels() {
    return channels;
  }

  /** The transmitters that have been heard since it started, and that are not enrolled. */
  public List<UnknownTransmitters.Transmitter> unenrolled() {
    return directory.unenrolled();
  }

  public Producer producer() {
    return producer;
  }

  /** What is wrong with it now. */
  public Faults faults() {
    return log.faults();
  }

  public Watchdog watchdog() {
    return watchdog;
  }

  public Inspector inspector() {
    return inspector;
  }

  /** Why the store takes no writes, while it does not. */
  public Optional<String> storeFault() {
    return loop.storeFault();
  }

  /** Waits until the gateway is closed, and throws if it stopped by a fault instead. */
  public void awaitEnd() {
    loop.ended().join();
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
