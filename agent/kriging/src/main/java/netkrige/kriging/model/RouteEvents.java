package netkrige.kriging.model;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import netkrige.kriging.ModelState;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/** Raises an event for as long as a link is down, and one of no length when its metric changes. */
final class RouteEvents {
  private final Topology topology;

  /** By link, the outage that it is in. */
  private final SortedMap<Integer, Event> outages = new TreeMap<>();

  private @Nullable RoutingState lastRoutes;
  private @Nullable Estimates lastEstimates;

  RouteEvents(Topology topology) {
    this.topology = topology;
  }

  /** The events that begin or end in this slot. */
  List<Event> changes(Estimates estimates, RoutingState routes) {
    List<Event> events = new ArrayList<>();
    Instant time = estimates.time();
    for (int link = 0; link < topology.linkCount(); link++) {
      double beforeBps = lastEstimates == null ? Double.NaN : lastEstimates.bps()[link];
      if (routes.isDown(link) && !outages.containsKey(link)) {
        events.add(beginOutage(link, time, beforeBps));
      } else if (!routes.isDown(link) && outages.containsKey(link)) {
        events.add(requireNonNull(outages.remove(link)).endedAt(time));
      }
      if (lastRoutes != null
          && !lastRoutes.metrics().get(link).equals(routes.metrics().get(link))) {
        String name = topology.links().get(link).name();
        events.add(
            new Event(
                Event.Type.METRIC_CHANGE, name, time, time, beforeBps, estimates.bps()[link]));
      }
    }
    lastRoutes = routes;
    lastEstimates = estimates;
    return events;
  }

  void forgetMetrics() {
    lastRoutes = null;
  }

  List<Event> open() {
    return List.copyOf(outages.values());
  }

  private Event beginOutage(int link, Instant start, double beforeBps) {
    Event outage =
        new Event(
            Event.Type.LINK_DOWN, topology.links().get(link).name(), start, null, beforeBps, 0);
    outages.put(link, outage);
    return outage;
  }

  void save(ModelState state) {
    outages.forEach(
        (link, outage) ->
            state.put(
                state.key("outage", link),
                (double) outage.start().getEpochSecond(),
                outage.expectedBps()));
  }

  /** A start of zero, like no entry, is a link that was up. */
  void restore(ModelState state) {
    for (int link = 0; link < topology.linkCount(); link++) {
      double[] saved = state.numbers(state.key("outage", link), 2).orElse(new double[2]);
      if (saved[0] != 0) {
        beginOutage(link, Instant.ofEpochSecond((long) saved[0]), saved[1]);
      }
    }
  }
}
