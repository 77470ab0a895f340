package dev.phygate.gateway;

import dev.phygate.link.device.DeviceFrame;
import dev.phygate.ndn.DataPacket;
import dev.phygate.store.AuditEntry;
import dev.phygate.store.AuditTable;
import dev.phygate.store.StoreException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs frames through the {@link Pipeline} in groups, one commit for each, and only then answers
 * and publishes them: acknowledged means durable. For one thread.
 */
final class Decider {
  private static final Logger LOG = LoggerFactory.getLogger("phygate");

  /** Takes the reply to a captured frame. */
  interface Replies {
    void reply(DeviceFrame.Id frame, byte[] reply, boolean success);
  }

  private final Parts parts;
  private final Enrolment enrolment;
  private final Pipeline pipeline;
  private final Gatherer gatherer;
  private final AuditTable audit;
  private final Consumer<DataPacket> publications;
  private final Replies replies;
  private volatile @Nullable String storeFault;

  Decider(
      Parts parts,
      Enrolment enrolment,
      Offloader offloader,
      Consumer<DataPacket> publications,
      Replies replies) {
    this.parts = parts;
    this.enrolment = enrolment;
    this.pipeline = new Pipeline(parts, enrolment, offloader);
    this.gatherer = new Gatherer(parts.settings().policy().gatherWait(), this::expectedHeads);
    this.audit = new AuditTable(parts.database());
    this.publications = publications;
    this.replies = replies;
  }

  /** Why the last commit failed, if it did. */
  Optional<String> storeFault() {
    return Optional.ofNullable(storeFault);
  }

  boolean isGathering() {
    return gatherer.isWaiting();
  }

  /** Decides what is ready of these frames and of earlier ones, and returns how many that was. */
  int decide(List<Heard> arrivals) {
    List<Turn> turns =
        gatherer.gather(arrivals, parts.environment().nanos()).stream().map(Turn::new).toList();
    if (turns.isEmpty()) {
      return 0;
    }
    boolean durable = commit(() -> turns.forEach(this::decide));
    if (!durable) {
      turns.forEach(this::abandon);
    } else if (turns.stream().anyMatch(turn -> turn.changedKeys)) {
      refresh();
    }
    turns.forEach(turn -> announce(turn, durable));
    return turns.size();
  }

  /** Runs work in a transaction with the waiting audit entries, and says if it is durable. */
  boolean commit(Runnable work) {
    List<AuditEntry> entries = parts.journal().takeUnstored();
    long began = parts.environment().nanos();
    boolean wasFailing = storeFault != null;
    long changes = wasFailing ? parts.database().changes() : 0;
    try {
      parts
          .database()
          .atomically(
              () -> {
                // Under the write lock, so nothing can be revoked between here and the commit.
                takeInChanges();
                enrolment.beginCommit();
                entries.forEach(audit::add);
                work.run();
              });
    } catch (StoreException e) {
      entries.forEach(parts.journal()::queue);
      failed(e);
      return false;
    }
    parts.metrics().time(Metrics.Timing.COMMIT, parts.environment().nanos() - began);
    if (wasFailing && parts.database().changes() > changes) {
      storeFault = null;
      LOG.info("the store takes writes again");
    }
    return true;
  }

  /** Takes in what commands have changed. */
  void refresh() {
    try {
      takeInChanges();
    } catch (StoreException e) {
      failed(e);
    }
  }

  private void takeInChanges() {
    if (parts.directory().refresh()) {
      parts.calibrations().reload();
    }
    parts.keyring().refresh();
  }

  private void failed(StoreException fault) {
    storeFault = String.valueOf(fault.getMessage());
    parts.journal().alarm("store_failed", "", "nothing is acknowledged for now: " + storeFault);
  }

  private void decide(Turn turn) {
    try {
      pipeline.decide(turn);
    } catch (StoreException e) {
      throw e;
    } catch (RuntimeException e) {
      // One device's damaged record must not stop the others.
      turn.end(Outcome.BUSY, "internal error: " + e);
      parts.journal().alarm("internal_error", turn.claim.device().name(), e.toString());
      LOG.debug("deciding a frame", e);
    }
    if (turn.relearnt != null) {
      audit.add(parts.journal().entry(turn.relearnt));
    }
    // Anyone can repeat a Hello or a Resume, so only what changed something is kept.
    if (!turn.outcome.isRefusal()
        && (turn.measurement != null || turn.changedKeys || turn.published != null)) {
      audit.add(parts.journal().entry(turn.decision()));
    }
  }

  private void abandon(Turn turn) {
    pipeline.forget(turn);
    turn.published = null;
    turn.relearnt = null;
    turn.end(Outcome.STORE_FAILED, String.valueOf(storeFault));
  }

  private void announce(Turn turn, boolean durable) {
    if (turn.published != null) {
      parts.metrics().pass(Metrics.Stage.PUBLISHED);
      publications.accept(turn.published);
    }
    if (turn.relearnt != null) {
      parts.journal().report(turn.relearnt);
    }
    parts.journal().report(turn.decision());
    if (turn.claim instanceof Claim.Keyed keyed) {
      byte[] reply = keyed.frame().answer(turn.reply, keyed.sender().keys()).wire();
      replies.reply(keyed.id(), reply, !turn.outcome.isRefusal());
    }
    long arrivedNanos = turn.copies.get(0).job().arrivedNanos();
    parts.metrics().time(Metrics.Timing.TOTAL, parts.environment().nanos() - arrivedNanos);
    turn.copies.forEach(copy -> copy.job().frameDecided(durable));
  }

  private Set<String> expectedHeads(Claim claim) {
    Set<String> heads = parts.directory().heads();
    boolean enrolling =
        claim instanceof Claim.Keyed keyed
            && (keyed.sender().handshake() != null || enrolment.isRelearning(keyed.device()));
    if (heads.size() == 1 || enrolling) {
      return heads;
    }
    try {
      Set<String> enrolledAt = new HashSet<>(parts.templates().headsOf(claim.device().id()));
      enrolledAt.retainAll(heads);
      return enrolledAt;
    } catch (StoreException e) {
      return heads;
    }
  }
}
