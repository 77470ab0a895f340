package dev.phygate.web;

import dev.phygate.link.Addresses;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Accepts a bounded number of HTTP connections, all on one thread. */
final class HttpServer implements AutoCloseable {
  static final int MAX_CONNECTIONS = 256;
  static final int MAX_CONNECTIONS_PER_ADDRESS = 64;

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("http", true), NioIoHandler.newFactory());
  private final List<InetAddress> peers = new ArrayList<>();
  private final InetSocketAddress address;

  HttpServer(InetSocketAddress listen, HttpConnection.Handler handler) throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    accept(channel, handler);
                  }
                })
            .bind(listen)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      throw new IOException(
          "cannot listen on TCP %s for the dashboard: %s"
              .formatted(Addresses.format(listen), bound.cause().getMessage()),
          bound.cause());
    }
    address = (InetSocketAddress) bound.channel().localAddress();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  private void accept(SocketChannel channel, HttpConnection.Handler handler) {
    InetAddress peer = channel.remoteAddress().getAddress();
    if (peers.size() >= MAX_CONNECTIONS
        || Collections.frequency(peers, peer) >= MAX_CONNECTIONS_PER_ADDRESS) {
      channel.close();
      return;
    }
    peers.add(peer);
    channel.closeFuture().addListener(closed -> peers.remove(peer));
    HttpConnection.install(channel.pipeline(), peer, handler);
  }

  InetSocketAddress address() {
    return address;
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
  }
}
