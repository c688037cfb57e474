package netkrige.collector.snmp;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import netkrige.collector.grid.Grid;

/** The self-metrics of polling. They are made when asked for, so they cost a cycle nothing. */
public final class PollerMetrics implements MultiCollector {
  private final Poller poller;
  private final Grid grid;

  public PollerMetrics(Poller poller, Grid grid) {
    this.poller = poller;
    this.grid = grid;
  }

  @Override
  public MetricSnapshots collect() {
    return MetricSnapshots.of(
        gauge(
            "up",
            "Whether the last cycle was answered",
            each -> each.state() == RouterStatus.State.UP ? 1 : 0),
        gauge(
            "reply_seconds",
            "From the start of the last answered cycle to its last reply",
            RouterStatus::replySeconds),
        gauge(
            "counter_refresh_seconds",
            "How often the router refreshes its counters; 0 if always",
            RouterStatus::refreshSeconds),
        gauge("interfaces", "Recorded interfaces", RouterStatus::interfaces),
        counter("requests", "Requests sent, retries included", RouterStatus::requests),
        counter("timeouts", "Requests that got no answer in time", RouterStatus::timeouts),
        counter(
            "resets",
            "Restarts of the router, and resets of single ports' counters",
            RouterStatus::resets),
        CounterSnapshot.builder()
            .name("netkrige_missed_slots")
            .help("Slots skipped because the daemon was late or the clock stepped forward")
            .dataPoint(
                CounterSnapshot.CounterDataPointSnapshot.builder()
                    .value((double) grid.missedTicks())
                    .build())
            .build());
  }

  private MetricSnapshot gauge(String name, String help, ToDoubleFunction<RouterStatus> value) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name("netkrige_snmp_" + name).help(help);
    for (RouterStatus status : poller.statuses()) {
      if (!Double.isNaN(value.applyAsDouble(status))) {
        gauge.dataPoint(
            GaugeSnapshot.GaugeDataPointSnapshot.builder()
                .labels(Labels.of("router", status.router()))
                .value(value.applyAsDouble(status))
                .build());
      }
    }
    return gauge.build();
  }

  private MetricSnapshot counter(String name, String help, ToLongFunction<RouterStatus> value) {
    CounterSnapshot.Builder counter =
        CounterSnapshot.builder().name("netkrige_snmp_" + name).help(help);
    for (RouterStatus status : poller.statuses()) {
      counter.dataPoint(
          CounterSnapshot.CounterDataPointSnapshot.builder()
              .labels(Labels.of("router", status.router()))
              .value((double) value.applyAsLong(status))
              .build());
    }
    return counter.build();
  }
}
