package netkrige.kriging.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.Estimates;
import netkrige.kriging.Event;
import netkrige.kriging.memory.Notebook;
import netkrige.kriging.routing.Routes;
import org.jspecify.annotations.Nullable;

/** Raises an event for as long as a link is down, and one of no length when its metric changes. */
final class RouteEvents {
  /** By link, the start of its outage, or zero, and the rate that it carried before. */
  private final double[][] outages;

  private @Nullable Routes lastRoutes;
  private @Nullable Estimates lastEstimates;

  RouteEvents(int linkCount) {
    outages = new double[linkCount][2];
  }

  /** The events that begin or end in this slot. */
  List<Event> changes(Estimates estimates, Routes routes) {
    List<Event> events = new ArrayList<>();
    Instant time = estimates.time();
    for (int link = 0; link < outages.length; link++) {
      double beforeBps = lastEstimates == null ? Double.NaN : lastEstimates.bps()[link];
      if (routes.isDown(link) && outages[link][0] == 0) {
        outages[link] = new double[] {time.getEpochSecond(), beforeBps};
        events.add(outage(link));
      } else if (!routes.isDown(link) && outages[link][0] != 0) {
        events.add(outage(link).endedAt(time));
        outages[link][0] = 0;
      }
      if (lastRoutes != null
          && !lastRoutes.metrics().get(link).equals(routes.metrics().get(link))) {
        events.add(
            new Event(
                Event.Type.METRIC_CHANGE, link, time, time, beforeBps, estimates.bps()[link]));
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
    return IntStream.range(0, outages.length)
        .filter(link -> outages[link][0] != 0)
        .mapToObj(this::outage)
        .toList();
  }

  private Event outage(int link) {
    return new Event(
        Event.Type.LINK_DOWN,
        link,
        Instant.ofEpochSecond((long) outages[link][0]),
        null,
        outages[link][1],
        0);
  }

  void keep(Notebook notebook) {
    for (int link = 0; link < outages.length; link++) {
      notebook.keep(notebook.page("outage", link), outages[link]);
    }
  }
}
