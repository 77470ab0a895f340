package dev.phygate.ndn.face;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * A Unix socket on which NDN programs get answers with no forwarder. It forwards nothing, so a
 * prefix registration gets a Nack like any other unknown name. It closes with its loop.
 */
public final class DirectFace extends ChannelInitializer<Channel> {
  static final int MAX_CONNECTIONS = 128;

  private final Responder responder;
  private int connections;

  private DirectFace(Responder responder) {
    this.responder = responder;
  }

  /** Listens, replacing the socket file of a gateway that was killed. */
  public static void listen(EventLoop loop, Path socket, Responder responder) throws IOException {
    if (Files.exists(socket, LinkOption.NOFOLLOW_LINKS)) {
      if (!Files.readAttributes(socket, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
          .isOther()) {
        throw new IOException("cannot listen on " + socket + ": it exists and is not a socket");
      }
      if (ClientFace.isListening(new Endpoint.Unix(socket))) {
        throw new IOException("another gateway is already listening on " + socket);
      }
      Files.delete(socket);
    }
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerDomainSocketChannel.class)
            .childHandler(new DirectFace(responder));
    try {
      Sockets.at(socket, bootstrap::bind);
    } catch (IOException e) {
      throw new IOException("cannot listen on " + socket + ": " + e.getMessage(), e);
    }
  }

  @Override
  protected void initChannel(Channel channel) {
    ProducerStream stream = new ProducerStream(responder);
    channel.pipeline().addLast(stream);
    var unused = channel.closeFuture().addListener(closed -> connections--);
    if (++connections > MAX_CONNECTIONS) {
      stream.close();
    }
  }
}
