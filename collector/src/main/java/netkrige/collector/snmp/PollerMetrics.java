package netkrige.collector.snmp;

import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import netkrige.collector.grid.Grid;
import netkrige.storage.Metrics;

/** The self-metrics of polling. */
public record PollerMetrics(Poller poller, Grid grid, Metrics metrics) {
  public void register() {
    gauge(
        "up",
        "Whether the last cycle was answered",
        each -> each.state() == RouterStatus.State.UP ? 1 : 0);
    gauge(
        "reply_seconds",
        "From the start of the last answered cycle to its last reply",
        RouterStatus::replySeconds);
    gauge(
        "counter_refresh_seconds",
        "How often the router refreshes its counters; 0 if always",
        RouterStatus::refreshSeconds);
    gauge(
        "cadence_seconds", "The time between the router's readings", RouterStatus::cadenceSeconds);
    gauge("interfaces", "Recorded interfaces", RouterStatus::interfaces);
    counter("requests", "Requests sent, retries included", RouterStatus::requests);
    counter("timeouts", "Requests that got no answer in time", RouterStatus::timeouts);
    counter(
        "resets",
        "Restarts of the router, and resets of single ports' counters",
        RouterStatus::resets);
    metrics.counter(
        "netkrige_missed_slots",
        "Slots skipped because the daemon was late or the clock stepped forward",
        grid::missedTicks);
  }

  private void gauge(String name, String help, Function<RouterStatus, Number> value) {
    metrics.gauges("netkrige_snmp_" + name, help, "router", () -> byRouter(value));
  }

  private void counter(String name, String help, Function<RouterStatus, Number> value) {
    metrics.counters("netkrige_snmp_" + name, help, "router", () -> byRouter(value));
  }

  private Map<String, Number> byRouter(Function<RouterStatus, Number> value) {
    return poller.statuses().stream().collect(Collectors.toMap(RouterStatus::router, value));
  }
}
