package dev.phygate.ndn.face;

import dev.phygate.ndn.Component;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Interest;
import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.PacketSigner;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import net.named_data.jndn.ControlParameters;

/**
 * A producer's connection to NFD. Commands block, and must come from one thread that is not the
 * event loop: NFD refuses a command that overtakes another.
 */
public final class ForwarderFace implements AutoCloseable {
  private static final Duration COMMAND_TIMEOUT = Duration.ofSeconds(4);
  private static final Duration FAREWELL_TIMEOUT = Duration.ofSeconds(1);
  private static final int OK = 200;

  /** Shared by all connections, because NFD wants a key's timestamps to rise across them. */
  private static final AtomicLong LAST_COMMAND_MS = new AtomicLong();

  /** The forwarder answered a command, and the answer was no. */
  public static final class RefusedException extends IOException {
    private static final long serialVersionUID = 1L;

    private RefusedException(String message) {
      super(message);
    }
  }

  private final Stream stream;
  private final Supplier<? extends PacketSigner> signer;

  private ForwarderFace(Stream stream, Supplier<? extends PacketSigner> signer) {
    this.stream = stream;
    this.signer = signer;
  }

  public static ForwarderFace connect(
      EventLoop loop,
      Endpoint endpoint,
      Responder responder,
      Supplier<? extends PacketSigner> signer)
      throws IOException {
    Stream stream = new Stream(responder);
    Sockets.connect(loop, endpoint, stream);
    return new ForwarderFace(stream, signer);
  }

  public void register(Name prefix) throws IOException, InterruptedException {
    command("rib", "register", prefix, COMMAND_TIMEOUT);
  }

  public void unregister(Name prefix) throws IOException, InterruptedException {
    command("rib", "unregister", prefix, FAREWELL_TIMEOUT);
  }

  /** Removes all that is cached under a prefix, which NFD does 256 entries at a time. */
  public void erase(Name prefix) throws IOException, InterruptedException {
    boolean more = true;
    while (more) {
      more = command("cs", "erase", prefix, COMMAND_TIMEOUT).hasCapacity();
    }
  }

  /**
   * Offers a packet to the content store; it goes out at the next {@link #flush}.
   *
   * @return false, with nothing queued, while the forwarder is not keeping up
   */
  public boolean push(DataPacket data) {
    boolean room = hasRoom();
    if (room) {
      stream.write(data.wire());
    }
    return room;
  }

  public void flush() {
    stream.channel().flush();
  }

  public boolean hasRoom() {
    return stream.channel().isWritable();
  }

  public boolean isOpen() {
    return stream.channel().isActive();
  }

  /** Only a forwarder on this host takes pushed Data and erases on request. */
  public boolean isLocal() {
    return stream.isLocal();
  }

  private ControlResponse command(String module, String verb, Name subject, Duration timeout)
      throws IOException, InterruptedException {
    ControlParameters parameters = new ControlParameters();
    parameters.setName(CommandFace.toJndn(subject));
    Name name =
        Name.parse((isLocal() ? "/localhost/nfd/" : "/localhop/nfd/") + module + "/" + verb)
            .append(Component.of(Component.GENERIC, parameters.wireEncode().getImmutableArray()));
    // The system's clock, whatever the gateway's: NFD compares the timestamp with its own.
    long time =
        LAST_COMMAND_MS.updateAndGet(last -> Math.max(last + 1, System.currentTimeMillis()));
    Interest.Signed signed =
        new Interest(name, false, true, timeout)
            .sign(signer.get(), ThreadLocalRandom.current().nextLong(), time);
    CompletableFuture<byte[]> content = new CompletableFuture<>();
    stream.channel().eventLoop().execute(() -> stream.express(signed, timeout, content));
    try {
      ControlResponse response = ControlResponse.parse(content.get());
      if (response.code() != OK) {
        throw new RefusedException(
            "it refused to %s %s (%d %s)"
                .formatted(verb, subject, response.code(), response.text()));
      }
      return response;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
    }
  }

  @Override
  public void close() {
    stream.close();
  }

  private static final class Stream extends ProducerStream {
    private final CommandFace commands = new CommandFace(this);
    private CompletableFuture<byte[]> latest = new CompletableFuture<>();

    Stream(Responder responder) {
      super(responder);
    }

    void express(Interest.Signed command, Duration timeout, CompletableFuture<byte[]> response) {
      latest = response;
      if (channel().isActive()) {
        commands.express(command, timeout, response);
      } else {
        failAsClosed();
      }
    }

    @Override
    void receive(LinkPacket packet) throws MalformedPacketException {
      if (packet.isData()) {
        commands.receive(DataPacket.parse(packet.packet()));
      } else if (packet.nack()) {
        latest.completeExceptionally(new RefusedException("it takes no commands from here"));
      } else {
        super.receive(packet);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      failAsClosed();
    }

    private void failAsClosed() {
      latest.completeExceptionally(new IOException("it closed the connection"));
    }
  }
}
