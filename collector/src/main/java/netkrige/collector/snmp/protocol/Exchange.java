package netkrige.collector.snmp.protocol;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One request on its way. Each try has a new ID, so the time of the answer is always known. */
final class Exchange {
  /** Finding a v3 engine and then its clock takes two. */
  private static final int MAX_CORRECTIONS = 3;

  /** If our own process stood still for longer, the time of a reply is too uncertain for a rate. */
  private static final long MAX_UNREAD_NANOS = 250_000_000;

  final CompletableFuture<Reply> reply = new CompletableFuture<>();
  final InetSocketAddress address;
  final ReplyTimeout timeout;
  long sentNanos;
  boolean isInWindow;

  private final Session session;
  private final Request request;
  private @Nullable Function<byte[], Envelope.Unwrapped> unwrapper;
  private int retriesLeft;
  private int corrections;
  private boolean wasRepeatedForPause;

  /** What was wrong with the last datagram that came for this try. */
  private @Nullable String discarded;

  Exchange(Session session, Request request, InetSocketAddress address, int retries) {
    this.session = session;
    this.request = request;
    this.address = address;
    timeout = session.timeout;
    retriesLeft = retries;
  }

  byte[] wrap(int id, long nowNanos) throws IOException {
    sentNanos = nowNanos;
    discarded = null;
    Envelope.Wrapped wrapped = session.envelope.wrap(request, id);
    unwrapper = wrapped.unwrapper();
    session.requests++;
    return wrapped.datagram();
  }

  /**
   * Takes a datagram that may have lain in the socket for up to {@code unreadNanos}.
   *
   * @return false if this try still waits for its reply
   */
  boolean receive(byte[] datagram, long atNanos, long unreadNanos) {
    if (unreadNanos > MAX_UNREAD_NANOS && !wasRepeatedForPause) {
      wasRepeatedForPause = true;
      session.client.submit(this);
      return true;
    }
    Envelope.Unwrapped found = Objects.requireNonNull(unwrapper).apply(datagram);
    if (found instanceof Envelope.Discarded bad) {
      discarded = bad.reason();
      return false;
    } else if (found instanceof Envelope.Answered answered) {
      take(answered.reply(), atNanos);
    } else if (found instanceof Envelope.Refused refused) {
      fail(refused.reason());
    } else if (found instanceof Envelope.Corrected corrected) {
      repeatAfter(corrected.isReady());
    }
    return true;
  }

  private void take(Reply answer, long atNanos) {
    if (answer.isDenied()) {
      fail("the agent denies access; check the security level and the view");
      return;
    }
    answer.atNanos = atNanos;
    answer.tookNanos = atNanos - sentNanos;
    timeout.noteReply(answer.tookNanos);
    session.answered(request, answer);
    reply.complete(answer);
  }

  private void repeatAfter(CompletableFuture<?> isReady) {
    if (corrections++ == MAX_CORRECTIONS) {
      fail("the agent keeps changing its engine ID or clock");
      return;
    }
    var unused =
        isReady
            .thenRun(() -> session.client.submit(this))
            .exceptionally(
                failure -> {
                  reply.completeExceptionally(failure);
                  return null;
                });
  }

  void timeOut() {
    session.timeouts++;
    timeout.noteSilence();
    if (discarded != null) {
      // An engine that has lost its state cannot prove that to us, so it is looked for afresh.
      session.envelope.forget();
    }
    if (retriesLeft-- > 0) {
      session.client.submit(this);
    } else if (discarded != null) {
      fail(discarded);
    } else {
      String hint = session.envelope.silenceHint();
      String silence =
          "no answer from " + session.agent.address() + " " + timeout.describeSilence();
      reply.completeExceptionally(
          new SnmpException(hint.isEmpty() ? silence : silence + "; " + hint, true));
    }
  }

  void cannotSend(Exception cause) {
    String reason =
        Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
    fail("cannot send to " + session.agent.address() + ": " + reason);
  }

  private void fail(String reason) {
    reply.completeExceptionally(new SnmpException(reason));
  }
}
