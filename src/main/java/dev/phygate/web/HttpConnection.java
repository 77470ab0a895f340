package dev.phygate.web;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import java.net.InetAddress;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection, with one request at a time. A client that sends another before it has taken the
 * answer is cut off, so answers cannot pile up in memory.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends the connection anyway.
final class HttpConnection extends SimpleChannelInboundHandler<FullHttpRequest> {
  static final int MAX_LINE_BYTES = 2048;
  static final int MAX_HEADER_BYTES = 16_384;
  static final int MAX_BODY_BYTES = 4096;

  /** From one whole request to the next. Bytes that trickle in do not extend it. */
  static final Duration MAX_IDLE = Duration.ofSeconds(30);

  /** Answers each request exactly once, from any thread. */
  interface Handler {
    void answer(Request request, Consumer<Response> reply);
  }

  private final InetAddress peer;
  private final Handler handler;
  private @Nullable Future<?> deadline;
  private boolean answering;

  private HttpConnection(InetAddress peer, Handler handler) {
    this.peer = peer;
    this.handler = handler;
  }

  static void install(ChannelPipeline pipeline, InetAddress peer, Handler handler) {
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES);
    HttpConnection connection = new HttpConnection(peer, handler);
    pipeline.addLast(new HttpServerCodec(limits), connection.new Bodies(), connection);
  }

  /** Netty's own answers to a long body or an Expect header would escape the one-at-a-time rule. */
  private final class Bodies extends HttpObjectAggregator {
    Bodies() {
      super(MAX_BODY_BYTES);
    }

    @Override
    protected @Nullable Object newContinueResponse(
        HttpMessage start, int maxBytes, ChannelPipeline pipeline) {
      return null;
    }

    @Override
    protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage message) {
      if (begin(context)) {
        String fault = "a request's body has at most " + MAX_BODY_BYTES + " bytes";
        send(context, Response.text(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, fault), false);
      }
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    restartDeadline(context);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    cancelDeadline();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest message) {
    if (!begin(context)) {
      return;
    }
    if (message.decoderResult().isFailure()) {
      String fault = "the request is malformed or too long";
      send(context, Response.text(HttpResponseStatus.BAD_REQUEST, fault), false);
      return;
    }
    boolean keepAlive =
        message.protocolVersion().isKeepAliveDefault() && HttpUtil.isKeepAlive(message);
    byte[] body = ByteBufUtil.getBytes(message.content());
    handler.answer(
        new Request(peer, message.method().name(), message.uri(), message.headers(), body),
        response -> send(context, response, keepAlive));
  }

  private boolean begin(ChannelHandlerContext context) {
    if (answering || !context.channel().isActive()) {
      context.close();
      return false;
    }
    answering = true;
    restartDeadline(context);
    return true;
  }

  private void send(ChannelHandlerContext context, Response response, boolean keepAlive) {
    FullHttpResponse message = response.toNetty();
    HttpUtil.setKeepAlive(message, keepAlive);
    context.writeAndFlush(
        message,
        context
            .newPromise()
            .addListener(
                written -> {
                  answering = false;
                  if (!keepAlive || !written.isSuccess()) {
                    context.close();
                  }
                }));
  }

  private void restartDeadline(ChannelHandlerContext context) {
    cancelDeadline();
    deadline =
        context.executor().schedule(() -> context.close(), MAX_IDLE.toSeconds(), TimeUnit.SECONDS);
  }

  private void cancelDeadline() {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
