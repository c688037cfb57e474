package netkrige.daemon.service;

import java.util.LinkedHashMap;
import java.util.Map;
import netkrige.collector.source.SlotMixer;
import netkrige.storage.Metrics;

/** The metrics of where a daemon's slots come from. */
final class SourceMetrics {
  private SourceMetrics() {}

  static void register(Metrics metrics, SlotMixer mixer, Role role) {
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
