package netkrige.collector.snmp;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import netkrige.config.SnmpAgent;
import netkrige.network.time.Clock;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * One router's poll cycles, which turn its counters into rates. A fast router's cycle is cut when
 * the slot closes. A slow one's runs on, and gives means over spans. For the client's thread.
 */
final class Device {
  private static final CompletableFuture<Boolean> NOTHING = CompletableFuture.completedFuture(true);

  final SnmpAgent agent;
  final Session session;
  final TableWalks table;
  private final String name;
  private final Logger log;
  private final Client client;
  private final Clock clock;
  private final DeviceHealth health;
  private final RefreshWatch refresh;
  private final PortMeter.Shared shared;
  private final Scalars scalars = new Scalars();
  private final PollSchedule schedule;
  private final Lag lag;
  private final PortSpans spans;
  private final Consumer<SlowRates> slowRates;

  private CompletableFuture<Boolean> cycle = NOTHING;
  private @Nullable PollRequests reading;
  private @Nullable RouterRates rates;
  private boolean endsWithSlot;
  private boolean hasRead;
  private long cycleNanos;
  private double intervalsPerCycle = 1;

  /** The first fast cycle after slow ones still ends a long span. */
  private boolean hasSlowBaseline;

  Device(
      String name,
      SnmpAgent agent,
      WantedPorts patterns,
      Client client,
      Duration slot,
      Clock clock,
      Logger log,
      Consumer<SlowRates> slowRates) {
    this.log = log;
    this.name = name;
    this.agent = agent;
    this.client = client;
    this.clock = clock;
    this.slowRates = slowRates;
    schedule = new PollSchedule(slot, agent.interval());
    lag = new Lag(slot);
    spans = new PortSpans(clock);
    Duration interval = schedule.interval();
    session = new Session(client, agent, interval);
    health = new DeviceHealth(name, log);
    refresh = new RefreshWatch(client, session, interval, agent.counterRefresh());
    shared = new PortMeter.Shared(interval, agent.counters());
    table = new TableWalks(name, patterns, slot, client, session, shared, this::adopt);
  }

  private void adopt(RecordedPorts ports) {
    scalars.absent = 0;
    health.noteTable(ports.problems());
  }

  void stop() {
    refresh.stop();
  }

  private boolean isSlow() {
    return !schedule.isEverySlot() || lag.isLagging();
  }

  /** Starts a cycle if one is due, and returns what the slot should wait for. */
  CompletableFuture<Boolean> poll() {
    if (reading != null) {
      reading.endIfLate();
    }
    rates = null;
    boolean isDead = health.isDead();
    boolean isDue = schedule.takeSlot(clock.wallMillis(), client.nowNanos(), !cycle.isDone());
    boolean isAwaited = isDue && !isDead && !isSlow();
    // A reading that has to wait for a walk goes on, to be the next one's baseline.
    endsWithSlot = isAwaited && !table.isNeeded();
    if (!isDue) {
      return NOTHING;
    }
    cycleNanos = client.nowNanos();
    hasRead = false;
    CompletableFuture<?> alive =
        isDead
            ? session.ping()
            : table.recorded() == null
                ? session.ask(Request.get(1).add(MibColumn.UP_TIME.oid, 0))
                : NOTHING;
    cycle =
        alive
            .thenCompose(answered -> table.walkIfNeeded())
            .thenCompose(walked -> read())
            .handle((done, failure) -> endCycle(failure));
    return isAwaited ? cycle : NOTHING;
  }

  private CompletableFuture<Boolean> read() {
    RecordedPorts ports = Objects.requireNonNull(table.recorded());
    shared.refreshSeconds = refresh.significantSeconds();
    hasSlowBaseline |= isSlow();
    shared.givesSpans = hasSlowBaseline;
    PollRequests started = new PollRequests(session, scalars, ports);
    reading = started;
    return started.done.whenComplete(
        (isWhole, failure) -> {
          reading = null;
          if (started.hasReply) {
            conclude(ports, started);
          }
          if (failure == null) {
            notePace(started, isWhole);
          }
        });
  }

  private void conclude(RecordedPorts ports, PollRequests ended) {
    hasRead = true;
    int resets = inspect(ports);
    health.noteAnswer(
        Instant.ofEpochMilli(clock.wallMillis()),
        (double) (ended.lastReplyNanos - cycleNanos) / 1e9,
        resets);
    if (!isSlow()) {
      refresh.afterCycle(ports.meters());
    }
    boolean hasRates = !refresh.isInDoubt();
    Block block = Block.blank(ports.layout());
    for (int i = 0; i < ports.meters().size() && !table.isStale(); i++) {
      ports.meters().get(i).write(block, i, hasRates || ports.meters().get(i).isDown());
    }
    RouterRates read = new RouterRates(name, ports.ports(), block, ports.isWhole());
    if (shared.givesSpans) {
      slowRates.accept(spans.of(read, ports.meters()));
    } else {
      rates = read;
    }
  }

  private void notePace(PollRequests ended, boolean isWhole) {
    long nowNanos = client.nowNanos();
    if (lag.isLagging()) {
      lag.noteLagging(ended.linksNanos - cycleNanos, cycleNanos, nowNanos);
    } else if (!isSlow()) {
      lag.noteAwaited(!ended.hasLinks(), nowNanos);
      if (ended.hasLinks()) {
        hasSlowBaseline = false;
        health.noteOtherPorts(isWhole);
      }
    }
    health.noteLagging(lag.isLagging());
    if (isSlow()) {
      refresh.abandon();
    }
    double intervals = (double) (nowNanos - cycleNanos) / (double) shared.interval.toNanos();
    intervalsPerCycle = isSlow() ? Math.max(1, Math.ceil(intervals)) : 1;
  }

  /**
   * Looks for signs that the counters or the table have changed, and returns the number of resets.
   */
  private int inspect(RecordedPorts ports) {
    int resetPorts = 0;
    boolean isRenumbered = false;
    boolean isAnyMissing = false;
    for (int i = 0; i < ports.meters().size(); i++) {
      PortMeter meter = ports.meters().get(i);
      resetPorts += meter.endCycle() ? 1 : 0;
      isRenumbered |= meter.isRenamed();
      isAnyMissing |= meter.isMissing();
      // An outage, and not the interval, may be what made a span too long.
      if (!(shared.givesSpans && health.hasFailed()) && meter.isNewlyAmbiguous()) {
        health.noteNarrowCounters(ports.ports().get(i), meter.speedBps(), session.isVersion1());
      }
    }
    boolean hasRestarted = scalars.takeRestart();
    table.doubt(
        scalars.takeTableChange() || isAnyMissing || resetPorts > 0, hasRestarted || isRenumbered);
    if (hasRestarted) {
      log.info("{} restarted; its rates resume after the next cycle", name);
      ports.meters().forEach(PortMeter::rebase);
    } else if (isRenumbered) {
      log.info("{} renumbered its interfaces", name);
    }
    return hasRestarted ? 1 : isRenumbered ? 0 : resetPorts;
  }

  private boolean endCycle(@Nullable Throwable failure) {
    int failedCycles = health.endCycle(failure, hasRead);
    schedule.endCycle(failure == null && !table.isStale());
    if (failure != null) {
      lag.noteFailure(client.nowNanos());
    }
    if (failedCycles == 0) {
      table.walkLaterIfDue();
    } else if (session.recover(failedCycles)) {
      log.info("{}: looking for its SNMP engine again, after {} failed cycles", name, failedCycles);
    }
    return true;
  }

  /** Closes the slot: gives up on what is still unread, and returns what has arrived. */
  @Nullable RouterRates takeRates() {
    if (endsWithSlot && reading != null) {
      reading.cut();
    }
    return rates;
  }

  RouterStatus status() {
    double cadenceSeconds = intervalsPerCycle * (double) shared.interval.toSeconds();
    return health.status(session, refresh.seconds(), cadenceSeconds, meters().size());
  }

  List<PortMeter> meters() {
    RecordedPorts ports = table.recorded();
    return ports == null ? List.of() : ports.meters();
  }
}
