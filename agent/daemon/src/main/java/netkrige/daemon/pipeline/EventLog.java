package netkrige.daemon.pipeline;

import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import netkrige.network.Event;
import netkrige.network.Units;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes events to the log, and counts them for {@code /metrics}. Thread-safe. */
public final class EventLog {
  private static final Logger LOG = LoggerFactory.getLogger(EventLog.class);

  private final Map<Event.Type, Long> counts = new ConcurrentHashMap<>();

  public void record(Event event) {
    String rates =
        "expected "
            + Units.formatBps(event.expectedBps())
            + ", seen "
            + Units.formatBps(event.seenBps());
    if (event.end() == null || event.type() == Event.Type.METRIC_CHANGE) {
      counts.merge(event.type(), 1L, Long::sum);
      LOG.warn("{}: {} since {}: {}", event.link(), event.type().label(), event.start(), rates);
    } else {
      LOG.info("{}: {} ended at {}: {}", event.link(), event.type().label(), event.end(), rates);
    }
  }

  public void register(PrometheusRegistry registry, Supplier<List<Event>> openEvents) {
    CounterWithCallback.builder()
        .name("netkrige_events")
        .help("Events that have begun.")
        .labelNames("type")
        .callback(
            out ->
                Stream.of(Event.Type.values())
                    .forEach(
                        type -> out.call((double) counts.getOrDefault(type, 0L), type.label())))
        .register(registry);
    GaugeWithCallback.builder()
        .name("netkrige_events_open")
        .help("Events that have not ended.")
        .labelNames("type")
        .callback(
            out -> {
              List<Event> open = openEvents.get();
              for (Event.Type type : Event.Type.values()) {
                out.call(
                    (double) open.stream().filter(event -> event.type() == type).count(),
                    type.label());
              }
            })
        .register(registry);
  }
}
