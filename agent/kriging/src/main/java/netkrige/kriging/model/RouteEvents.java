package netkrige.kriging.model;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import netkrige.kriging.ModelState;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Overrides;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Raises an event for as long as a link is down, lacks members, or leaves a router whose overload
 * bit the config lacks. A change of metric is an event of no length.
 */
final class RouteEvents {
  private record OpenKey(int link, Event.Type type) {}

  private final Topology topology;
  private final SortedMap<OpenKey, Event> open =
      new TreeMap<>(Comparator.comparingInt(OpenKey::link).thenComparing(OpenKey::type));

  private @Nullable RoutingState lastRoutes;
  private @Nullable Estimates lastEstimates;

  RouteEvents(Topology topology) {
    this.topology = topology;
  }

  /** The events that begin or end in this slot. */
  List<Event> changes(Estimates estimates, RoutingState routes, Overrides overrides) {
    List<Event> events = new ArrayList<>();
    Instant time = estimates.time();
    for (int link = 0; link < topology.linkCount(); link++) {
      double beforeBps = lastEstimates == null ? Double.NaN : lastEstimates.bps()[link];
      double bps = estimates.bps()[link];
      boolean isDown = routes.isDown(link);
      boolean isOverloaded = overrides.overloadBits().getOrDefault(link, false);
      double leftBps = overrides.capacityBps(topology, link);
      double fullBps = topology.capacityBps(link);
      OpenKey drop = new OpenKey(link, Event.Type.CAPACITY_DROP);
      Event known = open.get(drop);
      if (known != null && Math.abs(known.seenBps() - leftBps) > 1e-6 * fullBps) {
        // Each level of capacity is an event of its own.
        end(drop, time, events);
      }
      follow(new OpenKey(link, Event.Type.LINK_DOWN), isDown, time, beforeBps, 0, events);
      follow(drop, leftBps < fullBps && !isDown, time, fullBps, leftBps, events);
      follow(
          new OpenKey(link, Event.Type.OVERLOAD_BIT), isOverloaded, time, beforeBps, bps, events);
      if (lastRoutes != null
          && !lastRoutes.metrics().get(link).equals(routes.metrics().get(link))) {
        events.add(new Event(Event.Type.METRIC_CHANGE, name(link), time, time, beforeBps, bps));
      }
    }
    lastRoutes = routes;
    lastEstimates = estimates;
    return events;
  }

  private void follow(
      OpenKey key,
      boolean holds,
      Instant time,
      double expectedBps,
      double seenBps,
      List<Event> events) {
    if (holds && !open.containsKey(key)) {
      events.add(begin(key, time, expectedBps, seenBps));
    } else if (!holds && open.containsKey(key)) {
      end(key, time, events);
    }
  }

  private Event begin(OpenKey key, Instant start, double expectedBps, double seenBps) {
    Event event = new Event(key.type(), name(key.link()), start, null, expectedBps, seenBps);
    open.put(key, event);
    return event;
  }

  private void end(OpenKey key, Instant time, List<Event> events) {
    events.add(requireNonNull(open.remove(key)).endedAt(time));
  }

  private String name(int link) {
    return topology.links().get(link).name();
  }

  void forgetMetrics() {
    lastRoutes = null;
  }

  List<Event> open() {
    return List.copyOf(open.values());
  }

  void save(ModelState state) {
    open.forEach(
        (key, event) -> {
          double second = (double) event.start().getEpochSecond();
          if (key.type() == Event.Type.LINK_DOWN) {
            state.put(state.key("outage", key.link()), second, event.expectedBps());
          } else {
            state.put(
                state.key(key.type().label(), key.link()),
                second,
                event.expectedBps(),
                event.seenBps());
          }
        });
  }

  /** A start of zero, like no entry, is a link that was up. */
  void restore(ModelState state) {
    for (int link = 0; link < topology.linkCount(); link++) {
      double[] outage = state.numbers(state.key("outage", link), 2).orElse(new double[2]);
      restore(new OpenKey(link, Event.Type.LINK_DOWN), outage[0], outage[1], 0);
      for (Event.Type type : List.of(Event.Type.CAPACITY_DROP, Event.Type.OVERLOAD_BIT)) {
        double[] saved = state.numbers(state.key(type.label(), link), 3).orElse(new double[3]);
        restore(new OpenKey(link, type), saved[0], saved[1], saved[2]);
      }
    }
  }

  private void restore(OpenKey key, double second, double expectedBps, double seenBps) {
    if (second != 0) {
      begin(key, Instant.ofEpochSecond((long) second), expectedBps, seenBps);
    }
  }
}
