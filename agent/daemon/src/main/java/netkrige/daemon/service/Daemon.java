package netkrige.daemon.service;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import netkrige.collector.grid.Grid;
import netkrige.collector.ports.LatestPorts;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.source.RatesSource;
import netkrige.collector.source.Shard;
import netkrige.collector.source.SlotMixer;
import netkrige.collector.source.SourcePlan;
import netkrige.config.Address;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.daemon.pipeline.Checkpoints;
import netkrige.daemon.pipeline.EventLog;
import netkrige.daemon.pipeline.EventPoints;
import netkrige.daemon.pipeline.FindingLog;
import netkrige.daemon.serve.NetworkView;
import netkrige.daemon.serve.ViewSources;
import netkrige.datasource.HttpEndpoint;
import netkrige.datasource.source.NetworkSource;
import netkrige.kriging.model.Model;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Findings;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.time.Clock;
import netkrige.storage.Metrics;
import netkrige.storage.Storage;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.EventBlocks;
import netkrige.storage.slot.Slot;
import org.jspecify.annotations.Nullable;

/** Wires the parts together, and runs the slot loop: tick, poll, estimate, store, ship. */
public final class Daemon implements AutoCloseable {
  private static final Duration CLOCK_CHECK = Duration.ofMillis(500);
  private static final Duration FLUSH_TIME = Duration.ofSeconds(5);

  /** What the slot loop reports to, on its own thread. */
  public interface SlotListener {
    void afterSlot(Estimates estimates);

    /** Called before each wait for a slot, and so about once a second while the loop is well. */
    default void beforeTurn() {}
  }

  final Metrics metrics = new Metrics(new PrometheusRegistry());
  private final EventLog eventLog = new EventLog();
  private final EventPoints events = new EventPoints();
  private final Findings findings = new Findings();
  private final Role role;
  private final ClockWatch clockWatch;
  private final Clock clock;
  private final SlotSources slotSources;
  private final Checkpoints checkpoints;
  private final Storage storage;
  private final HttpEndpoint endpoint;
  private final HealthChecks health;
  private final ViewSources sources;
  private volatile Config config;
  private volatile RunningNetwork network;

  /** After a reload, the old view is served until the new one has a slot. */
  private volatile NetworkView served;

  private @Nullable SlotMixer source;
  private volatile @Nullable Function<Instant, double[]> truth;

  /** The last backfilled slot, which is shown only once all before it are stored. */
  private @Nullable Estimates backfilled;

  public Daemon(Config config, Clock clock) {
    this(config, Role.ALL, Shard.WHOLE, clock);
  }

  public Daemon(Config config, Role role, Shard shard, Clock machineClock) {
    check(role, config);
    this.role = role;
    this.config = config;
    clockWatch = new ClockWatch(machineClock);
    clock = clockWatch.clock();
    slotSources = new SlotSources(role, shard, new Grid(clock, config.interval()), clock, metrics);
    checkpoints = new Checkpoints(config.storage().stateDir(), clock);
    boolean storesRates = role != Role.ESTIMATOR || config.storage().readsTelegraf();
    storage = new Storage(config, storesRates ? Set.of() : Set.of(RouterRates.MEASUREMENT), clock);
    health = new HealthChecks(config, role, storage, clockWatch);
    sources =
        new ViewSources(
            storage.history(),
            config.interval(),
            health::routers,
            new LatestPorts(config.network()),
            this::checks,
            clockWatch::pause,
            events::open,
            findings,
            () -> truth);
    try {
      network = runNetwork(config, null);
      served = network.view;
      endpoint = Endpoints.listen(config.http(), () -> served, metrics.registry());
    } catch (InputException e) {
      storage.close();
      throw e;
    }
    storage.register(metrics);
    clockWatch.register(metrics);
    eventLog.register(metrics, events::open);
    FindingLog.register(metrics, findings);
  }

  private RunningNetwork runNetwork(Config next, @Nullable RunningNetwork previous) {
    return new RunningNetwork(
        next, role.modelled(next.network()), sources, checkpoints, clock, previous);
  }

  private List<NetworkSource.Check> checks() {
    return health.checks(network, findings.open());
  }

  public String url() {
    return (config.http().tls() == null ? "http://" : "https://")
        + new Address(config.http().listen().host(), endpoint.port())
        + "/";
  }

  /** For the demo: the simulated rate of every row in the slot that ends at a time, or NaN. */
  public void showTruth(Function<Instant, double[]> rowsBps) {
    truth = rowsBps;
  }

  /** Takes a slot from the past, before the loop runs. Rows that are not measured are ignored. */
  public Estimates backfill(Readings readings) {
    backfilled =
        record(
            network.step(readings.only(network.measuredRows())),
            new RatesSource.SlotRates(
                readings.time(), List.of(), List.of(), List.of(), true, true));
    return backfilled;
  }

  /** Runs until it is told to stop. */
  public void run(Stop stop, SlotListener listener) throws IOException, InterruptedException {
    if (backfilled != null) {
      storage.finishBatch();
      publish(backfilled, Overrides.NONE);
    }
    listener.beforeTurn();
    for (Duration pause = Duration.ZERO; !stop.isRequestedWithin(pause); pause = CLOCK_CHECK) {
      Optional<Instant> lastStored = clockWatch.tryStart(storage::resumePoint);
      if (lastStored.isPresent()) {
        resumeAfter(lastStored.get());
        makeSlots(lastStored.get(), stop, listener);
      }
      listener.beforeTurn();
    }
  }

  private void resumeAfter(Instant lastStored) {
    if (clockWatch.takeLargeStep()) {
      // Which saved model counts depends on the time.
      network.close();
      network = runNetwork(config, null);
    }
    storage.resumeAfter(lastStored);
    events.resume(storage.lastEvents(), lastStored);
    network.meter.resume(events.open());
  }

  /** Returns at a stop, or when the clock has stepped for good. */
  private void makeSlots(Instant lastStored, Stop stop, SlotListener listener)
      throws IOException, InterruptedException {
    try (SlotMixer opened =
        stop.unlessRequested(() -> Optional.of(slotSources.open(config, lastStored, url())))
            .orElse(null)) {
      if (opened == null) {
        return;
      }
      source = opened;
      health.watch(opened);
      while (!stop.isRequestedWithin(opened.pause())
          && !clockWatch.isStepToBeTaken()
          && !opened.isAheadOfClock()) {
        Optional<RatesSource.SlotRates> input = stop.unlessRequested(opened::next);
        if (input.isPresent()) {
          Readings readings = meter(input.get());
          // While it catches up, the model waits for its fits, and a stop must not.
          stop.unlessRequested(() -> Optional.of(network.step(readings)))
              // That slot may lack its fit, and an estimator can read it again at its next start.
              .filter(step -> role != Role.ESTIMATOR || !stop.isRequested())
              .ifPresent(step -> listener.afterSlot(record(step, input.get())));
        } else {
          storage.finishBatch();
        }
        listener.beforeTurn();
      }
      flush(opened.drain());
    } finally {
      source = null;
      health.watch(null);
    }
  }

  private Readings meter(RatesSource.SlotRates slot) {
    return network.meter.read(slot.end(), slot.rates(), slot.slowRates()).plus(slot.slowReadings());
  }

  /**
   * Polled rates cannot be read again, so they are stored even if the model has no time for them.
   */
  private void flush(List<RatesSource.SlotRates> held) throws IOException, InterruptedException {
    Stop deadline = new Stop().orAfter(held.isEmpty() ? null : FLUSH_TIME);
    for (RatesSource.SlotRates slot : held) {
      Readings readings = meter(slot);
      deadline
          .unlessRequested(() -> Optional.of(network.step(readings)))
          .ifPresentOrElse(
              step -> record(step, slot),
              () -> storage.append(new Slot(slot.end(), slot.blocks()), false));
    }
  }

  /**
   * Takes what can change of another config, and returns what now runs. For the slot's thread.
   *
   * @throws InputException if it cannot be run, and then nothing has changed
   */
  Config reconfigure(Config read) {
    Config next = config.reloadedFrom(read);
    check(role, next);
    List<Runnable> changes = new ArrayList<>();
    changes.add(Endpoints.prepareAccess(endpoint, next.http()));
    Optional.ofNullable(next.storage().influxdb())
        .map(storage::prepareAccess)
        .ifPresent(changes::add);
    Optional.ofNullable(source).map(open -> open.prepareFor(next)).ifPresent(changes::add);
    network = runNetwork(next, network);
    config = next;
    changes.forEach(Runnable::run);
    sources.ports().reconfigure(next.network());
    return next;
  }

  private static void check(Role role, Config config) {
    role.check(config);
    if (role != Role.COLLECTOR) {
      SourcePlan.check(config);
    }
  }

  private Estimates record(Model.Step step, RatesSource.SlotRates input) {
    List<Event> points = events.take(input.end(), step.events(), network.estimation.openEvents());
    points.forEach(eventLog::record);
    if (input.isNew()) {
      List<Block> blocks = new ArrayList<>(input.blocks());
      blocks.addAll(network.pack(step));
      points.forEach(event -> blocks.add(EventBlocks.pack(event, input.end())));
      storage.append(new Slot(input.end(), blocks), input.isMoreToCome());
    }
    sources.ports().note(input.end(), input.rates(), input.slowRates());
    if (!input.isMoreToCome()) {
      publish(step.estimates(), step.readings().overrides());
    }
    return step.estimates();
  }

  private void publish(Estimates estimates, Overrides overrides) {
    health.noteSlot(estimates.time());
    sources.ports().publish(estimates.time());
    network.view.publish(estimates, overrides);
    served = network.view;
  }

  @Override
  public void close() {
    endpoint.close();
    network.close();
    storage.close();
  }
}
