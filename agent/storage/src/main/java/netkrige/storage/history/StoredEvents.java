package netkrige.storage.history;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import netkrige.network.Event;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.EventBlocks;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.StoreReader;

/** Joins the points of events, one at the start and one at the end, back into events. */
final class StoredEvents {
  private record EventKey(String link, Event.Type type, Instant start) {
    static EventKey of(Event event) {
      return new EventKey(event.link(), event.type(), event.start());
    }
  }

  private StoredEvents() {}

  static List<Event> overlapping(StoreReader reader, List<Event> open, Instant from, Instant to) {
    // An event that reaches into the range has its last point there, or later.
    Map<EventKey, Event> events = since(reader, from);
    Instant first =
        events.keySet().stream().map(EventKey::start).min(Comparator.naturalOrder()).orElse(from);
    if (first.isBefore(from)) {
      // Its first end may lie before the range.
      events = since(reader, first);
    }
    for (Event event : open) {
      events.put(EventKey.of(event), event);
    }
    return events.values().stream()
        .filter(
            event ->
                !event.start().isAfter(to) && (event.end() == null || !event.end().isBefore(from)))
        .sorted(Comparator.comparing(Event::start).reversed().thenComparing(Event::link))
        .toList();
  }

  /** An event's first end counts. After a crash, the first release could store two, or none. */
  private static Map<EventKey, Event> since(StoreReader reader, Instant from) {
    Map<EventKey, Event> events = new HashMap<>();
    Set<EventKey> ended = new HashSet<>();
    for (Slot slot :
        reader.slots(
            EventBlocks.MEASUREMENT,
            from.getEpochSecond() - 1,
            reader.lastSlotEnd().getEpochSecond())) {
      for (Block block : slot.blocks()) {
        Event event = EventBlocks.unpack(block, slot.end());
        EventKey key = EventKey.of(event);
        if (!ended.contains(key)) {
          events.put(key, event.end() == null ? event.endedAt(slot.end()) : event);
        }
        if (event.end() != null) {
          ended.add(key);
        }
      }
    }
    return events;
  }
}
