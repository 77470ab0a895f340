package dev.phygate.gateway;

import dev.phygate.store.Checkpointer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one thread that owns the gateway's state and writes to its store. */
final class Engine implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger("phygate");

  private static final int MAX_FRAMES_PER_COMMIT = 256;
  private static final Duration IDLE_WAIT = Gateway.CHANGE_DELAY.dividedBy(2);
  private static final Duration GATHERING_WAIT = Duration.ofMillis(1);

  /** Lets the next group form, and lets a command in another process take the write lock. */
  private static final long PAUSE_AFTER_COMMIT_NANOS = 1_000_000;

  private final Parts parts;
  private final Demodulators demodulators;
  private final Decider decider;
  private final Housekeeping housekeeping;
  private final Checkpointer checkpointer;
  private final Thread thread = new Thread(this::run, "decider");
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private volatile boolean running = true;

  Engine(Parts parts, Demodulators demodulators, Decider decider, Checkpointer checkpointer) {
    this.parts = parts;
    this.demodulators = demodulators;
    this.decider = decider;
    this.checkpointer = checkpointer;
    this.housekeeping = new Housekeeping(parts, decider);
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  /** Completes when the thread ends: exceptionally if it was not asked to. */
  CompletableFuture<Void> ended() {
    return ended;
  }

  private void run() {
    try {
      while (running) {
        step();
      }
      decider.commit(parts.calibrations()::save);
      ended.complete(null);
    } catch (InterruptedException | RuntimeException | Error e) {
      LOG.debug("the gateway stopped", e);
      ended.completeExceptionally(new IllegalStateException("the gateway stopped: " + e, e));
    }
  }

  private void step() throws InterruptedException {
    Duration patience = decider.isGathering() ? GATHERING_WAIT : IDLE_WAIT;
    int decided = decider.decide(demodulators.take(patience, MAX_FRAMES_PER_COMMIT));
    if (decided == 0) {
      decider.refresh();
    }
    housekeeping.runIfDue();
    checkpointer.finishIfNearlyCopied();
    if (decided > 0) {
      LockSupport.parkNanos(PAUSE_AFTER_COMMIT_NANOS);
    }
  }

  @Override
  public void close() {
    running = false;
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
