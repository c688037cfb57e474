package netkrige.daemon.pipeline;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Field;
import netkrige.collector.slot.Layout;
import netkrige.config.text.Units;
import netkrige.kriging.Event;
import netkrige.kriging.routing.Topology;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes events to the log, counts them, and packs them for the store. Thread-safe. */
public final class EventLog {
  public static final String MEASUREMENT = "netkrige_event";

  /**
   * An event has a point with {@code open} true when it is raised, and one with false at its end.
   */
  public static final List<Field> FIELDS =
      List.of(
          Field.bool("open"),
          Field.number("age_seconds"),
          Field.number("duration_seconds"),
          Field.number("expected_bps"),
          Field.number("seen_bps"));

  private static final Logger LOG = LoggerFactory.getLogger(EventLog.class);

  private final List<String> rowNames;
  private final Map<Event.Type, Long> counts = new ConcurrentHashMap<>();

  EventLog(Topology topology) {
    rowNames = topology.rowNames();
  }

  /** How many events of a type have begun. */
  public long count(Event.Type type) {
    return counts.getOrDefault(type, 0L);
  }

  /** A point's time less its {@code age_seconds} is the event's start. */
  List<Block> record(Instant slotEnd, List<Event> events) {
    List<Block> blocks = new ArrayList<>();
    for (Event event : events) {
      String link = rowNames.get(event.row());
      Instant end = event.end();
      boolean isNew = end == null || event.type() == Event.Type.METRIC_CHANGE;
      String rates =
          "expected "
              + Units.formatBps(event.expectedBps())
              + ", seen "
              + Units.formatBps(event.seenBps());
      if (isNew) {
        counts.merge(event.type(), 1L, Long::sum);
        LOG.warn("{}: {} since {}: {}", link, event.type().label(), event.start(), rates);
      } else {
        LOG.info("{}: {} ended at {}: {}", link, event.type().label(), end, rates);
      }
      Block block =
          Block.blank(
              new Layout(
                  MEASUREMENT,
                  List.of("link", "type"),
                  FIELDS,
                  List.of(List.of(link, event.type().label()))));
      block.set(0, 0, end == null ? 1 : 0);
      block.set(0, 1, (double) Duration.between(event.start(), slotEnd).toSeconds());
      block.set(
          0,
          2,
          end == null ? Double.NaN : (double) Duration.between(event.start(), end).toSeconds());
      block.set(0, 3, event.expectedBps());
      block.set(0, 4, event.seenBps());
      blocks.add(block);
    }
    return blocks;
  }
}
