package netkrige.daemon.service;

import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import netkrige.collector.grid.Grid;
import netkrige.collector.source.InfluxSource;
import netkrige.collector.source.PolledSource;
import netkrige.collector.source.RatesSource;
import netkrige.collector.source.Shard;
import netkrige.collector.source.SlotMixer;
import netkrige.config.Config;
import netkrige.network.Units;
import netkrige.network.time.Clock;
import netkrige.storage.Metrics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens what a daemon's slots come from: at its start, and after a step of the clock. */
record SlotSources(Role role, Shard shard, Grid grid, Clock clock, Metrics metrics) {
  private static final Logger LOG = LoggerFactory.getLogger(SlotSources.class);

  SlotMixer open(Config config, Instant lastStored, String url)
      throws IOException, InterruptedException {
    long owned =
        config.network().polledRouters().stream().filter(each -> shard.owns(each.name())).count();
    LOG.info(
        "{} {} routers every {}{}; serving {}",
        role == Role.ESTIMATOR ? "reading from InfluxDB the rates of" : "polling",
        owned,
        Units.formatDuration(config.interval()),
        role == Role.COLLECTOR ? " as shard " + shard : "",
        url);
    RatesSource own = null;
    if (role != Role.ESTIMATOR) {
      own =
          new PolledSource(config, role == Role.COLLECTOR, shard, grid, lastStored, clock, metrics);
    } else if (owned > 0 || !config.hasOutsideInputs()) {
      own = new InfluxSource(config, lastStored, clock);
    }
    SlotMixer mixer = new SlotMixer(config, own, role != Role.COLLECTOR, lastStored, clock);
    register(mixer);
    return mixer;
  }

  private void register(SlotMixer mixer) {
    if (role == Role.ESTIMATOR) {
      metrics.gauge(
          "netkrige_estimator_lag_seconds",
          "Time since the end of the last slot that was read from InfluxDB",
          mixer::lagSeconds);
    }
    metrics.gauges(
        "netkrige_source_healthy",
        "0 if a source cannot be read, or has no readings of one of its routers",
        "source",
        () -> {
          Map<String, Number> healthy = new LinkedHashMap<>();
          mixer
              .inputStatuses()
              .forEach(each -> healthy.put(each.name(), each.problem() == null ? 1 : 0));
          return healthy;
        });
  }
}
