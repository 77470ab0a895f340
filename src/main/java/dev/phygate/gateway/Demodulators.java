package dev.phygate.gateway;

import dev.phygate.link.radio.Capture;
import dev.phygate.link.radio.CaptureSink;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads captures on every core and hands their frames on in the order of arrival, which keeps each
 * device's order without knowing beforehand whose a capture is.
 */
final class Demodulators implements AutoCloseable {
  static final int MAX_QUEUED_CAPTURES = 2048;

  /** 32 MB of samples. */
  static final int MAX_QUEUED_SAMPLES = 4 << 20;

  private static final int BUSY_QUEUE_LENGTH = 256;

  private static final Logger LOG = LoggerFactory.getLogger("phygate");

  private record Queued(CaptureJob job, CompletableFuture<List<Heard>> frames) {}

  private final Parts parts;
  private final ThreadLocal<CaptureReader> readers;
  private final ExecutorService workers;
  private final BlockingQueue<Queued> inOrder = new ArrayBlockingQueue<>(MAX_QUEUED_CAPTURES);
  private final Semaphore room = new Semaphore(MAX_QUEUED_SAMPLES);

  Demodulators(Parts parts, Admission admission) {
    this.parts = parts;
    this.readers = ThreadLocal.withInitial(() -> new CaptureReader(parts, admission));
    this.workers =
        Executors.newFixedThreadPool(
            Runtime.getRuntime().availableProcessors(),
            new DefaultThreadFactory("demodulator", true));
  }

  /** Takes a capture unless the gateway is overloaded. Only the radio face's thread calls it. */
  boolean offer(Capture capture, CaptureSink.Completion completion) {
    int samples = capture.samples().count();
    if (inOrder.remainingCapacity() == 0 || !room.tryAcquire(samples)) {
      return false;
    }
    parts.metrics().pass(Metrics.Stage.HEARD);
    CaptureJob job = new CaptureJob(parts.environment().nanos(), completion);
    inOrder.add(new Queued(job, CompletableFuture.supplyAsync(() -> read(capture, job), workers)));
    return true;
  }

  private List<Heard> read(Capture capture, CaptureJob job) {
    try {
      return readers.get().read(capture, job);
    } catch (RuntimeException e) {
      readers.remove();
      parts.metrics().drop("internal_error");
      parts.journal().alarm("internal_error", "", "a capture could not be read: " + e);
      LOG.debug("reading a capture", e);
      return List.of();
    } finally {
      room.release(capture.samples().count());
    }
  }

  /** Waits for the next capture, then takes those after it that are ready, up to {@code limit}. */
  List<Heard> take(Duration patience, int limit) throws InterruptedException {
    List<Heard> heard = new ArrayList<>();
    Queued next = inOrder.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
    for (int captures = 1; next != null; captures++) {
      List<Heard> frames = next.frames().join();
      next.job().expect(frames.size());
      heard.addAll(frames);
      Queued following = inOrder.peek();
      boolean more = Math.max(captures, heard.size()) < limit;
      next = more && following != null && following.frames().isDone() ? inOrder.poll() : null;
    }
    return heard;
  }

  /** How busy the gateway is, from 0 to 1: at 1, a new frame waits behind a long queue. */
  double load() {
    return Math.min(1, (double) queued() / BUSY_QUEUE_LENGTH);
  }

  int queued() {
    return inOrder.size();
  }

  @Override
  public void close() {
    workers.shutdown();
  }
}
