package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import netkrige.collector.grid.Grid;
import netkrige.storage.Metrics;
import org.junit.jupiter.api.Test;

class PollerMetricsTest extends PollerRig {
  @Test
  void countsTimeoutsResetsAndMissedSlots() throws Exception {
    addPorts(2);
    Grid grid = new Grid(clock, INTERVAL);
    grid.startAfter(Instant.EPOCH);
    start();
    nextIn();
    agent.links.get(0).offset = -2_000_000;
    agent.requests.clear();
    agent.editResponse = (request, response) -> agent.requests.size() == 1 ? null : response;
    nextIn();
    assertThat(grid.takeTick()).isPresent();

    Map<String, Double> values = new HashMap<>();
    Metrics metrics = new Metrics(new PrometheusRegistry());
    new PollerMetrics(poller, grid, metrics).register();
    for (MetricSnapshot metric : metrics.registry().scrape()) {
      values.put(
          metric.getMetadata().getName(),
          metric instanceof GaugeSnapshot gauge
              ? gauge.getDataPoints().get(0).getValue()
              : ((CounterSnapshot) metric).getDataPoints().get(0).getValue());
    }
    assertThat(values)
        .containsEntry("netkrige_snmp_up", 1.0)
        .containsEntry("netkrige_snmp_reply_seconds", 0.1)
        .containsEntry("netkrige_snmp_cadence_seconds", 10.0)
        .containsEntry("netkrige_snmp_timeouts", 1.0)
        .containsEntry("netkrige_snmp_resets", 1.0)
        .containsEntry("netkrige_snmp_interfaces", 2.0)
        .containsEntry("netkrige_missed_slots", 1.0);
  }
}
