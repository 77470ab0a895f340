package dev.phygate.ndn.face;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Opens stream sockets on Netty. */
public final class Sockets {
  /** The shortest limit among the systems that Java runs on. */
  private static final int MAX_SOCKET_PATH_BYTES = 100;

  private static final int CONNECT_TIMEOUT_MS = 3000;

  private Sockets() {}

  /** A network thread. All the faces on it may share state without locks. */
  public static EventLoop newLoop(String name) {
    return new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory(name, true), NioIoHandler.newFactory())
        .next();
  }

  /** Closes every socket of a loop from {@link #newLoop}, and waits for its thread to end. */
  public static void stop(EventLoop loop) {
    loop.parent().shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(5000);
  }

  /** Blocks until connected, so it must not be called on the loop. */
  static void connect(EventLoop loop, Endpoint endpoint, ChannelHandler handler)
      throws IOException {
    Bootstrap bootstrap =
        new Bootstrap()
            .group(loop)
            .handler(handler)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MS);
    if (endpoint instanceof Endpoint.Tcp tcp) {
      InetSocketAddress address = tcp.resolve();
      if (address.isUnresolved()) {
        throw new UnknownHostException("unknown host");
      }
      bootstrap.channel(NioSocketChannel.class).option(ChannelOption.SO_KEEPALIVE, true);
      await(bootstrap.connect(address));
    } else if (endpoint instanceof Endpoint.Unix unix) {
      at(unix.socket(), bootstrap.channel(NioDomainSocketChannel.class)::connect);
    }
  }

  /** Binds or connects. A path too long for a socket address is reached through a short link. */
  static void at(Path socket, Function<SocketAddress, ChannelFuture> operation) throws IOException {
    if (socket.toString().getBytes(StandardCharsets.UTF_8).length <= MAX_SOCKET_PATH_BYTES) {
      await(operation.apply(UnixDomainSocketAddress.of(socket)));
      return;
    }
    Path folder = Files.createTempDirectory("ndn");
    Path link = folder.resolve("d");
    try {
      Files.createSymbolicLink(link, Objects.requireNonNull(socket.toAbsolutePath().getParent()));
      await(operation.apply(UnixDomainSocketAddress.of(link.resolve(socket.getFileName()))));
    } finally {
      Files.deleteIfExists(link);
      Files.delete(folder);
    }
  }

  private static void await(ChannelFuture operation) throws IOException {
    if (!operation.awaitUninterruptibly().isSuccess()) {
      // Netty wraps the cause only to add the address, which callers give in their own words.
      Throwable cause = Objects.requireNonNullElse(operation.cause().getCause(), operation.cause());
      throw new IOException(cause.getMessage(), cause);
    }
  }
}
