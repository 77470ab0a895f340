package dev.phygate.link;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;

/** Netty's UDP sockets: epoll with batched reads where it loads, and NIO elsewhere. */
public final class Transports {
  /** Asked for; Linux grants no more than {@code net.core.rmem_max} and {@code wmem_max}. */
  private static final int SOCKET_BUFFER_BYTES = 8 << 20;

  private static final int DATAGRAMS_PER_READ = 32;
  private static final int MAX_RUN_BYTES = 1 << 16;
  private static final int RUNS_PER_READ = 8;

  private Transports() {}

  /** A group of daemon threads. */
  public static EventLoopGroup newGroup(int threads, String name) {
    return new MultiThreadIoEventLoopGroup(
        threads,
        new DefaultThreadFactory(name, true),
        Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  /**
   * A UDP socket that still needs its handler. A datagram over {@code maxDatagramBytes} arrives cut
   * to one byte more than that, so that the handler can tell.
   */
  public static Bootstrap datagrams(EventLoopGroup group, int maxDatagramBytes) {
    int slotBytes = maxDatagramBytes + 1;
    // With a heap of 512 MB or less, Netty's default allocator would make and clear a new buffer
    // for every read, since it then keeps only small ones.
    Bootstrap socket =
        new Bootstrap()
            .group(group)
            .option(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
            .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER_BYTES)
            .option(ChannelOption.SO_SNDBUF, SOCKET_BUFFER_BYTES);
    if (isEpoll(group)) {
      return socket
          .channel(EpollDatagramChannel.class)
          .option(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, slotBytes)
          .option(ChannelOption.RECVBUF_ALLOCATOR, buffers(DATAGRAMS_PER_READ * slotBytes, 4));
    }
    return socket
        .channel(NioDatagramChannel.class)
        .option(ChannelOption.RECVBUF_ALLOCATOR, buffers(slotBytes, DATAGRAMS_PER_READ));
  }

  /**
   * Binds a socket for streams of full-size datagrams, which the kernel may pass on many at a time.
   * The handler still gets them one by one, and oversized ones may be whole.
   */
  public static Channel bindForBulk(Bootstrap socket, InetSocketAddress address)
      throws IOException {
    if (!isEpoll(socket.config().group())) {
      return bind(socket, address);
    }
    socket
        .option(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, MAX_RUN_BYTES)
        .option(ChannelOption.RECVBUF_ALLOCATOR, buffers(RUNS_PER_READ * MAX_RUN_BYTES, 16));
    Channel channel = bind(socket, address);
    try {
      channel.config().setOption(EpollChannelOption.UDP_GRO, true);
    } catch (ChannelException beforeLinux5) {
      // Datagrams then come singly, which is only slower.
    }
    return channel;
  }

  /** Binds a socket, and names the address if that fails. */
  public static Channel bind(Bootstrap socket, InetSocketAddress address) throws IOException {
    return opened(socket.bind(address), "cannot listen on UDP " + Addresses.format(address));
  }

  /** Connects a socket, and names the address if that fails. */
  public static Channel connect(Bootstrap socket, InetSocketAddress address) throws IOException {
    return opened(socket.connect(address), "cannot reach UDP " + Addresses.format(address));
  }

  private static boolean isEpoll(EventLoopGroup group) {
    return group instanceof IoEventLoopGroup loops && loops.isIoType(EpollIoHandler.class);
  }

  private static Channel opened(ChannelFuture opening, String fault) throws IOException {
    if (!opening.awaitUninterruptibly().isSuccess()) {
      Throwable cause = opening.cause();
      String why = String.valueOf(cause.getMessage()).replaceFirst("^\\w+\\(\\.\\.\\)[^:]*: ", "");
      throw new IOException(fault + ": " + why, cause);
    }
    return opening.channel();
  }

  private static FixedRecvByteBufAllocator buffers(int bytes, int readsPerWakeUp) {
    FixedRecvByteBufAllocator buffers = new FixedRecvByteBufAllocator(bytes);
    buffers.maxMessagesPerRead(readsPerWakeUp);
    return buffers;
  }
}
