package dev.phygate.radio;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.phygate.link.Transports;
import dev.phygate.link.radio.LinkClient;
import dev.phygate.link.radio.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.Errors;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A head's UDP socket, with a thread of its own on which both callbacks run. */
@SuppressWarnings("FutureReturnValueIgnored") // A datagram that fails to go is a lost one.
final class HeadSocket {
  private static final int MAX_RUN_DATAGRAMS = 40;

  /** Asked after each batch received, when woken, and at every tick. */
  interface Outgoing {
    List<byte[]> collect(boolean portClosed);
  }

  private final EventLoopGroup group = Transports.newGroup(1, "radio-head");
  private final Consumer<ByteBuffer> receiver;
  private final Outgoing outgoing;
  private final Channel channel;
  private final AtomicBoolean woken = new AtomicBoolean();
  private final InetSocketAddress gateway;
  private boolean segmenting = EpollDatagramChannel.isSegmentedDatagramPacketSupported();
  private volatile boolean portClosed;

  HeadSocket(InetSocketAddress gateway, Consumer<ByteBuffer> receiver, Outgoing outgoing)
      throws IOException {
    this.gateway = gateway;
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
    List<byte[]> datagrams = outgoing.collect(portClosed);
    for (int from = 0, to; from < datagrams.size(); from = to) {
      to = segmenting ? endOfRun(datagrams, from) : from + 1;
      write(open, datagrams.subList(from, to));
    }
    open.flush();
  }

  /** The kernel can cut one write into datagrams of one length, of which the last may be less. */
  private static int endOfRun(List<byte[]> datagrams, int from) {
    int length = datagrams.get(from).length;
    int limit = Math.min(datagrams.size(), from + MAX_RUN_DATAGRAMS);
    int to = from + 1;
    while (to < limit
        && datagrams.get(to - 1).length == length
        && datagrams.get(to).length <= length) {
      to++;
    }
    return to;
  }

  private void write(Channel open, List<byte[]> run) {
    int length = run.get(0).length;
    boolean several = run.size() > 1;
    ByteBuf bytes = open.alloc().ioBuffer(run.size() * length);
    run.forEach(bytes::writeBytes);
    open.write(several ? new SegmentedDatagramPacket(bytes, length, gateway) : bytes)
        .addListener(
            written -> {
              if (meansPortClosed(written.cause())) {
                portClosed = true;
              } else if (several && !written.isSuccess()) {
                // Some interfaces refuse this, such as a tunnel with a small MTU.
                segmenting = false;
              }
            });
  }

  private static boolean meansPortClosed(@Nullable Throwable fault) {
    return fault instanceof PortUnreachableException
        || (fault instanceof Errors.NativeIoException error
            && error.expectedErr() == Errors.ERROR_ECONNREFUSED_NEGATIVE);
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
      portClosed = meansPortClosed(fault);
    }
  }
}
