package dev.phygate.ndn.face;

import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Interest.Signed;
import dev.phygate.ndn.MalformedPacketException;
import dev.phygate.ndn.TlvWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import net.named_data.jndn.Face;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import net.named_data.jndn.encoding.ElementListener;
import net.named_data.jndn.encoding.EncodingException;
import net.named_data.jndn.encoding.WireFormat;
import net.named_data.jndn.transport.Transport;
import net.named_data.jndn.util.Blob;
import org.jspecify.annotations.Nullable;

/**
 * A jNDN Face on a Netty connection, which pairs management commands with their responses and times
 * them out. It is used on the connection's event loop only.
 */
final class CommandFace extends Face {
  private final NettyTransport transport;

  CommandFace(PacketStream stream) {
    this(new NettyTransport(stream));
  }

  private CommandFace(NettyTransport transport) {
    super(transport, new Transport.ConnectionInfo());
    this.transport = transport;
  }

  /** Completes {@code response} with the Content of the answer, or fails it after the time-out. */
  void express(Signed command, Duration timeout, CompletableFuture<byte[]> response) {
    try {
      Interest interest = new Interest(toJndn(command.name()), (double) timeout.toMillis());
      interest.setCanBePrefix(false); // Left unset, jNDN prints a warning on standard output.
      expressInterest(
          interest,
          (asked, data) -> response.complete(data.getContent().getImmutableArray()),
          asked -> response.completeExceptionally(new IOException("it does not answer commands")),
          null,
          alreadyEncoded(command.wire()));
    } catch (IOException e) {
      response.completeExceptionally(e);
    }
  }

  /** jNDN loops for ever on some lengths, so it sees only a copy that we encoded. */
  void receive(DataPacket data) throws MalformedPacketException {
    ElementListener listener = transport.listener;
    if (listener == null) {
      return;
    }
    try {
      listener.onReceivedElement(
          ByteBuffer.wrap(DataPacket.unsigned(data.name(), Duration.ZERO, data.content()).wire()));
    } catch (EncodingException | IllegalArgumentException e) {
      throw new MalformedPacketException("jNDN cannot read " + data.name());
    }
  }

  @Override
  public void callLater(double delayMs, Runnable task) {
    var unused =
        transport
            .stream
            .channel()
            .eventLoop()
            .schedule(task, (long) delayMs, TimeUnit.MILLISECONDS);
  }

  static Name toJndn(dev.phygate.ndn.Name name) {
    Name converted = new Name();
    try {
      converted.wireDecode(new Blob(new TlvWriter().put(name).toBytes(), false));
    } catch (EncodingException e) {
      throw new IllegalArgumentException("jNDN cannot read the name " + name, e);
    }
    return converted;
  }

  /** jNDN writes format 0.2, which NFD drops, and knows only the old way of signing Interests. */
  private static WireFormat alreadyEncoded(byte[] wire) {
    return new WireFormat() {
      @Override
      public Blob encodeInterest(Interest interest, int[] signedFrom, int[] signedTo) {
        return new Blob(wire, false);
      }
    };
  }

  private static final class NettyTransport extends Transport {
    private final PacketStream stream;
    private @Nullable ElementListener listener;

    NettyTransport(PacketStream stream) {
      this.stream = stream;
    }

    @Override
    public void connect(ConnectionInfo info, ElementListener elements, @Nullable Runnable done) {
      listener = elements;
    }

    @Override
    public boolean getIsConnected() {
      return listener != null;
    }

    @Override
    public void send(ByteBuffer packet) {
      byte[] frame = new byte[packet.remaining()];
      packet.duplicate().get(frame);
      stream.write(frame);
      stream.flush();
    }

    @Override
    public boolean isLocal(ConnectionInfo info) {
      return stream.isLocal();
    }

    @Override
    public void processEvents() {
      // Netty delivers packets by itself.
    }

    @Override
    public boolean isAsync() {
      return false;
    }
  }
}
