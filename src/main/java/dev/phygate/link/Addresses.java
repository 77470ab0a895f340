package dev.phygate.link;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;

/** Socket addresses as people write them: {@code host:port}, or {@code [::1]:port}. */
public final class Addresses {
  private static final int MAX_PORT = 0xFFFF;

  private Addresses() {}

  /** Parses an address and looks its host up. */
  public static InetSocketAddress parse(String text) {
    InetSocketAddress named = parseUnresolved(text);
    InetSocketAddress address = new InetSocketAddress(named.getHostString(), named.getPort());
    if (address.isUnresolved()) {
      throw new IllegalArgumentException("cannot find the host in '" + text + "'");
    }
    return address;
  }

  /** Checks an address's form only. */
  public static InetSocketAddress parseUnresolved(String text) {
    String fault = "'" + text + "' is not an address such as 127.0.0.1:6371";
    try {
      URI uri = new URI("udp://" + text.strip());
      if (uri.getHost() == null
          || uri.getPort() < 0
          || uri.getPort() > MAX_PORT
          || !text.strip().equals(uri.getHost() + ":" + uri.getPort())) {
        throw new IllegalArgumentException(fault);
      }
      return InetSocketAddress.createUnresolved(uri.getHost(), uri.getPort());
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(fault, e);
    }
  }

  public static String format(InetSocketAddress address) {
    return NetUtil.toSocketAddressString(address);
  }
}
