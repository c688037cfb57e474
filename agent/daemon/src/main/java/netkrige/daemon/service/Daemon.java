package netkrige.daemon.service;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import netkrige.collector.grid.Clock;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Slot;
import netkrige.config.Address;
import netkrige.config.Config;
import netkrige.config.HttpConfig;
import netkrige.config.InputException;
import netkrige.config.text.Units;
import netkrige.daemon.pipeline.Estimation;
import netkrige.daemon.pipeline.ModelMetrics;
import netkrige.datasource.HttpEndpoint;
import netkrige.datasource.LinkSource;
import netkrige.kriging.Estimates;
import netkrige.kriging.Readings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Wires the parts together, and runs the slot loop: tick, poll, estimate, store, ship. */
public final class Daemon implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  private final PrometheusRegistry metrics = new PrometheusRegistry();
  private final Config config;
  private final Role role;
  private final Shard shard;
  private final Clock clock;
  private final Storage storage;
  private final HttpEndpoint endpoint;
  private volatile Network network;

  public Daemon(Config config, Clock clock) {
    this(config, Role.ALL, Shard.WHOLE, clock);
  }

  public Daemon(Config config, Role role, Shard shard, Clock clock) {
    role.check(config);
    this.role = role;
    this.shard = shard;
    this.config = config;
    this.clock = clock;
    boolean storesRates = role != Role.ESTIMATOR || Role.readsTelegraf(config);
    storage = new Storage(config, storesRates ? Set.of() : Set.of(RouterRates.MEASUREMENT), clock);
    try {
      network = new Network(config, role.modelled(config.network()), storage.history(), clock);
      endpoint = listen(config.http(), () -> network.links());
    } catch (InputException e) {
      storage.close();
      throw e;
    }
    storage.register(metrics);
    ModelMetrics.register(metrics, () -> network.estimation());
  }

  private HttpEndpoint listen(HttpConfig http, Supplier<LinkSource> source) {
    try {
      return new HttpEndpoint(
          new InetSocketAddress(http.listen().host(), http.listen().port()),
          http.token() == null ? null : http.token().reveal(),
          source,
          metrics);
    } catch (IOException e) {
      throw new InputException(
          "http.listen: cannot listen on " + http.listen() + ": " + e.getMessage());
    }
  }

  public String url() {
    return "http://" + new Address(config.http().listen().host(), endpoint.port()) + "/";
  }

  /** Takes a slot from the past, before the loop runs. Rows that are not measured are ignored. */
  public Estimates backfill(Readings readings) {
    return record(
        network.meter().onlyMeasured(readings),
        new RatesSource.Input(readings.time(), List.of(), List.of(), true, true));
  }

  /** Runs until it is told to stop. {@code afterEachSlot} is called on this thread. */
  public void run(Stop stop, Consumer<Estimates> afterEachSlot)
      throws IOException, InterruptedException {
    Instant lastStored = storage.lastSlotEnd();
    storage.startShipping();
    try (RatesSource source = openSource(lastStored)) {
      while (!stop.isRequestedWithin(source.pause())) {
        Optional<RatesSource.Input> input = source.next();
        if (input.isPresent()) {
          afterEachSlot.accept(
              record(network.meter().read(input.get().end(), input.get().rates()), input.get()));
        }
      }
    }
  }

  private RatesSource openSource(Instant lastStored) throws IOException, InterruptedException {
    LOG.info(
        "{} {} routers every {}{}; serving {}",
        role == Role.ESTIMATOR ? "reading from InfluxDB the rates of" : "polling",
        config.network().polledRouters().stream()
            .filter(router -> shard.owns(router.name()))
            .count(),
        Units.formatDuration(config.interval()),
        role == Role.COLLECTOR ? " as shard " + shard : "",
        url());
    return role == Role.ESTIMATOR
        ? new InfluxSource(config, lastStored, clock, metrics)
        : new PolledSource(config, role, shard, lastStored, clock, metrics);
  }

  private Estimates record(Readings readings, RatesSource.Input input) {
    Estimation.Result result = network.estimation().process(readings);
    if (input.isNew()) {
      List<Block> blocks =
          Stream.concat(input.blocks().stream(), result.blocks().stream()).toList();
      storage.append(new Slot(readings.time(), blocks), input.isMoreToCome());
    }
    network.links().publish(result.estimates());
    return result.estimates();
  }

  @Override
  public void close() {
    endpoint.close();
    network.close();
    storage.close();
  }
}
