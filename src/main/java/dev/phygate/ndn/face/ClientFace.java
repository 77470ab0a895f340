package dev.phygate.ndn.face;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Fetcher;
import dev.phygate.ndn.Interest;
import dev.phygate.ndn.MalformedPacketException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A consumer's connection. After it is lost, the next request connects again. Not thread-safe. */
public final class ClientFace implements Fetcher, AutoCloseable {
  private record Pending(Interest interest, CompletableFuture<Optional<DataPacket>> answer) {}

  private final Endpoint endpoint;
  private final EventLoop loop = Sockets.newLoop("ndn-client");
  private @Nullable Connection connection;

  /** Connects at the first request. */
  public ClientFace(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  /** Whether something accepts connections there. */
  public static boolean isListening(Endpoint endpoint) {
    try (ClientFace face = new ClientFace(endpoint)) {
      face.connected();
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public Optional<DataPacket> fetch(Interest interest) throws IOException {
    return fetchAll(List.of(interest)).get(0);
  }

  /** Sends the Interests together, and returns their answers in the same order. */
  public List<Optional<DataPacket>> fetchAll(List<Interest> interests) throws IOException {
    List<byte[]> wires = interests.stream().map(ClientFace::encode).toList();
    List<Pending> batch =
        interests.stream().map(each -> new Pending(each, new CompletableFuture<>())).toList();
    Connection current = connected();
    loop.execute(() -> current.express(batch, wires));
    List<Optional<DataPacket>> answers = new ArrayList<>();
    for (Pending pending : batch) {
      answers.add(await(pending.answer));
    }
    return answers;
  }

  /** Sends a Data that nobody asked for, ahead of any later request. */
  public void push(DataPacket data) throws IOException {
    Connection current = connected();
    loop.execute(
        () -> {
          current.write(data.wire());
          current.flush();
        });
  }

  private static byte[] encode(Interest interest) {
    return interest.encode(ThreadLocalRandom.current().nextInt());
  }

  private Connection connected() throws IOException {
    Connection current = connection;
    if (current == null || !current.channel().isActive()) {
      current = new Connection();
      try {
        Sockets.connect(loop, endpoint, current);
      } catch (IOException e) {
        throw new IOException("cannot connect to " + endpoint + ": " + e.getMessage(), e);
      }
      connection = current;
    }
    return current;
  }

  private <T> T await(Future<T> answer) throws IOException {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw new IOException(endpoint + " closed the connection", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  @Override
  public void close() {
    Sockets.stop(loop);
  }

  private static final class Connection extends PacketStream {
    private final List<Pending> waiting = new ArrayList<>();

    void express(List<Pending> batch, List<byte[]> wires) {
      waiting.addAll(batch);
      if (!channel().isActive()) {
        failAll();
        return;
      }
      wires.forEach(this::write);
      flush();
      for (Pending pending : batch) {
        long lifetimeMs = pending.interest.lifetime().toMillis();
        unlessAnswered(pending, lifetimeMs / 2, () -> retransmit(pending.interest));
        unlessAnswered(pending, lifetimeMs, () -> settle(pending::equals, Optional.empty()));
      }
    }

    private void unlessAnswered(Pending pending, long delayMs, Runnable task) {
      Future<?> timer = channel().eventLoop().schedule(task, delayMs, TimeUnit.MILLISECONDS);
      var unused = pending.answer.whenComplete((data, fault) -> timer.cancel(false));
    }

    /** Links between forwarders lose packets, and only the consumer sends them again. */
    private void retransmit(Interest interest) {
      write(encode(interest));
      flush();
    }

    @Override
    void receive(LinkPacket packet) throws MalformedPacketException {
      if (packet.isData()) {
        DataPacket data = DataPacket.parse(packet.packet());
        settle(pending -> pending.interest.isSatisfiedBy(data), Optional.of(data));
      } else if (packet.nack()) {
        Interest refused = Interest.parse(packet.packet());
        settle(pending -> pending.interest.name().equals(refused.name()), Optional.empty());
      }
    }

    private void settle(Predicate<Pending> which, Optional<DataPacket> answer) {
      waiting.removeIf(pending -> which.test(pending) && pending.answer.complete(answer));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      failAll();
    }

    private void failAll() {
      waiting.forEach(pending -> pending.answer.completeExceptionally(new IOException("closed")));
      waiting.clear();
    }
  }
}
