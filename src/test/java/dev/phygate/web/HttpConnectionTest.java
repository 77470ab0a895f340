package dev.phygate.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class HttpConnectionTest {
  private static final String GET = "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n";
  private static final HttpConnection.Handler ANSWERS =
      (request, reply) -> reply.accept(Response.text(HttpResponseStatus.OK, "hello"));

  private static EmbeddedChannel connect(HttpConnection.Handler handler) {
    EmbeddedChannel channel = new EmbeddedChannel();
    channel.freezeTime();
    HttpConnection.install(channel.pipeline(), InetAddress.getLoopbackAddress(), handler);
    channel.pipeline().fireChannelActive();
    return channel;
  }

  private static String exchange(EmbeddedChannel channel, String sent) {
    channel.writeInbound(Unpooled.copiedBuffer(sent, ISO_8859_1));
    StringBuilder received = new StringBuilder();
    for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
      received.append(part.toString(ISO_8859_1));
      part.release();
    }
    return received.toString();
  }

  private static void pass(EmbeddedChannel channel, long seconds) {
    channel.advanceTimeBy(seconds, TimeUnit.SECONDS);
    channel.runPendingTasks();
  }

  @Test
  void oversizedRequestsEndTheConnection() {
    String line = "GET /" + "a".repeat(HttpConnection.MAX_LINE_BYTES) + " HTTP/1.1\r\n\r\n";
    String header =
        "GET / HTTP/1.1\r\nA: " + "a".repeat(HttpConnection.MAX_HEADER_BYTES) + "\r\n\r\n";
    String body =
        "POST / HTTP/1.1\r\nContent-Length: " + (HttpConnection.MAX_BODY_BYTES + 1) + "\r\n\r\n";
    String chunks =
        "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"
            + "1\r\na\r\n".repeat(HttpConnection.MAX_BODY_BYTES + 1);
    for (String request : List.of(line, header, body, chunks)) {
      EmbeddedChannel channel = connect(ANSWERS);
      assertThat(exchange(channel, request))
          .startsWith(request.startsWith("GET") ? "HTTP/1.1 400" : "HTTP/1.1 413");
      assertThat(channel.isOpen()).isFalse();
    }
  }

  @Test
  void onlyAWholeRequestKeepsAConnectionAlive() {
    long almost = HttpConnection.MAX_IDLE.toSeconds() - 1;
    EmbeddedChannel channel = connect(ANSWERS);
    pass(channel, almost);
    assertThat(exchange(channel, GET)).endsWith("hello\n");
    pass(channel, almost);
    assertThat(exchange(channel, "GET / HT")).isEmpty();
    assertThat(channel.isOpen()).isTrue();
    pass(channel, 2);
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void requestsCannotPileUp() {
    List<Request> taken = new ArrayList<>();
    EmbeddedChannel channel = connect((request, reply) -> taken.add(request));
    assertThat(exchange(channel, GET.repeat(3))).isEmpty();
    assertThat(taken).hasSize(1);
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void headGetsNoBody() {
    assertThat(exchange(connect(ANSWERS), GET.replace("GET", "HEAD")))
        .startsWith("HTTP/1.1 200")
        .endsWith("\r\n\r\n");
  }

  @Property(seed = "6", tries = 200)
  void anyBytesGetAnAnswerOrNothing(@ForAll byte[] bytes) {
    EmbeddedChannel channel = connect(ANSWERS);
    assertThat(exchange(channel, new String(bytes, ISO_8859_1) + "\r\n\r\n"))
        .matches("(?s)|HTTP/1.1 400.*");
    channel.finishAndReleaseAll();
  }

  @Test
  void connectionsFromOneAddressAreLimited() throws IOException {
    List<Socket> clients = new ArrayList<>();
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (HttpServer server = new HttpServer(new InetSocketAddress(loopback, 0), ANSWERS)) {
      for (int i = 0; i <= HttpServer.MAX_CONNECTIONS_PER_ADDRESS; i++) {
        clients.add(new Socket(loopback, server.address().getPort()));
        clients.get(i).setSoTimeout(20_000);
      }
      assertThat(clients.get(clients.size() - 1).getInputStream().read()).isEqualTo(-1);
      Socket lastAllowed = clients.get(clients.size() - 2);
      lastAllowed.getOutputStream().write(GET.getBytes(ISO_8859_1));
      assertThat(lastAllowed.getInputStream().read()).isEqualTo('H');
    } finally {
      for (Socket client : clients) {
        client.close();
      }
    }
  }

  @Test
  void theWorkerRefusesWhatItCannotQueue() {
    CountDownLatch never = new CountDownLatch(1);
    Runnable stuck =
        () -> {
          try {
            never.await();
          } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
          }
        };
    try (Worker worker = new Worker()) {
      for (int i = 0; i <= Worker.MAX_WAITING_REQUESTS; i++) {
        worker.run(stuck);
      }
      assertThat(Requests.status(() -> worker.run(stuck))).isEqualTo(503);
    }
  }
}
