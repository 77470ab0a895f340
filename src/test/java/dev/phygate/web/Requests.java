package dev.phygate.web;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.net.InetAddress;

final class Requests {
  private Requests() {}

  /** {@code headers} are names and values in turn. */
  static Request from(InetAddress peer, String... headers) {
    HttpHeaders all = new DefaultHttpHeaders();
    for (int i = 0; i < headers.length; i += 2) {
      all.add(headers[i], headers[i + 1]);
    }
    return new Request(peer, "GET", "/", all, new byte[0]);
  }

  static Request with(String... headers) {
    return from(InetAddress.getLoopbackAddress(), headers);
  }

  /** The status that a guard ends the request with, or 200 if it lets it pass. */
  static int status(Runnable guard) {
    try {
      guard.run();
      return 200;
    } catch (HttpFault fault) {
      return fault.status().code();
    }
  }
}
