package dev.phygate.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A UDP relay on loopback that loses, doubles and delays datagrams, in both directions. */
final class BadNetwork implements AutoCloseable {
  private static final double LOSS = 0.10;
  private static final double DOUBLING = 0.10;
  private static final double DELAYING = 0.20;
  private static final int MAX_DELAY_MS = 30;

  final AtomicInteger lost = new AtomicInteger();

  private final InetSocketAddress server;
  private final Random random;
  private final Selector selector = Selector.open();
  private final DatagramChannel front = open(null);
  private final Map<SocketAddress, DatagramChannel> backs = new HashMap<>();
  private final ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
  private final Thread relay = new Thread(this::relay);
  private volatile boolean closed;

  BadNetwork(InetSocketAddress server, long seed) throws IOException {
    this.server = server;
    this.random = new Random(seed);
    relay.start();
  }

  InetSocketAddress address() throws IOException {
    return (InetSocketAddress) front.getLocalAddress();
  }

  private DatagramChannel open(SocketAddress client) throws IOException {
    DatagramChannel channel =
        DatagramChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    channel.setOption(StandardSocketOptions.SO_RCVBUF, 1 << 22);
    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, client);
    return channel;
  }

  private void relay() {
    try {
      while (!closed) {
        selector.select(50);
        for (SelectionKey key : selector.selectedKeys()) {
          forward(key);
        }
        selector.selectedKeys().clear();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void forward(SelectionKey key) throws IOException {
    ByteBuffer datagram = ByteBuffer.allocate(2048);
    SocketAddress from = ((DatagramChannel) key.channel()).receive(datagram);
    if (from == null) {
      return;
    }
    if (key.attachment() instanceof SocketAddress client) {
      mistreat(datagram.flip(), front, client);
      return;
    }
    if (!backs.containsKey(from)) {
      backs.put(from, open(from));
    }
    mistreat(datagram.flip(), backs.get(from), server);
  }

  private void mistreat(ByteBuffer datagram, DatagramChannel via, SocketAddress to) {
    if (random.nextDouble() < LOSS) {
      lost.incrementAndGet();
      return;
    }
    for (int copies = random.nextDouble() < DOUBLING ? 2 : 1; copies > 0; copies--) {
      int delayMs = random.nextDouble() < DELAYING ? random.nextInt(MAX_DELAY_MS) : 0;
      Future<?> unused =
          sender.schedule(() -> via.send(datagram.duplicate(), to), delayMs, TimeUnit.MILLISECONDS);
    }
  }

  @Override
  public void close() throws IOException, InterruptedException {
    closed = true;
    relay.join();
    sender.shutdownNow();
    for (SelectionKey key : selector.keys()) {
      key.channel().close();
    }
    selector.close();
  }
}
