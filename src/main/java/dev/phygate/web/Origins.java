package dev.phygate.web;

import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.util.NetUtil;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps out the requests that another site's page can make a browser send. */
record Origins(String configuredHost) {
  private static final Pattern AUTHORITY = Pattern.compile("(\\[[^]]+]|[^:]+)(:\\d{1,5})?");

  /**
   * DNS rebinding needs a name that its author controls, so it cannot use an address, localhost or
   * the configured name. Any port passes, for tunnels.
   */
  void requireOwnHost(Request request) {
    Matcher authority = AUTHORITY.matcher(request.header("Host"));
    if (!authority.matches() || !isOwn(authority.group(1))) {
      throw new HttpFault(
          HttpResponseStatus.MISDIRECTED_REQUEST,
          "use the gateway's IP address, or the host name in listen.dashboard");
    }
  }

  private boolean isOwn(String host) {
    return host.equalsIgnoreCase("localhost")
        || host.equalsIgnoreCase(configuredHost)
        || NetUtil.isValidIpV4Address(host)
        || NetUtil.isValidIpV6Address(host);
  }

  /** Browsers send Sec-Fetch-Site only to loopback and over TLS; elsewhere Origin tells. */
  void requireSameOrigin(Request request) {
    String site = request.header("Sec-Fetch-Site");
    String origin = request.header("Origin");
    boolean own =
        site.isEmpty()
            ? origin.isEmpty() || origin.equalsIgnoreCase("http://" + request.header("Host"))
            : site.equals("same-origin") || site.equals("none");
    if (!own) {
      throw new HttpFault(HttpResponseStatus.FORBIDDEN, "requests from other sites are refused");
    }
  }
}
