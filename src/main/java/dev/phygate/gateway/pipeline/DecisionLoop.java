package dev.phygate.gateway.pipeline;

import dev.phygate.store.Checkpointer;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one thread that owns the gateway's state and writes to its store. */
public final class DecisionLoop implements AutoCloseable {
  /** How soon an idle gateway notices a device or a head that a command added. */
  public static final Duration CHANGE_DELAY = Duration.ofMillis(50);

  private static final Logger LOG = LoggerFactory.getLogger("phygate");

  /** Lets the next group form, and lets a command in another process take the write lock. */
  private static final long PAUSE_NANOS = 1_000_000;

  private final Pipeline pipeline;
  private final BatchCommitter committer;
  private final Housekeeping housekeeping;
  private final Checkpointer checkpointer;
  private final Thread thread = new Thread(this::run, "decider");
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final Queue<Runnable> errands = new ConcurrentLinkedQueue<>();
  private volatile boolean running = true;

  DecisionLoop(
      Pipeline pipeline,
      BatchCommitter committer,
      Housekeeping housekeeping,
      Checkpointer checkpointer) {
    this.pipeline = pipeline;
    this.committer = committer;
    this.housekeeping = housekeeping;
    this.checkpointer = checkpointer;
  }

  public void start() {
    thread.setDaemon(true);
    thread.start();
  }

  /** Completes when the thread ends: exceptionally if it was not asked to. */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  /** Why the last commit failed, if it did. */
  public Optional<String> storeFault() {
    return committer.storeFault();
  }

  /** Runs a short task on the deciding thread, between two commits. */
  public void execute(Runnable task) {
    errands.add(task);
  }

  private void run() {
    try {
      // Retention must see the store as the last run left it, before a new reading is dated.
      housekeeping.runIfDue();
      while (running) {
        step();
      }
      housekeeping.finish();
      ended.complete(null);
    } catch (InterruptedException | RuntimeException | Error e) {
      LOG.debug("the gateway stopped", e);
      ended.completeExceptionally(new IllegalStateException("the gateway stopped: " + e, e));
    }
  }

  private void step() throws InterruptedException {
    if (pipeline.step() == 0) {
      committer.refresh();
    }
    housekeeping.runIfDue();
    checkpointer.finishIfNearlyCopied();
    for (Runnable errand = errands.poll(); errand != null; errand = errands.poll()) {
      errand.run();
    }
    LockSupport.parkNanos(PAUSE_NANOS);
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
