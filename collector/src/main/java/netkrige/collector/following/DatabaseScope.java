package netkrige.collector.following;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.collector.linkstate.PlannedCircuit.PlannedEnd;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/** Whether a database would show a link of the config if it were up. */
final class DatabaseScope {
  private final LinkStateDatabase database;
  private final LinkMemory memory;
  private final Set<String> borderRouters;
  private final boolean hasPlannedAreas;
  private final Map<String, String> ids = new HashMap<>();
  private final Set<String> members = new HashSet<>();

  /** The names go by the database's IDs. Nothing is known of the aliased routers. */
  DatabaseScope(
      NetworkConfig network,
      LinkStateDatabase database,
      Map<String, String> names,
      Set<String> borderRouters,
      Set<String> aliased,
      LinkMemory memory) {
    this.database = database;
    this.memory = memory;
    this.borderRouters = borderRouters;
    hasPlannedAreas = network.hasAreas();
    names.forEach((id, name) -> ids.put(name, id));
    for (Router router : network.routers()) {
      boolean hasId = database.igp().idOf(router) != null;
      if ((hasId || memory.hasSeen(router.name())) && !aliased.contains(router.name())) {
        members.add(router.name());
      }
    }
  }

  /** Whether a router is known to run the protocol, though it may be gone now. */
  boolean isMember(String router) {
    return members.contains(router);
  }

  /** Whether a port's router announces all of its links in the port's area. */
  boolean wouldList(PlannedEnd port) {
    return areasOf(port).stream()
        .map(area -> entry(port.router(), area))
        .anyMatch(entry -> entry != null && isTelling(entry, port.outward().to().router()));
  }

  /** If the far router cannot be read, it may be on any LAN that cannot be read either. */
  private boolean isTelling(Announcement entry, String farRouter) {
    return !isUnreadable(entry)
        && !(isUnreadable(farRouter, entry.area())
            && entry.reaches().stream()
                .filter(reach -> reach.neighbour().isSegment())
                .anyMatch(reach -> database.readable(reach.neighbour(), entry.area()) == null));
  }

  /** A config that names no area says nothing of where a link between border routers lies. */
  private Collection<RoutingArea> areasOf(PlannedEnd port) {
    RoutingArea seen = memory.areaOf(port);
    if (seen != null || hasPlannedAreas) {
      return (seen != null ? seen : port.outward().area()).parts();
    }
    if (!borderRouters.contains(ids.getOrDefault(port.router(), ""))) {
      return database.areas();
    }
    String far = ids.get(port.outward().to().router());
    return far == null || borderRouters.contains(far)
        ? List.of()
        : database.of(far).stream().map(Announcement::area).toList();
  }

  boolean isUnreadable(String router, RoutingArea area) {
    return area.parts().stream()
        .flatMap(part -> Stream.ofNullable(entry(router, part)))
        .anyMatch(DatabaseScope::isUnreadable);
  }

  private static boolean isUnreadable(Announcement entry) {
    return entry.standing() == Standing.UNREADABLE;
  }

  private @Nullable Announcement entry(String router, RoutingArea area) {
    String id = ids.get(router);
    return id == null ? null : database.entry(new Origin(database.igp(), id, false), area);
  }
}
