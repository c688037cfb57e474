package netkrige.collector.snmp.protocol;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import netkrige.config.Credentials;
import netkrige.config.SnmpAgent;
import org.jspecify.annotations.Nullable;

/**
 * The exchanges with one agent, and what they have shown: the address, and how much can be asked at
 * once and how. For the client's thread.
 */
public final class Session {
  /** With headers, a reply stays under 1,400 bytes, and so is not fragmented even in a tunnel. */
  private static final int MAX_REPLY_BYTES = 1400;

  private static final Oid SYS_UP_TIME = Oid.of("1.3.6.1.2.1.1.3");
  private static final long LOOKUP_NANOS = Duration.ofMinutes(5).toNanos();
  private static final int FAILURES_BEFORE_FORGETTING = 3;

  /** An agent that cannot take a request's size or kind is seldom cured. */
  private static final int LONGEST_WAIT_READS = 64;

  private static final int LONGEST_WAIT_READS_FOR_VALUE = 6;

  final Client client;
  final SnmpAgent agent;
  final Envelope envelope;
  final ReplyTimeout timeout;
  long requests;
  long timeouts;

  private final Rechecks rechecks = new Rechecks(request -> ask(request, 0));
  private @Nullable InetSocketAddress address;
  private @Nullable CompletableFuture<Boolean> lookup;
  private long lookedUpNanos;
  private int addressTurn;
  private int maxOids;
  private boolean usesBulk;
  private boolean hasAnsweredBulk;

  /** Unless the agent's settings give a timeout, it starts from the interval. */
  public Session(Client client, SnmpAgent agent, Duration interval) {
    this.client = client;
    this.agent = agent;
    envelope =
        agent.credentials() instanceof Credentials.User user
            ? new UsmEnvelope(user, client)
            : new CommunityEnvelope((Credentials.Community) agent.credentials());
    timeout = new ReplyTimeout(agent.timeout(), interval);
    maxOids = agent.maxOids();
    usesBulk = !isVersion1();
  }

  public boolean isVersion1() {
    return agent.credentials() instanceof Credentials.Community each && each.isVersion1();
  }

  public CompletableFuture<Reply> ask(Request request) {
    return ask(request, agent.retries());
  }

  /**
   * One step of a longer read: takes the reply, or adapts to its loss, and goes on. A failure ends
   * the read.
   */
  public void step(
      Request request, Consumer<Reply> taker, Runnable next, Consumer<Throwable> failed) {
    long lateBefore = lateReplies();
    var unused =
        ask(request)
            .thenAccept(taker)
            .exceptionallyCompose(failure -> adapt(request, failure, lateBefore))
            .thenRun(next)
            .exceptionally(
                failure -> {
                  failed.accept(failure);
                  return null;
                });
  }

  /** The smallest request, without a retry: all that an agent believed dead is sent. */
  public CompletableFuture<Reply> ping() {
    return ask(Request.get(1).add(SYS_UP_TIME, 0), 0);
  }

  /**
   * Whether an agent that is silent to our community is there all the same. Most answer a v3
   * request for an unknown user with a refusal, whatever their communities are.
   */
  public CompletableFuture<Boolean> ignoresCommunity() {
    if (!(agent.credentials() instanceof Credentials.Community) || timeouts == 0) {
      return CompletableFuture.completedFuture(false);
    }
    Credentials nobody = new Credentials.User("", null, null, "");
    Duration patience = Duration.ofNanos(timeout.nanos());
    SnmpAgent anonymous =
        new SnmpAgent(agent.address(), "", nobody, null, patience, 0, 1, null, Set.of());
    return new Session(client, anonymous, patience)
        .ping()
        .handle((reply, failure) -> failure == null || !SnmpException.of(failure).isSilence());
  }

  private CompletableFuture<Reply> ask(Request request, int retries) {
    if (address == null) {
      return lookUp()
          .thenCompose(
              isFound -> {
                if (!isFound) {
                  throw new SnmpException("cannot resolve " + agent.address().host());
                }
                return ask(request, retries);
              });
    }
    if (client.nowNanos() - lookedUpNanos > LOOKUP_NANOS) {
      var unused = lookUp();
    }
    Exchange exchange = new Exchange(this, request, address, retries);
    client.submit(exchange);
    return exchange.reply;
  }

  /** While DNS fails, the last answer stays in use. */
  private CompletableFuture<Boolean> lookUp() {
    if (lookup == null || lookup.isDone()) {
      lookedUpNanos = client.nowNanos();
      lookup = client.lookUp(agent.address().host()).thenApply(this::choose);
    }
    return lookup;
  }

  private boolean choose(List<InetAddress> found) {
    if (!found.isEmpty()) {
      address =
          new InetSocketAddress(found.get(addressTurn % found.size()), agent.address().port());
    }
    return !found.isEmpty();
  }

  /**
   * Renews whatever may have gone stale, after so many cycles in a row have failed.
   *
   * @return whether a v3 engine that used to answer was forgotten
   */
  public boolean recover(int failedCycles) {
    boolean isStuck = failedCycles % FAILURES_BEFORE_FORGETTING == 0;
    if (isStuck) {
      addressTurn++;
      client.distrustSockets();
    }
    if (isStuck || failedCycles == 1) {
      var unused = lookUp();
    }
    return isStuck && envelope.forget();
  }

  void answered(Request request, Reply reply) {
    hasAnsweredBulk |= request.isBulk() && !reply.isError();
  }

  /**
   * After a request failed, finds out whether the agent is alive, and if so asks for less.
   * Completes if asking again makes sense; else fails as the request did.
   */
  private CompletableFuture<Void> adapt(Request request, Throwable failure, long lateBefore) {
    SnmpException cause = SnmpException.of(failure);
    if (!cause.isSilence()) {
      return CompletableFuture.failedFuture(cause);
    }
    Request smallBulk = Request.getBulk(1).add(SYS_UP_TIME);
    return ping()
        .thenCompose(
            alive ->
                request.isBulk() && !hasAnsweredBulk
                    ? ask(smallBulk).handle((reply, none) -> reply != null)
                    : CompletableFuture.completedFuture(true))
        .thenAccept(
            isKindAnswered -> {
              if (lateReplies() > lateBefore) {
                // It is only slow, and smaller requests would make it slower.
                return;
              }
              if (!isKindAnswered) {
                usesBulk = false;
                rechecks.add("GETBULK", smallBulk, LONGEST_WAIT_READS, () -> usesBulk = true);
              } else if (!halve(request)) {
                // No smaller request has succeeded, so the size was not the cause.
                maxOids = agent.maxOids();
                rechecks.drop(Integer.class::isInstance);
                throw SnmpException.ignoredValue();
              }
            });
  }

  /** Asks for half as much until the request passes a recheck; false if it cannot be less. */
  public boolean halve(Request request) {
    if (request.size() == 1) {
      return false;
    }
    int before = maxOids;
    maxOids = Math.min(maxOids, request.size() / 2);
    rechecks.add(
        request.size(), request, LONGEST_WAIT_READS, () -> maxOids = Math.max(maxOids, before));
    return true;
  }

  /** For a value that the caller no longer asks for: runs the task once the agent gives it. */
  public void recheck(Oid column, long index, Runnable restore) {
    rechecks.add(
        new Object(), Request.get(1).add(column, index), LONGEST_WAIT_READS_FOR_VALUE, restore);
  }

  /** Sends again, in the background, some of what the agent has failed. */
  public void afterRead() {
    rechecks.startRound();
  }

  public int maxOids() {
    return maxOids;
  }

  /** How many bytes of a reply are left for its values. */
  public int roomBytes() {
    return MAX_REPLY_BYTES - (agent.credentials() instanceof Credentials.User ? 230 : 70);
  }

  boolean usesBulk() {
    return usesBulk;
  }

  public long requests() {
    return requests;
  }

  /** The replies that missed their timeout, and would not miss it now. */
  public long lateReplies() {
    return timeout.lengthenings();
  }

  public long timeouts() {
    return timeouts;
  }
}
