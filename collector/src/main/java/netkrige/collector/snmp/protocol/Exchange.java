package netkrige.collector.snmp.protocol;

import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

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
  private int retriesLeft;
  private int corrections;
  private boolean wasRepeatedForPause;

  Exchange(Session session, Request request, InetSocketAddress address, int retries) {
    this.session = session;
    this.request = request;
    this.address = address;
    timeout = session.timeout;
    retriesLeft = retries;
  }

  byte[] wrap(int id, long nowNanos) {
    sentNanos = nowNanos;
    session.requests++;
    return session.envelope.wrap(request, id, nowNanos);
  }

  /** The datagram may have lain in the socket for up to {@code unreadNanos}. */
  void receive(byte[] datagram, long atNanos, long unreadNanos) {
    if (unreadNanos > MAX_UNREAD_NANOS && !wasRepeatedForPause) {
      wasRepeatedForPause = true;
      session.client.submit(this);
      return;
    }
    try {
      Reply answer = session.envelope.unwrap(datagram, atNanos);
      if (answer != null && answer.isDenied()) {
        throw new SnmpException("the agent denies access; check the security level and the view");
      } else if (answer != null) {
        answer.tookNanos = atNanos - sentNanos;
        timeout.noteReply(answer.tookNanos);
        session.answered(request, answer);
        reply.complete(answer);
      } else if (corrections++ < MAX_CORRECTIONS) {
        session.client.submit(this);
      } else {
        throw new SnmpException("the agent keeps changing its engine ID or clock");
      }
    } catch (RuntimeException e) {
      reply.completeExceptionally(e);
    }
  }

  void timeOut() {
    session.timeouts++;
    timeout.noteSilence();
    if (retriesLeft-- > 0) {
      session.client.submit(this);
      return;
    }
    String hint = session.envelope.silenceHint();
    String silence = "no answer from " + session.agent.address() + " " + timeout.describeSilence();
    reply.completeExceptionally(
        new SnmpException(hint.isEmpty() ? silence : silence + "; " + hint, true));
  }

  void cannotSend(Exception cause) {
    String reason =
        Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
    reply.completeExceptionally(
        new SnmpException("cannot send to " + session.agent.address() + ": " + reason));
  }
}
