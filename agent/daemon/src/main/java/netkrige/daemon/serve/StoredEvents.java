package netkrige.daemon.serve;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Slot;
import netkrige.collector.store.StoreReader;
import netkrige.daemon.pipeline.EventLog;
import netkrige.datasource.source.NetworkSource;

/** Joins the points of events, one at the start and one at the end, back into events. */
final class StoredEvents {
  private record Key(String link, String type, Instant start) {
    static Key of(NetworkSource.Event event) {
      return new Key(event.link(), event.type(), event.start());
    }
  }

  private StoredEvents() {}

  /** The events that overlap a range, newest first. Only the model knows which are still open. */
  static List<NetworkSource.Event> overlapping(
      StoreReader reader, List<NetworkSource.Event> open, Instant from, Instant to) {
    // An event that reaches into the range has its last point there, or later.
    Map<Key, NetworkSource.Event> events = since(reader, from);
    Instant first =
        events.keySet().stream().map(Key::start).min(Comparator.naturalOrder()).orElse(from);
    if (first.isBefore(from)) {
      // Its first end may lie before the range.
      events = since(reader, first);
    }
    for (NetworkSource.Event event : open) {
      events.put(Key.of(event), event);
    }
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

  /** An event's first end counts: a model that was saved before a crash ends it a second time. */
  private static Map<Key, NetworkSource.Event> since(StoreReader reader, Instant from) {
    Map<Key, NetworkSource.Event> events = new HashMap<>();
    Set<Key> ended = new HashSet<>();
    for (Slot slot :
        reader.slots(
            EventLog.MEASUREMENT,
            from.getEpochSecond() - 1,
            reader.lastSlotEnd().getEpochSecond())) {
      for (Block block : slot.blocks()) {
        NetworkSource.Event event = read(block, slot.end());
        Key key = Key.of(event);
        if (!ended.contains(key)) {
          events.put(key, event);
        }
        if (block.get(0, block.layout().fieldIndex("open")) == 0) {
          ended.add(key);
        }
      }
    }
    return events;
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
