package netkrige.daemon.pipeline;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import netkrige.network.Event;
import netkrige.storage.history.LastEvents.LastEvent;

/**
 * Gives each event exactly one end. The model forgets events at a reload, and after a kill it knows
 * them as they were when it was saved, so what counts is what the store has. For the slot's thread,
 * except where noted.
 */
public final class EventPoints {
  /** One series of points, which has room for one in each slot. */
  private record EventSeries(String link, Event.Type type) {
    static EventSeries of(Event event) {
      return new EventSeries(event.link(), event.type());
    }
  }

  /** An event whose start is given out. The model may know it by another start. */
  private record Begun(Event event, Instant startInModel, Instant lastSeen) {}

  private final Map<EventSeries, Event> lastEnded = new HashMap<>();
  private final Map<EventSeries, Deque<Event>> waiting = new LinkedHashMap<>();
  private Map<EventSeries, Begun> begun = new LinkedHashMap<>();
  private Instant lastSlot = Instant.EPOCH;
  private volatile List<Event> open = List.of();

  /** Forgets all else, and goes on from what is stored. */
  public void resume(List<LastEvent> stored, Instant lastSlotEnd) {
    lastEnded.clear();
    waiting.clear();
    begun.clear();
    lastSlot = lastSlotEnd;
    for (LastEvent each : stored) {
      Event event = each.event();
      if (event.end() == null) {
        begun.put(EventSeries.of(event), new Begun(event, event.start(), each.lastSeen()));
      } else {
        lastEnded.put(EventSeries.of(event), event);
      }
    }
    showOpen();
  }

  /**
   * The starts and ends to store in a slot, given what changed in the model and what it has open.
   */
  public List<Event> take(Instant slotEnd, List<Event> changed, List<Event> openInModel) {
    changed.forEach(event -> endIfEnded(event, slotEnd));
    Map<EventSeries, Begun> next = new LinkedHashMap<>();
    for (Event event : openInModel) {
      EventSeries key = EventSeries.of(event);
      Begun known = begun.remove(key);
      if (known != null && isSame(known, event)) {
        next.put(key, new Begun(isAnomaly(event) ? event : known.event(), event.start(), slotEnd));
        continue;
      }
      if (known != null) {
        endWhereLastSeen(known);
      }
      // An anomaly that is over is only a memory; a route's state has been seen again.
      if (!isOver(event, slotEnd) || !isAnomaly(event)) {
        Event started = isOver(event, slotEnd) ? event.startedAt(slotEnd) : event;
        next.put(key, new Begun(started, event.start(), slotEnd));
        add(started);
      }
    }
    begun.values().forEach(this::endWhereLastSeen);
    begun = next;
    lastSlot = slotEnd;
    showOpen();
    List<Event> points = new ArrayList<>();
    waiting.values().forEach(series -> points.add(series.remove()));
    waiting.values().removeIf(Deque::isEmpty);
    return points;
  }

  private void endIfEnded(Event event, Instant slotEnd) {
    Instant end = event.end();
    if (end == null) {
      return;
    }
    EventSeries key = EventSeries.of(event);
    Begun known = begun.get(key);
    if (known != null && isSame(known, event)) {
      begun.remove(key);
      add(isAnomaly(event) ? event : known.event().endedAt(end));
    } else if (known == null && !isOver(event, slotEnd)) {
      add(event);
    }
  }

  /** An outage that a new model finds in its first slot is the one that was there before. */
  private boolean isSame(Begun known, Event event) {
    return known.startInModel().equals(event.start())
        || (!isAnomaly(event)
            && known.lastSeen().equals(lastSlot)
            && (event.type() != Event.Type.CAPACITY_DROP
                || (float) known.event().seenBps() == (float) event.seenBps()));
  }

  /** Also true of one that began while the clock was ahead. */
  private boolean isOver(Event event, Instant slotEnd) {
    if (event.start().isAfter(slotEnd)) {
      return true;
    }
    Event last = lastEnded.get(EventSeries.of(event));
    return last != null
        && (!event.start().isAfter(last.start()) || event.start().isBefore(last.end()));
  }

  private static boolean isAnomaly(Event event) {
    return event.type() == Event.Type.SURGE || event.type() == Event.Type.DROP;
  }

  private void endWhereLastSeen(Begun known) {
    add(known.event().endedAt(Collections.max(List.of(known.lastSeen(), known.event().start()))));
  }

  private void add(Event point) {
    EventSeries key = EventSeries.of(point);
    Deque<Event> series = waiting.computeIfAbsent(key, unused -> new ArrayDeque<>());
    if (point.end() != null) {
      lastEnded.put(key, point);
      // An end tells its start too, so an event in every slot builds up no queue.
      series.removeIf(each -> each.end() == null);
    }
    series.add(point);
  }

  private void showOpen() {
    open =
        begun.values().stream()
            .filter(each -> each.lastSeen().equals(lastSlot))
            .map(Begun::event)
            .toList();
  }

  /** Thread-safe. */
  public List<Event> open() {
    return open;
  }
}
