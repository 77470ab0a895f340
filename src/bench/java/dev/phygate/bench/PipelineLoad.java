package dev.phygate.bench;

import dev.phygate.bench.BenchSite.Member;
import dev.phygate.dsp.Samples;
import dev.phygate.gateway.site.Site;
import dev.phygate.iq.burst.Burst;
import dev.phygate.link.device.DeviceFrame;
import dev.phygate.link.device.FrameType;
import dev.phygate.link.radio.EncodedBurst;
import dev.phygate.link.radio.HeadCredentials;
import dev.phygate.phy.Frame;
import dev.phygate.phy.Receiver;
import dev.phygate.phy.ofdm.OfdmPhy;
import dev.phygate.radio.Delivery;
import dev.phygate.radio.RadioHead;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Plays frames and their captures, all made beforehand, at a gateway over loopback UDP, and times
 * the replies. The devices take turns.
 */
final class PipelineLoad implements AutoCloseable {
  private static final int MAX_OUTSTANDING = 768;
  private static final int STATUS_OFFSET = 16;
  private static final int NO_CAPTURE = 0x10;

  /**
   * One run.
   *
   * @param refused frames that were decided against, such as an owner's frame just outside its
   *     region
   * @param lost frames that got no reply, or whose capture did not come in time
   * @param senderP99Ms how late the load itself was in sending, which is part of the latency
   * @param gatewayCpuMicros the processor time that the gateway's process used for each frame
   */
  record Result(
      int acknowledged,
      int refused,
      int lost,
      double seconds,
      double p50Ms,
      double p99Ms,
      double slowestMs,
      double senderP99Ms,
      double gatewayCpuMicros) {
    double perSecond() {
      return acknowledged / seconds;
    }
  }

  /** How a frame's samples reach the gateway. */
  interface Route {
    /** Encodes the samples now, so that sending them later is quick. Any thread may call it. */
    Sending prepare(Samples samples);
  }

  interface Sending {
    void send() throws IOException;
  }

  private record Shot(byte[] frame, Sending capture) {}

  private final List<Member> members;
  private final RadioHead head;
  private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
  private final ThreadLocal<Receiver> receivers =
      ThreadLocal.withInitial(OfdmPhy.WIFI::newReceiver);
  private final ProcessHandle gateway;
  private long next;

  PipelineLoad(BenchSite bench, int readingsEach, ProcessHandle gateway) throws IOException {
    this.gateway = gateway;
    Site site = bench.site();
    members = bench.members();
    next = (long) readingsEach * members.size();
    head =
        RadioHead.connect(
            HeadCredentials.read(site.headFile(Site.LOCAL_HEAD)),
            site.radioAddress(),
            OfdmPhy.WIFI.name(),
            Delivery.RELIABLE);
    socket.connect(site.deviceAddress());
    socket.setReceiveBufferSize(1 << 22);
    socket.setSoTimeout(5000);
  }

  /**
   * A frame that the channel ruins is sent again, as 802.11 would, so that any loss is the
   * gateway's.
   */
  private Shot shot(long index, Route route) {
    Member member = members.get((int) (index % members.size()));
    long counter = 1 + index / members.size();
    byte[] frame =
        DeviceFrame.request(
                FrameType.DATA,
                member.phyId(),
                counter,
                member.reading(counter).wire(),
                member.keys())
            .wire();
    SplittableRandom random = new SplittableRandom(index);
    Samples samples;
    do {
      samples = member.hear(frame, random);
    } while (receivers.get().receive(samples).stream().noneMatch(Frame::crcOk));
    return new Shot(frame, route.prepare(samples));
  }

  private Sending asOneCapture(Samples samples) {
    EncodedBurst capture = EncodedBurst.of(new Burst(0, samples));
    return () -> head.send(capture);
  }

  /** Sends as fast as replies come. */
  Result saturate(int count) throws Exception {
    return run(count, 0, this::asOneCapture);
  }

  /** Sends at a steady rate. Latency counts from when each frame was due, so no stall is hidden. */
  Result pace(int count, double perSecond) throws Exception {
    return pace(count, perSecond, this::asOneCapture);
  }

  Result pace(int count, double perSecond, Route route) throws Exception {
    return run(count, (long) (1e9 / perSecond), route);
  }

  private Result run(int count, long gapNanos, Route route) throws Exception {
    long first = next;
    next += count;
    List<Shot> shots =
        IntStream.range(0, count).parallel().mapToObj(i -> shot(first + i, route)).toList();
    System.gc();
    AtomicLongArray dueNanos = new AtomicLongArray(count);
    AtomicLongArray lateNanos = new AtomicLongArray(count);
    Semaphore window = new Semaphore(gapNanos == 0 ? MAX_OUTSTANDING : count);
    long began = System.nanoTime();
    CompletableFuture<Result> replies =
        CompletableFuture.supplyAsync(
            () -> collect(first, dueNanos, lateNanos, window, began),
            task -> new Thread(task).start());
    for (int i = 0; i < count && window.tryAcquire(5, TimeUnit.SECONDS); i++) {
      dueNanos.set(i, gapNanos == 0 ? System.nanoTime() : began + i * gapNanos);
      while (dueNanos.get(i) - System.nanoTime() > 0) {
        LockSupport.parkNanos(dueNanos.get(i) - System.nanoTime());
      }
      lateNanos.set(i, System.nanoTime() - dueNanos.get(i));
      socket.send(new DatagramPacket(shots.get(i).frame(), shots.get(i).frame().length));
      shots.get(i).capture().send();
    }
    return replies.get();
  }

  private Result collect(
      long first,
      AtomicLongArray dueNanos,
      AtomicLongArray lateNanos,
      Semaphore window,
      long began) {
    int count = dueNanos.length();
    long[] latencies = new long[count];
    long cpuBefore = gatewayCpuNanos();
    int acknowledged = 0;
    int refused = 0;
    long ended = began;
    ByteBuffer reply = ByteBuffer.allocate(DeviceFrame.MAX_BYTES);
    try {
      for (int i = 0; i < count; i++) {
        socket.receive(new DatagramPacket(reply.array(), reply.capacity()));
        ended = System.nanoTime();
        window.release();
        // The PHY-ID is the device's number, from 1.
        long index = (reply.getInt(12) - 1L) * members.size() + reply.getLong(4) - 1;
        if (reply.get(STATUS_OFFSET) == 0) {
          latencies[acknowledged++] = ended - dueNanos.get((int) (index - first));
        } else if (reply.get(STATUS_OFFSET) != NO_CAPTURE) {
          refused++;
        }
      }
    } catch (IOException silence) {
      // What is missing counts as lost.
    }
    Arrays.sort(latencies, 0, acknowledged);
    long[] late = IntStream.range(0, count).mapToLong(lateNanos::get).sorted().toArray();
    return new Result(
        acknowledged,
        refused,
        count - acknowledged - refused,
        (ended - began) / 1e9,
        latencies[acknowledged / 2] / 1e6,
        latencies[(int) (acknowledged * 0.99)] / 1e6,
        latencies[Math.max(0, acknowledged - 1)] / 1e6,
        late[(int) (count * 0.99)] / 1e6,
        (gatewayCpuNanos() - cpuBefore) / 1e3 / count);
  }

  private long gatewayCpuNanos() {
    return gateway.info().totalCpuDuration().orElseThrow().toNanos();
  }

  @Override
  public void close() {
    head.close();
    socket.close();
  }
}
