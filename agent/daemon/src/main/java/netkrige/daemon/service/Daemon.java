package netkrige.daemon.service;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import netkrige.collector.grid.Clock;
import netkrige.collector.grid.Grid;
import netkrige.collector.influx.Shipper;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.slot.Slot;
import netkrige.collector.snmp.Poller;
import netkrige.collector.store.Store;
import netkrige.config.Address;
import netkrige.config.Config;
import netkrige.config.HttpConfig;
import netkrige.config.InfluxConfig;
import netkrige.config.InputException;
import netkrige.config.text.Units;
import netkrige.daemon.pipeline.Estimation;
import netkrige.daemon.pipeline.LinkMeter;
import netkrige.daemon.pipeline.Topologies;
import netkrige.daemon.serve.StoredLinks;
import netkrige.datasource.HttpEndpoint;
import netkrige.datasource.LinkSource;
import netkrige.kriging.Estimates;
import netkrige.kriging.Readings;
import netkrige.kriging.routing.Topology;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Wires the parts together, and runs the slot loop: tick, poll, estimate, store, ship. */
public final class Daemon implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  private final PrometheusRegistry metrics = new PrometheusRegistry();
  private final Config config;
  private final Clock clock;
  private final Store store;
  private final LinkMeter meter;
  private final Estimation estimation;
  private final StoredLinks links;
  private final HttpEndpoint endpoint;
  private final @Nullable Shipper shipper;

  public Daemon(Config config, Clock clock) {
    this.config = config;
    this.clock = clock;
    Topology topology = Topologies.of(config.network());
    meter = new LinkMeter(config.network(), topology);
    estimation = new Estimation(config, topology, meter.measuredRows());
    store = Store.open(config.storage().stateDir());
    links = new StoredLinks(topology, meter.measuredRows(), store);
    endpoint = listen(config.http(), links);
    InfluxConfig influxdb = config.storage().influxdb();
    shipper = influxdb == null ? null : new Shipper(influxdb, store);
  }

  private HttpEndpoint listen(HttpConfig http, LinkSource source) {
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
    return record(meter.onlyMeasured(readings), List.of());
  }

  public void run(Stop stop, Consumer<Estimates> afterEachSlot)
      throws IOException, InterruptedException {
    LOG.info(
        "polling {} routers every {}; serving {}",
        config.network().polledRouters().size(),
        Units.formatDuration(config.interval()),
        url());
    Grid grid = new Grid(clock, config.interval(), store.lastSlotEnd());
    try (Poller poller = new Poller(config.network(), config.interval(), clock)) {
      // Finds the interfaces now, so that the first tick need not wait for that.
      poller.poll();
      while (!stop.isRequestedWithin(grid.pause())) {
        Optional<Instant> tick = grid.takeTick();
        if (tick.isPresent()) {
          List<RouterRates> rates = poller.poll();
          afterEachSlot.accept(record(meter.read(tick.get(), rates), rates));
        }
      }
    }
  }

  private Estimates record(Readings readings, List<RouterRates> rates) {
    Estimation.Result result = estimation.process(readings);
    store.append(
        new Slot(
            readings.time(),
            Stream.concat(rates.stream().map(RouterRates::block), result.blocks().stream())
                .toList()));
    links.publish(result.estimates());
    if (shipper != null) {
      shipper.wake();
    }
    return result.estimates();
  }

  @Override
  public void close() {
    endpoint.close();
    if (shipper != null) {
      shipper.close();
    }
    store.close();
  }
}
