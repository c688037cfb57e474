package netkrige.daemon.serve;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Slot;
import netkrige.collector.store.StoreReader;
import netkrige.daemon.pipeline.EventLog;
import netkrige.datasource.source.NetworkSource;

/** Joins the points of events, one at the start and one at the end, back into events. */
final class StoredEvents {
  private record Key(String link, String type, Instant start) {}

  private StoredEvents() {}

  /** The events that overlap a range, newest first. Only the model knows which are still open. */
  static List<NetworkSource.Event> overlapping(
      StoreReader reader, List<NetworkSource.Event> open, Instant from, Instant to) {
    Map<Key, NetworkSource.Event> events = new HashMap<>();
    // An event that reaches into the range has its last point there, or later.
    for (Slot slot :
        reader.slots(
            EventLog.MEASUREMENT,
            from.getEpochSecond() - 1,
            reader.lastSlotEnd().getEpochSecond())) {
      slot.blocks().forEach(block -> put(events, read(block, slot.end())));
    }
    open.forEach(event -> put(events, event));
    return events.values().stream()
        .filter(
            event ->
                !event.start().isAfter(to) && (event.end() == null || !event.end().isBefore(from)))
        .sorted(
            Comparator.comparing(NetworkSource.Event::start)
                .reversed()
                .thenComparing(NetworkSource.Event::link))
        .toList();
  }

  private static void put(Map<Key, NetworkSource.Event> events, NetworkSource.Event event) {
    events.put(new Key(event.link(), event.type(), event.start()), event);
  }

  /** If a crash cost an event its end, it ends where it was last known to be open. */
  private static NetworkSource.Event read(Block block, Instant time) {
    ToDoubleFunction<String> field = name -> block.get(0, block.layout().fieldIndex(name));
    Instant start = time.minusSeconds(Math.round(field.applyAsDouble("age_seconds")));
    double seconds = field.applyAsDouble("duration_seconds");
    List<String> tags = block.layout().series().get(0);
    return new NetworkSource.Event(
        tags.get(0),
        tags.get(1),
        start,
        Double.isNaN(seconds) ? time : start.plusSeconds(Math.round(seconds)),
        field.applyAsDouble("expected_bps"),
        field.applyAsDouble("seen_bps"));
  }
}
