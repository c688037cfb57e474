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
import netkrige.collector.snmp.protocol.SnmpException;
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

  /** A bundle's speed follows its members, and nothing else shows that. */
  private static final int CYCLES_PER_SPEED = 5;

  final SnmpAgent agent;
  final Session session;
  final TableWalks table;
  final GapReport gaps;
  private final String name;
  private final Logger log;
  private final Client client;
  private final Clock clock;
  private final DeviceHealth health;
  private final RefreshWatch refresh;
  private final MeterSettings settings;
  private final Turns turns = new Turns();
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
  private boolean isStopped;
  private long cycleNanos;

  /** From a start of its own, so that not all routers read their speeds in the same slot. */
  private long cycles;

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
    settings = new MeterSettings(interval, agent.counters());
    gaps = new GapReport(session.isVersion1());
    cycles = Integer.reverse(name.hashCode() * 0x9E3779B9) & 255;
    table = new TableWalks(name, patterns, slot, client, session, settings, this::adopt);
  }

  private void adopt(RecordedPorts ports) {
    scalars.absent = 0;
    scalars.watchesStack = table.dependsOnStack();
    health.noteTable(ports.problems());
  }

  void stop() {
    refresh.abandon();
    isStopped = true;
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
    refresh.beforeCycle(ports.meters());
    hasSlowBaseline |= isSlow();
    settings.givesSpans = hasSlowBaseline;
    settings.readsSpeeds = !schedule.isEverySlot() || cycles++ % CYCLES_PER_SPEED == 0;
    PollRequests started = new PollRequests(session, scalars, ports, turns.first(), gaps);
    reading = started;
    return started
        .done
        .whenComplete(
            (isWhole, failure) -> {
              reading = null;
              if (started.hasReply) {
                conclude(ports, started, Boolean.TRUE.equals(isWhole));
              }
            })
        .thenApply(
            isWhole -> {
              if (!isWhole && started.hasOnlyLosses()) {
                throw SnmpException.ignoredValue();
              }
              notePace(started, isWhole);
              return isWhole;
            });
  }

  private void conclude(RecordedPorts ports, PollRequests ended, boolean isWhole) {
    hasRead = true;
    int resets = inspect(ports, ended.lastReplyNanos);
    health.noteAnswer(
        Instant.ofEpochMilli(clock.wallMillis()),
        (double) (ended.lastReplyNanos - cycleNanos) / 1e9,
        resets);
    Block block = Block.blank(ports.layout());
    if (!table.isStale()) {
      if (isSlow() || isStopped) {
        refresh.afterSlowCycle(ports.meters());
      } else {
        refresh.afterCycle(ports);
      }
      for (int i = 0; i < ports.meters().size(); i++) {
        ports.meters().get(i).write(block, i);
      }
      // An outage, and not the port, may be what made a span too long.
      if (!health.hasFailed()) {
        gaps.update(ports, client.nowNanos(), warning -> log.warn("{}: {}", name, warning));
      }
    }
    if (!isWhole) {
      turns.advance(ports);
    }
    RouterRates read = new RouterRates(name, ports.ports(), block, ports.isWhole());
    if (settings.givesSpans) {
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
      }
      if (ended.hasLinks() && (isWhole || !ended.hasLosses())) {
        health.noteOtherPorts(isWhole);
      }
    }
    health.noteLagging(lag.isLagging());
    if (isSlow()) {
      refresh.abandon();
    }
    double intervals = (double) (nowNanos - cycleNanos) / (double) settings.interval.toNanos();
    intervalsPerCycle = isSlow() ? Math.max(1, Math.ceil(intervals)) : 1;
  }

  /**
   * Looks for signs that the counters or the table have changed, and returns the number of resets.
   */
  private int inspect(RecordedPorts ports, long atNanos) {
    int resetPorts = 0;
    boolean isRenumbered = false;
    boolean isAnyMissing = false;
    boolean mayHaveOtherMembers = false;
    for (int i = 0; i < ports.meters().size(); i++) {
      PortMeter meter = ports.meters().get(i);
      mayHaveOtherMembers |= meter.adoptSpeed() && ports.metered().get(i);
      resetPorts += meter.endCycle(atNanos) ? 1 : 0;
      isRenumbered |= meter.isRenamed();
      isAnyMissing |= meter.isMissing();
    }
    boolean hasRestarted = scalars.takeRestart();
    table.noteChange(
        scalars.takeTableChange() || (mayHaveOtherMembers && table.dependsOnStack()),
        hasRestarted || isRenumbered);
    table.noteAmiss(isAnyMissing || resetPorts > 0);
    if (hasRestarted) {
      log.info(
          "{} restarted, or another unit took over; its rates resume after the next cycle", name);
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
      session.afterRead();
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
    double cadenceSeconds = intervalsPerCycle * (double) settings.interval.toSeconds();
    return health.status(
        session, refresh.seconds(), cadenceSeconds, meters().size(), gaps.warnings());
  }

  private List<PortMeter> meters() {
    RecordedPorts ports = table.recorded();
    return ports == null ? List.of() : ports.meters();
  }
}
