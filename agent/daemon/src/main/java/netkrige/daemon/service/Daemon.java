package netkrige.daemon.service;

import static java.util.Objects.requireNonNull;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import netkrige.collector.ports.LatestPorts;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.source.InfluxSource;
import netkrige.collector.source.PolledSource;
import netkrige.collector.source.RatesSource;
import netkrige.collector.source.Shard;
import netkrige.collector.source.SlotMixer;
import netkrige.collector.source.SourcePlan;
import netkrige.config.Address;
import netkrige.config.Config;
import netkrige.config.HttpConfig;
import netkrige.config.InputException;
import netkrige.daemon.pipeline.EventLog;
import netkrige.daemon.pipeline.FindingLog;
import netkrige.daemon.serve.NetworkView;
import netkrige.daemon.serve.ViewSources;
import netkrige.datasource.HttpEndpoint;
import netkrige.datasource.source.NetworkSource;
import netkrige.kriging.model.Model;
import netkrige.network.Estimates;
import netkrige.network.Findings;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.Units;
import netkrige.network.time.Clock;
import netkrige.storage.Metrics;
import netkrige.storage.Storage;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Slot;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Wires the parts together, and runs the slot loop: tick, poll, estimate, store, ship. */
public final class Daemon implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
  private static final Duration FLUSH_TIME = Duration.ofSeconds(5);

  /** What the slot loop reports to, on its own thread. */
  public interface SlotListener {
    void afterSlot(Estimates estimates);

    /** Called before each wait for a slot, and so about once a second while the loop is well. */
    default void beforeTurn() {}
  }

  final Metrics metrics = new Metrics(new PrometheusRegistry());
  private final EventLog events = new EventLog();
  private final Findings findings = new Findings();
  private final Config config;
  private final Role role;
  private final Shard shard;
  private final Clock clock;
  private final Storage storage;
  private final HttpEndpoint endpoint;
  private final HealthChecks health;
  private final ViewSources sources;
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

  public Daemon(Config config, Role role, Shard shard, Clock clock) {
    role.check(config);
    if (role != Role.COLLECTOR) {
      SourcePlan.check(config);
    }
    this.role = role;
    this.shard = shard;
    this.config = config;
    this.clock = clock;
    boolean storesRates = role != Role.ESTIMATOR || config.storage().readsTelegraf();
    storage = new Storage(config, storesRates ? Set.of() : Set.of(RouterRates.MEASUREMENT), clock);
    health = new HealthChecks(config, role, storage, clock);
    sources =
        new ViewSources(
            storage.history(),
            config.interval(),
            health::routers,
            new LatestPorts(config.network()),
            this::checks,
            findings,
            () -> truth);
    try {
      network = new RunningNetwork(config, role.modelled(config.network()), sources, clock, null);
      served = network.view;
      endpoint = listen(config.http(), () -> served);
    } catch (InputException e) {
      storage.close();
      throw e;
    }
    storage.register(metrics);
    events.register(metrics, () -> network.estimation.openEvents());
    FindingLog.register(metrics, findings);
  }

  private List<NetworkSource.Check> checks() {
    return health.checks(network, findings.open());
  }

  private HttpEndpoint listen(HttpConfig http, Supplier<NetworkSource> source) {
    HttpConfig.Tls tls = http.tls();
    try {
      return new HttpEndpoint(
          new HttpEndpoint.Settings(
              new InetSocketAddress(http.listen().host(), http.listen().port()),
              http.token() == null ? null : http.token().reveal(),
              Stream.concat(Stream.of(http.listen().host()), http.allowedHosts().stream()).toList(),
              tls == null ? null : tls.certificate(),
              tls == null ? null : tls.key()),
          source,
          metrics.registry());
    } catch (SSLException e) {
      throw new InputException("http.tls: " + e.getMessage());
    } catch (IOException e) {
      throw new InputException(
          "http.listen: cannot listen on " + http.listen() + ": " + e.getMessage());
    }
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
    Instant lastStored = storage.lastSlotEnd();
    if (backfilled != null) {
      publish(backfilled, Overrides.NONE);
    }
    storage.startShipping();
    listener.beforeTurn();
    try (SlotMixer opened =
        stop.unlessRequested(() -> Optional.of(openSource(lastStored))).orElse(null)) {
      if (opened == null) {
        return;
      }
      source = opened;
      health.watch(opened);
      SourceMetrics.register(metrics, opened, role);
      while (!stop.isRequestedWithin(opened.pause())) {
        Optional<RatesSource.SlotRates> input = stop.unlessRequested(opened::next);
        if (input.isPresent()) {
          Readings readings = meter(input.get());
          // While it catches up, the model waits for its fits, and a stop must not.
          stop.unlessRequested(() -> Optional.of(network.step(readings)))
              .ifPresent(step -> listener.afterSlot(record(step, input.get())));
        }
        listener.beforeTurn();
      }
      flush(opened.drain());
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
   * Takes the routers, links, sources and model of another config. For the slot's thread.
   *
   * @throws InputException if it cannot be run, and then nothing has changed
   */
  void reconfigure(Config next) {
    role.check(next);
    requireNonNull(source).check(next);
    network = new RunningNetwork(next, role.modelled(next.network()), sources, clock, network);
    source.reconfigure(next);
    sources.ports().reconfigure(next.network());
  }

  private SlotMixer openSource(Instant lastStored) throws IOException, InterruptedException {
    long owned =
        config.network().polledRouters().stream().filter(each -> shard.owns(each.name())).count();
    LOG.info(
        "{} {} routers every {}{}; serving {}",
        role == Role.ESTIMATOR ? "reading from InfluxDB the rates of" : "polling",
        owned,
        Units.formatDuration(config.interval()),
        role == Role.COLLECTOR ? " as shard " + shard : "",
        url());
    RatesSource own = null;
    if (role != Role.ESTIMATOR) {
      own = new PolledSource(config, role == Role.COLLECTOR, shard, lastStored, clock, metrics);
    } else if (owned > 0 || !config.hasOutsideInputs()) {
      own = new InfluxSource(config, lastStored, clock);
    }
    return new SlotMixer(config, own, role != Role.COLLECTOR, lastStored, clock);
  }

  private Estimates record(Model.Step step, RatesSource.SlotRates input) {
    step.events().forEach(events::record);
    if (input.isNew()) {
      List<Block> blocks =
          Stream.concat(input.blocks().stream(), network.pack(step).stream()).toList();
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
