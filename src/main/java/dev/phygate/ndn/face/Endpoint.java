package dev.phygate.ndn.face;

import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;

/** Where a forwarder or a gateway's direct face listens. */
public sealed interface Endpoint {
  /** NDN's registered port. */
  int DEFAULT_PORT = 6363;

  /** A Unix stream socket. */
  record Unix(Path socket) implements Endpoint {
    @Override
    public String toString() {
      return "unix://" + socket.toAbsolutePath();
    }
  }

  /** A TCP listener. */
  record Tcp(String host, int port) implements Endpoint {
    InetSocketAddress resolve() {
      return new InetSocketAddress(host, port);
    }

    @Override
    public String toString() {
      return "tcp://" + host + ":" + port;
    }
  }

  /**
   * Reads {@code unix:///path}, a bare absolute path, or {@code tcp://host[:port]}.
   *
   * @throws IllegalArgumentException if it is none of them
   */
  static Endpoint parse(String uri) {
    String path = uri.replaceFirst("^unix:(//)?", "");
    if (!path.isEmpty() && (uri.startsWith("unix:") || uri.startsWith("/"))) {
      return new Unix(Path.of(path));
    }
    String fault =
        "'" + uri + "' is not a forwarder's address: use unix:///PATH or tcp://HOST:PORT";
    try {
      URI parsed = new URI(uri);
      int port = parsed.getPort() < 0 ? DEFAULT_PORT : parsed.getPort();
      if (!uri.matches("tcp[46]?://.*") || parsed.getHost() == null || port < 1 || port > 0xffff) {
        throw new IllegalArgumentException(fault);
      }
      return new Tcp(parsed.getHost(), port);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(fault, e);
    }
  }

  /** This host's forwarder, found as the NDN tools find it. */
  static Endpoint ofLocalForwarder() {
    return ClientConf.transport(System.getenv(), ClientConf.SYSTEM_FILES);
  }
}
