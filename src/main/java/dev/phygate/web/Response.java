package dev.phygate.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;

/** One whole answer. */
record Response(HttpResponseStatus status, String type, byte[] body) {
  /** With Trusted Types on and no policy allowed, a browser refuses to parse any text as HTML. */
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  static Response json(JsonNode json) {
    return new Response(HttpResponseStatus.OK, "application/json", json.toString().getBytes(UTF_8));
  }

  static Response text(HttpResponseStatus status, String line) {
    return new Response(status, "text/plain; charset=utf-8", (line + "\n").getBytes(UTF_8));
  }

  FullHttpResponse toNetty() {
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
    response
        .headers()
        .set("Content-Type", type)
        .setInt("Content-Length", body.length)
        .set("Cache-Control", "no-store")
        .set("Content-Security-Policy", CONTENT_POLICY)
        .set("Cross-Origin-Resource-Policy", "same-origin")
        .set("Referrer-Policy", "same-origin")
        .set("X-Content-Type-Options", "nosniff");
    if (status.equals(HttpResponseStatus.UNAUTHORIZED)) {
      response.headers().set("WWW-Authenticate", "Bearer");
    }
    return response;
  }
}
