package netkrige.collector.snmp;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import netkrige.collector.grid.Clock;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.slot.Block;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.config.PortPattern;
import netkrige.config.SnmpAgent;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * One router's cycles: when to walk, read or merely knock, and what came of it. For the client's
 * thread.
 */
final class Device {
  private static final long WALK_EVERY_NANOS = Duration.ofMinutes(15).toNanos();
  private static final int FAILURES_IF_DEAD = 2;
  private static final String TOO_NARROW =
      " has only 32-bit counters, which can wrap twice between polls at its speed, so it has no"
          + " rate then; use version 2c or 3, or a shorter interval";
  private static final CompletableFuture<Boolean> NOTHING = CompletableFuture.completedFuture(true);

  final SnmpAgent agent;

  private final String name;
  private final Logger log;
  private final Client client;
  private final Clock clock;
  private final Duration interval;
  private final Session session;
  private final RefreshWatch refresh;
  private final PortMeter.Shared shared;
  private final Scalars scalars = new Scalars();
  private final Set<String> warnings = new LinkedHashSet<>();
  private List<PortPattern> patterns;
  private @Nullable RecordedPorts recorded;
  private CompletableFuture<Boolean> cycle = NOTHING;
  private CompletableFuture<Boolean> walk = NOTHING;
  private @Nullable Reading reading;
  private @Nullable RouterRates rates;

  /** The table is known to be wrong, so rates are held back until it has been walked again. */
  private boolean isStale;

  private boolean wantsWalk;
  private boolean isAwaited;
  private boolean hasRead;
  private long walkedNanos;
  private long walkTookNanos;
  private long cycleNanos;
  private int failedCycles;
  private @Nullable String error;
  private long answerMillis;
  private double replySeconds = Double.NaN;
  private long resets;

  Device(
      String name,
      SnmpAgent agent,
      List<PortPattern> patterns,
      Client client,
      Duration interval,
      Clock clock,
      Logger log) {
    this.log = log;
    this.name = name;
    this.agent = agent;
    this.patterns = patterns;
    this.client = client;
    this.interval = interval;
    this.clock = clock;
    session = new Session(client, agent, interval);
    refresh = new RefreshWatch(client, session, interval, agent.counterRefresh());
    shared = new PortMeter.Shared(interval, agent.counters());
  }

  Session session() {
    return session;
  }

  void choose(List<PortPattern> wanted) {
    if (!wanted.equals(patterns)) {
      patterns = wanted;
      walkInBackground();
    }
  }

  void stop() {
    refresh.stop();
  }

  /** Starts a cycle unless the last is still running, and returns what the slot should wait for. */
  CompletableFuture<Boolean> poll() {
    rates = null;
    isAwaited = cycle.isDone() && failedCycles < FAILURES_IF_DEAD;
    if (!cycle.isDone()) {
      return NOTHING;
    }
    cycleNanos = client.nowNanos();
    hasRead = false;
    boolean isDead = failedCycles >= FAILURES_IF_DEAD;
    cycle =
        (isDead || recorded == null
                ? knock(isDead).thenCompose(alive -> walkIfNeeded())
                : walkIfNeeded())
            .thenCompose(walked -> read())
            .handle((done, failure) -> endCycle(failure));
    return isDead ? NOTHING : cycle;
  }

  private CompletableFuture<Reply> knock(boolean isDead) {
    return isDead ? session.knock() : session.ask(Request.get(1).add(Column.UP_TIME.oid, 0));
  }

  private CompletableFuture<Boolean> walkIfNeeded() {
    return recorded == null || isStale ? walk() : NOTHING;
  }

  private CompletableFuture<Boolean> walk() {
    if (walk.isDone()) {
      long startNanos = client.nowNanos();
      walkedNanos = startNanos;
      walk =
          InterfaceTable.read(session)
              .thenApply(
                  table -> {
                    walkTookNanos = client.nowNanos() - startNanos;
                    adopt(table);
                    return true;
                  });
    }
    return walk;
  }

  private void walkInBackground() {
    wantsWalk = true;
    var unused = walk();
  }

  private void adopt(InterfaceTable table) {
    wantsWalk = !table.isWhole();
    // A list that broke off is better than none, but worse than the last whole one.
    if (table.isWhole() || recorded == null || !recorded.isWhole() || isStale) {
      recorded = RecordedPorts.choose(name, patterns, table, shared, recorded);
      List<String> problems = recorded.problems();
      isStale = false;
      scalars.absent = 0;
      warnings.removeIf(warning -> !warning.endsWith(TOO_NARROW) && !problems.contains(warning));
      problems.forEach(this::warnOnce);
    }
  }

  private void warnOnce(String warning) {
    if (warnings.add(warning)) {
      log.warn("{}: {}", name, warning);
    }
  }

  private CompletableFuture<Boolean> read() {
    RecordedPorts ports = Objects.requireNonNull(recorded);
    List<Row> rows = new ArrayList<>(ports.meters().size() + 1);
    rows.add(scalars);
    rows.addAll(ports.meters());
    shared.refreshSeconds = refresh.significantSeconds();
    Reading started = new Reading(session, rows);
    reading = started;
    return started.done.whenComplete((done, failure) -> conclude(ports, started));
  }

  private void conclude(RecordedPorts ports, Reading ended) {
    reading = null;
    if (!ended.hasReply()) {
      return;
    }
    hasRead = true;
    answerMillis = clock.wallMillis();
    replySeconds = (double) (ended.lastReplyNanos() - cycleNanos) / 1e9;
    inspect(ports);
    refresh.afterCycle(ports.meters());
    boolean hasRates = !refresh.isInDoubt();
    Block block = Block.blank(ports.layout());
    for (int i = 0; i < ports.meters().size() && !isStale; i++) {
      ports.meters().get(i).write(block, i, hasRates || ports.meters().get(i).isDown());
    }
    rates = new RouterRates(name, ports.ports(), block, ports.isWhole());
  }

  /** Looks for signs that the counters or the table are no longer what they were. */
  private void inspect(RecordedPorts ports) {
    int resetPorts = 0;
    boolean isRenumbered = false;
    for (int i = 0; i < ports.meters().size(); i++) {
      PortMeter meter = ports.meters().get(i);
      resetPorts += meter.endCycle() ? 1 : 0;
      isRenumbered |= meter.isRenamed();
      wantsWalk |= meter.isMissing();
      if (meter.isNewlyAmbiguous()) {
        warnOnce(Spelling.quote(ports.ports().get(i).name()) + TOO_NARROW);
      }
    }
    wantsWalk |= scalars.takeTableChange() || resetPorts > 0;
    if (scalars.takeRestart()) {
      log.info("{} restarted; its rates resume after the next cycle", name);
      ports.meters().forEach(PortMeter::rebase);
      resets++;
      isStale = true;
    } else if (isRenumbered) {
      log.info("{} renumbered its interfaces", name);
      isStale = true;
    } else {
      resets += resetPorts;
    }
  }

  private boolean endCycle(@Nullable Throwable failure) {
    String before = error;
    error = failure == null ? null : SnmpException.of(failure).getMessage();
    // A router that gave some of its ports is not dead, and the next slot waits for it again.
    failedCycles = failure == null || hasRead ? 0 : failedCycles + 1;
    if (before == null && error != null) {
      log.warn("{}: {}", name, error);
    } else if (before != null && error == null) {
      log.info("{} answers again", name);
    }
    if (failedCycles > 0 && session.recover(failedCycles)) {
      log.info("{}: looking for its SNMP engine again, after {} failed cycles", name, failedCycles);
    } else if (failedCycles == 0 && (isStale || isWalkDue())) {
      // Away from the tick, so that walks delay no other router's reading.
      client.after(interval.dividedBy(4), this::walkInBackground);
    }
    return true;
  }

  /** Routers that were started together are not all walked in the same cycle. */
  private boolean isWalkDue() {
    long ageNanos = client.nowNanos() - walkedNanos;
    return ageNanos >= 10 * walkTookNanos
        && (wantsWalk
            ? ageNanos >= 5 * interval.toNanos()
            : ageNanos
                >= WALK_EVERY_NANOS
                    / 256
                    * (256 + (Integer.reverse(name.hashCode() * 0x9E3779B9) & 255)));
  }

  /** Closes the slot: gives up on what is still unread, and returns what has arrived. */
  @Nullable RouterRates takeRates() {
    // A reading that had to wait for a walk goes on, to be the next one's baseline.
    if (isAwaited
        && reading != null
        && reading.hasReply()
        && walkedNanos + walkTookNanos <= cycleNanos) {
      reading.done.completeExceptionally(
          new SnmpException("too slow: not all interfaces were read within the interval"));
    }
    return rates;
  }

  RouterStatus status() {
    RouterStatus.State answering =
        answerMillis == 0 ? RouterStatus.State.STARTING : RouterStatus.State.UP;
    return new RouterStatus(
        name,
        error == null ? answering : RouterStatus.State.DOWN,
        error,
        answerMillis == 0 ? null : Instant.ofEpochMilli(answerMillis),
        replySeconds,
        refresh.seconds(),
        recorded == null ? 0 : recorded.ports().size(),
        session.requests(),
        session.timeouts(),
        resets,
        List.copyOf(warnings));
  }

  List<PortMeter> meters() {
    return recorded == null ? List.of() : recorded.meters();
  }
}
