package dev.phygate.gateway.ingest;

import dev.phygate.gateway.report.Alarm;
import dev.phygate.gateway.report.Alarms;
import dev.phygate.gateway.report.Metrics;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads captures on every core and hands their frames on in the order of arrival, which keeps each
 * device's order without knowing beforehand whose a capture is.
 */
public final class Demodulators implements AutoCloseable {
  static final int MAX_QUEUED_CAPTURES = 2048;

  /** 32 MB of samples. */
  static final int MAX_QUEUED_SAMPLES = 8 << 20;

  private static final int BUSY_QUEUE_LENGTH = 256;

  private static final Logger LOG = LoggerFactory.getLogger("phygate");

  private record Queued(CaptureJob job, CompletableFuture<List<ReceivedCopy>> frames) {}

  private final Metrics metrics;
  private final Alarms alarms;
  private final ThreadLocal<CaptureReader> readers;
  private final ExecutorService workers;
  private final BlockingQueue<Queued> inOrder = new ArrayBlockingQueue<>(MAX_QUEUED_CAPTURES);
  private final Semaphore room = new Semaphore(MAX_QUEUED_SAMPLES);
  private volatile @Nullable CaptureJob beingDecided;
  private volatile CompletableFuture<?> awaited = CompletableFuture.completedFuture(null);

  public Demodulators(Supplier<CaptureReader> newReader, Metrics metrics, Alarms alarms) {
    this.metrics = metrics;
    this.alarms = alarms;
    this.readers = ThreadLocal.withInitial(newReader);
    this.workers =
        Executors.newFixedThreadPool(
            Runtime.getRuntime().availableProcessors(),
            new DefaultThreadFactory("demodulator", true));
  }

  /** Takes a capture unless the gateway is overloaded. Only the radio face's thread calls it. */
  public boolean offer(Capture capture, CaptureSink.Completion completion) {
    int samples = capture.sampleCount();
    if (inOrder.remainingCapacity() == 0 || !room.tryAcquire(samples)) {
      return false;
    }
    metrics.pass(Metrics.Stage.HEARD);
    CaptureJob job = new CaptureJob(metrics.startTiming(), completion);
    inOrder.add(new Queued(job, CompletableFuture.supplyAsync(() -> read(capture, job), workers)));
    return true;
  }

  private List<ReceivedCopy> read(Capture capture, CaptureJob job) {
    try {
      return readers.get().read(capture, job);
    } catch (RuntimeException e) {
      readers.remove();
      metrics.drop("internal_error");
      alarms.alarm(Alarm.INTERNAL_ERROR, "", "a capture could not be read: " + e);
      LOG.debug("reading a capture", e);
      return List.of();
    } finally {
      room.release(capture.sampleCount());
    }
  }

  /** Waits for the next capture, then takes those after it that are ready, up to {@code limit}. */
  public List<ReceivedCopy> take(Duration patience, int limit) throws InterruptedException {
    List<ReceivedCopy> heard = new ArrayList<>();
    beingDecided = null;
    Queued next = inOrder.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
    beingDecided = next == null ? null : next.job();
    for (int captures = 1; next != null; captures++) {
      awaited = next.frames();
      List<ReceivedCopy> frames = next.frames().join();
      next.job().expect(frames.size());
      heard.addAll(frames);
      Queued following = inOrder.peek();
      boolean more = Math.max(captures, heard.size()) < limit;
      next = more && following != null && following.frames().isDone() ? inOrder.poll() : null;
    }
    return heard;
  }

  /** Runs a task once the capture that all others wait behind has been read. */
  public void afterOldestCapture(Runnable task) {
    var unused = awaited.whenComplete((frames, fault) -> task.run());
  }

  /** How busy the gateway is, from 0 to 1: at 1, a new frame waits behind a long queue. */
  public double load() {
    return Math.min(1, (double) queued() / BUSY_QUEUE_LENGTH);
  }

  /** The age of the oldest capture that is not decided yet, or 0. */
  public long backlogNanos() {
    CaptureJob oldest = beingDecided;
    Queued first = inOrder.peek();
    if (oldest == null && first != null) {
      oldest = first.job();
    }
    return oldest == null ? 0 : metrics.startTiming() - oldest.arrivedNanos();
  }

  public int queued() {
    return inOrder.size();
  }

  @Override
  public void close() {
    workers.shutdown();
  }
}
