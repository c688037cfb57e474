package netkrige.collector.snmp;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.config.PortPattern;
import netkrige.config.SnmpAgent;
import netkrige.network.time.Clock;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** One router's poll cycles, which turn its counters into rates. For the client's thread. */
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

  private CompletableFuture<Boolean> cycle = NOTHING;
  private @Nullable PollRequests reading;
  private @Nullable RouterRates rates;
  private boolean isAwaited;
  private boolean hasRead;
  private long cycleNanos;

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
    this.client = client;
    this.clock = clock;
    session = new Session(client, agent, interval);
    health = new DeviceHealth(name, log);
    refresh = new RefreshWatch(client, session, interval, agent.counterRefresh());
    shared = new PortMeter.Shared(interval, agent.counters());
    table = new TableWalks(name, patterns, client, session, shared, this::adopt);
  }

  private void adopt(RecordedPorts ports) {
    scalars.absent = 0;
    health.noteTable(ports.problems());
  }

  void stop() {
    refresh.stop();
  }

  /** Starts a cycle unless the last is still running, and returns what the slot should wait for. */
  CompletableFuture<Boolean> poll() {
    rates = null;
    boolean isDead = health.isDead();
    isAwaited = cycle.isDone() && !isDead;
    if (!cycle.isDone()) {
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
    return isDead ? NOTHING : cycle;
  }

  private CompletableFuture<Boolean> read() {
    RecordedPorts ports = Objects.requireNonNull(table.recorded());
    List<MibRow> rows = new ArrayList<>(ports.meters().size() + 1);
    rows.add(scalars);
    rows.addAll(ports.meters());
    shared.refreshSeconds = refresh.significantSeconds();
    PollRequests started = new PollRequests(session, rows);
    reading = started;
    return started.done.whenComplete((done, failure) -> conclude(ports, started));
  }

  private void conclude(RecordedPorts ports, PollRequests ended) {
    reading = null;
    if (!ended.hasReply) {
      return;
    }
    hasRead = true;
    int resets = inspect(ports);
    health.noteAnswer(
        Instant.ofEpochMilli(clock.wallMillis()),
        (double) (ended.lastReplyNanos - cycleNanos) / 1e9,
        resets);
    refresh.afterCycle(ports.meters());
    boolean hasRates = !refresh.isInDoubt();
    Block block = Block.blank(ports.layout());
    for (int i = 0; i < ports.meters().size() && !table.isStale(); i++) {
      ports.meters().get(i).write(block, i, hasRates || ports.meters().get(i).isDown());
    }
    rates = new RouterRates(name, ports.ports(), block, ports.isWhole());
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
      if (meter.isNewlyAmbiguous()) {
        health.noteNarrowCounters(ports.ports().get(i));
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
    if (failedCycles == 0) {
      table.walkLaterIfDue();
    } else if (session.recover(failedCycles)) {
      log.info("{}: looking for its SNMP engine again, after {} failed cycles", name, failedCycles);
    }
    return true;
  }

  /** Closes the slot: gives up on what is still unread, and returns what has arrived. */
  @Nullable RouterRates takeRates() {
    // A reading that had to wait for a walk goes on, to be the next one's baseline.
    if (isAwaited && reading != null && reading.hasReply && table.hasEndedBy(cycleNanos)) {
      reading.done.completeExceptionally(
          new SnmpException("too slow: not all interfaces were read within the interval"));
    }
    return rates;
  }

  RouterStatus status() {
    return health.status(
        session, refresh.seconds(), (double) shared.interval.toSeconds(), meters().size());
  }

  List<PortMeter> meters() {
    RecordedPorts ports = table.recorded();
    return ports == null ? List.of() : ports.meters();
  }
}
