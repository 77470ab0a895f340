package dev.phygate.radio;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.phygate.link.Transports;
import dev.phygate.link.radio.LinkClient;
import dev.phygate.link.radio.Wire;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** A head's UDP socket, with a thread of its own on which both callbacks run. */
@SuppressWarnings("FutureReturnValueIgnored") // A datagram that fails to go is a lost one.
final class HeadSocket {
  /** Asked after each batch received, when woken, and at every tick. */
  interface Outgoing {
    List<byte[]> collect(boolean portClosed);
  }

  private final EventLoopGroup group = Transports.newGroup(1, "radio-head");
  private final Consumer<ByteBuffer> receiver;
  private final Outgoing outgoing;
  private final Channel channel;
  private final AtomicBoolean woken = new AtomicBoolean();
  private volatile boolean portClosed;

  HeadSocket(InetSocketAddress gateway, Consumer<ByteBuffer> receiver, Outgoing outgoing)
      throws IOException {
    this.receiver = receiver;
    this.outgoing = outgoing;
    try {
      channel =
          Transports.connect(
              Transports.datagrams(group, Wire.MAX_DATAGRAM_BYTES).handler(new Handler()), gateway);
    } catch (IOException e) {
      group.shutdownGracefully(0, 1, SECONDS);
      throw e;
    }
    group.scheduleWithFixedDelay(() -> pump(channel), 0, LinkClient.TICK_MILLIS, MILLISECONDS);
  }

  void wake() {
    if (!woken.get() && woken.compareAndSet(false, true)) {
      group.execute(() -> pump(channel));
    }
  }

  /** Whether the gateway's host has said, since the last answer, that nothing listens there. */
  boolean isPortClosed() {
    return portClosed;
  }

  /** Sends what is still outgoing, and closes. */
  void close() {
    group.submit(() -> pump(channel)).awaitUninterruptibly();
    group.shutdownGracefully(0, 1, SECONDS).awaitUninterruptibly();
  }

  private void pump(Channel open) {
    woken.set(false);
    ChannelFuture last = null;
    for (byte[] datagram : outgoing.collect(portClosed)) {
      last = open.write(Unpooled.wrappedBuffer(datagram));
    }
    if (last != null) {
      last.addListener(
          written -> portClosed |= written.cause() instanceof PortUnreachableException);
      open.flush();
    }
  }

  private final class Handler extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      portClosed = false;
      receiver.accept(packet.content().nioBuffer().slice());
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
      pump(context.channel());
    }

    /** Any other error shows as silence, which the head reports. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable fault) {
      portClosed = fault instanceof PortUnreachableException;
    }
  }
}
