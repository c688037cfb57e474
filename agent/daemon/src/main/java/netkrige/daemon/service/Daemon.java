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
import netkrige.collector.grid.Grid;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Slot;
import netkrige.collector.snmp.Poller;
import netkrige.collector.snmp.PollerMetrics;
import netkrige.config.Address;
import netkrige.config.Config;
import netkrige.config.HttpConfig;
import netkrige.config.InputException;
import netkrige.config.text.Units;
import netkrige.daemon.pipeline.Estimation;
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
  private final Clock clock;
  private final Storage storage;
  private final HttpEndpoint endpoint;
  private volatile Network network;

  public Daemon(Config config, Clock clock) {
    this.config = config;
    this.clock = clock;
    storage = new Storage(config, Set.of(), clock);
    try {
      network = new Network(config, config.network(), storage.history());
      endpoint = listen(config.http(), () -> network.links());
    } catch (InputException e) {
      storage.close();
      throw e;
    }
    storage.register(metrics);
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
    return record(network.meter().onlyMeasured(readings), List.of(), true);
  }

  public void run(Stop stop, Consumer<Estimates> afterEachSlot)
      throws IOException, InterruptedException {
    LOG.info(
        "polling {} routers every {}; serving {}",
        config.network().polledRouters().size(),
        Units.formatDuration(config.interval()),
        url());
    Grid grid = new Grid(clock, config.interval(), storage.lastSlotEnd());
    storage.startShipping();
    try (Poller poller = new Poller(config.network(), config.interval(), clock)) {
      metrics.register(new PollerMetrics(poller, grid));
      // Finds the interfaces now, so that the first tick need not wait for that.
      poller.poll();
      while (!stop.isRequestedWithin(grid.pause())) {
        Optional<Instant> tick = grid.takeTick();
        if (tick.isPresent()) {
          List<RouterRates> rates = poller.poll();
          afterEachSlot.accept(record(network.meter().read(tick.get(), rates), rates, false));
        }
      }
    }
  }

  private Estimates record(Readings readings, List<RouterRates> rates, boolean isMoreToCome) {
    Estimation.Result result = network.estimation().process(readings);
    List<Block> blocks =
        Stream.concat(rates.stream().map(RouterRates::block), result.blocks().stream()).toList();
    storage.append(new Slot(readings.time(), blocks), isMoreToCome);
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
