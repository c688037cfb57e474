package netkrige.datasource;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One connection. Its requests are answered one at a time, in order. Runs on the event loop. */
final class HttpConnectionHandler extends SimpleChannelInboundHandler<HttpObject> {
  private static final String POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  /**
   * After a last answer, what the client still sends is read for this long, or it might not see the
   * answer.
   */
  private static final Duration LINGER = Duration.ofSeconds(2);

  private record Turn(HttpRouter.Call request, @Nullable Answer refusal, boolean isLast) {}

  private final HttpRouter router;
  private final Executor workers;
  private final Limits limits;
  private final boolean isAdmitted;
  private final Deque<Turn> waiting = new ArrayDeque<>();
  private @Nullable HttpRequest head;
  private ByteArrayOutputStream body = new ByteArrayOutputStream();
  private @Nullable Future<?> deadline;
  private boolean isAnswering;
  private boolean isEnding;

  /** One that is not admitted is told so, and closed. */
  HttpConnectionHandler(HttpRouter router, Executor workers, Limits limits, boolean isAdmitted) {
    this.router = router;
    this.workers = workers;
    this.limits = limits;
    this.isAdmitted = isAdmitted;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    closeAfter(context, isAdmitted ? limits.idle() : LINGER);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    closeAfter(context, null);
  }

  private void closeAfter(ChannelHandlerContext context, @Nullable Duration wait) {
    if (deadline != null) {
      deadline.cancel(false);
    }
    Runnable close = () -> close(context);
    deadline =
        wait == null || !context.channel().isActive()
            ? null
            : context.executor().schedule(close, wait.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    if (part instanceof HttpRequest start) {
      head = start;
      body = new ByteArrayOutputStream();
    }
    if (isEnding || head == null) {
      return;
    }
    if (part instanceof HttpContent content) {
      body.writeBytes(ByteBufUtil.getBytes(content.content()));
    }
    Answer refusal = refusal(head, part);
    if (refusal != null || part instanceof LastHttpContent) {
      isEnding = refusal != null || !HttpUtil.isKeepAlive(head);
      String host = head.headers().get(HttpHeaderNames.HOST, "");
      String authorization = head.headers().get(HttpHeaderNames.AUTHORIZATION, "");
      waiting.add(
          new Turn(
              new HttpRouter.Call(
                  head.method().name(), head.uri(), host, authorization, body.toByteArray()),
              refusal,
              isEnding));
      answerNext(context);
    } else if (part instanceof HttpRequest
        && HttpUtil.is100ContinueExpected(head)
        && !isAnswering) {
      var unused =
          context.writeAndFlush(
              new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
    }
  }

  private @Nullable Answer refusal(HttpRequest start, HttpObject part) {
    Throwable fault = part.decoderResult().cause();
    if (fault instanceof TooLongHttpLineException) {
      return Answer.message(414, "the request line is longer than " + Limits.LINE_BYTES + " bytes");
    } else if (fault instanceof TooLongHttpHeaderException) {
      return Answer.message(431, "the headers are longer than " + Limits.HEADER_BYTES + " bytes");
    } else if (fault != null) {
      return Answer.message(400, "the request is not valid HTTP");
    } else if (!isAdmitted) {
      return Answer.message(429, "there are already " + limits.connections() + " connections");
    } else if (Math.max(body.size(), HttpUtil.getContentLength(start, 0L)) > limits.bodyBytes()) {
      return Answer.message(413, "the body is larger than " + limits.bodyBytes() + " bytes");
    }
    return null;
  }

  private void answerNext(ChannelHandlerContext context) {
    // Nothing more is read while requests wait, so a client cannot pile them up.
    context.channel().config().setAutoRead(!isAnswering || waiting.isEmpty());
    if (isAnswering || waiting.isEmpty()) {
      return;
    }
    isAnswering = true;
    closeAfter(context, null);
    Turn turn = waiting.remove();
    Optional<Answer> quick =
        Optional.ofNullable(turn.refusal()).or(() -> router.answerAtOnce(turn.request()));
    if (quick.isPresent()) {
      send(context, turn, quick.get());
      return;
    }
    try {
      workers.execute(
          () -> {
            // A dashboard that has moved on has closed its connections.
            if (context.channel().isActive()) {
              Answer answer = router.answer(turn.request());
              context.executor().execute(() -> send(context, turn, answer));
            }
          });
    } catch (RejectedExecutionException e) {
      send(
          context,
          turn,
          Answer.message(429, limits.waitingRequests() + " requests are already waiting"));
    }
  }

  private void send(ChannelHandlerContext context, Turn turn, Answer answer) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            HttpResponseStatus.valueOf(answer.status()),
            Unpooled.wrappedBuffer(answer.body()));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, answer.contentType())
        .setInt(HttpHeaderNames.CONTENT_LENGTH, answer.body().length)
        .set(HttpHeaderNames.CONNECTION, turn.isLast() ? "close" : "keep-alive")
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, POLICY)
        .set("X-Content-Type-Options", "nosniff");
    if (!answer.notices().isEmpty()) {
      response.headers().set("Netkrige-Notices", answer.noticesHeader());
    }
    switch (answer.status()) {
      case 401 -> response.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
      case 405 -> response.headers().set(HttpHeaderNames.ALLOW, router.allowed(turn.request()));
      case 429 -> response.headers().setInt(HttpHeaderNames.RETRY_AFTER, 1);
      default -> {}
    }
    closeAfter(context, turn.refusal() != null ? LINGER : limits.idle());
    var unused =
        context
            .writeAndFlush(response)
            .addListener(
                written -> {
                  if (!written.isSuccess() || (turn.isLast() && turn.refusal() == null)) {
                    close(context);
                  } else {
                    isAnswering = false;
                    context.executor().execute(() -> answerNext(context));
                  }
                });
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    close(context);
  }

  private static void close(ChannelHandlerContext context) {
    var unused = context.close();
  }
}
