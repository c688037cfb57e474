package netkrige.daemon.pipeline;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.network.Event;
import netkrige.storage.Metrics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes events to the log, and counts them for {@code /metrics}. Thread-safe. */
public final class EventLog {
  private static final Logger LOG = LoggerFactory.getLogger(EventLog.class);

  private final Map<Event.Type, Long> counts = new ConcurrentHashMap<>();

  public void record(Event event) {
    String rates = event.describeRates();
    if (event.end() == null || event.type() == Event.Type.METRIC_CHANGE) {
      counts.merge(event.type(), 1L, Long::sum);
      LOG.warn("{}: {} since {}: {}", event.link(), event.type().label(), event.start(), rates);
    } else {
      LOG.info("{}: {} ended at {}: {}", event.link(), event.type().label(), event.end(), rates);
    }
  }

  public void register(Metrics metrics, Supplier<List<Event>> open) {
    metrics.counters(
        "netkrige_events",
        "Events that have begun.",
        "type",
        () -> byType(type -> counts.getOrDefault(type, 0L)));
    metrics.gauges(
        "netkrige_events_open",
        "Events that have not ended.",
        "type",
        () -> {
          List<Event> now = open.get();
          return byType(type -> now.stream().filter(event -> event.type() == type).count());
        });
  }

  private static Map<String, Number> byType(Function<Event.Type, Number> count) {
    return Stream.of(Event.Type.values()).collect(Collectors.toMap(Event.Type::label, count));
  }
}
