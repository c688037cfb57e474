package netkrige.collector.following;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.config.Prefix;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * Tells a printout that lacks a part from a network that has lost one. When a router fails, its
 * neighbours stop listing it; when only its entry is lost, they still do.
 */
final class Completeness {
  private Completeness() {}

  /**
   * Why an entry seems to be missing; null if none does. Dead routers may list what is long gone,
   * so only an area's largest island is asked.
   *
   * @param needsLans whether LANs must have entries, which OSPF prints with another command
   * @param last the database that was last found whole
   */
  static @Nullable String ofEntries(
      LinkStateGraph graph, boolean needsLans, @Nullable LinkStateDatabase last) {
    LinkStateDatabase database = graph.database();
    for (RoutingArea area : database.areas()) {
      List<Set<String>> islands = graph.islands(area);
      if (islands.isEmpty()) {
        return database.describe(area) + " has entries of LANs, but none of a router";
      }
      int most = islands.stream().mapToInt(Set::size).max().orElseThrow();
      // Without the LANs' entries a dead router may seem to be in the island, alone on its LANs.
      boolean mayLackRouters =
          last == null
              || last.in(area).isEmpty()
              || last.in(area).stream()
                  .anyMatch(each -> database.entry(each.origin(), area) == null);
      List<@Nullable String> gaps = new ArrayList<>();
      for (Set<String> island : islands) {
        if (island.size() == most) {
          String gap = gap(database, area, island, needsLans);
          gaps.add(
              gap == null && !needsLans && mayLackRouters ? lanGap(database, area, island) : gap);
        }
      }
      if (!gaps.contains(null)) {
        return gaps.get(0);
      }
    }
    return null;
  }

  /**
   * An OSPF router lists a LAN only while it is adjacent to another there, and one of them has the
   * LAN's ID as its address (RFC 2328, section 12.4.1.2).
   */
  private static @Nullable String lanGap(
      LinkStateDatabase database, RoutingArea area, Set<String> island) {
    Map<Origin, List<Reach>> lans = new LinkedHashMap<>();
    database.in(area).stream()
        .filter(entry -> island.contains(entry.origin().id()))
        .flatMap(entry -> entry.reaches().stream())
        .filter(reach -> reach.neighbour().isSegment())
        .forEach(
            reach -> lans.computeIfAbsent(reach.neighbour(), lan -> new ArrayList<>()).add(reach));
    for (Map.Entry<Origin, List<Reach>> lan : lans.entrySet()) {
      String id = lan.getKey().id();
      boolean isWhole =
          lan.getValue().size() > 1
              && lan.getValue().stream().anyMatch(port -> id.equals(port.address()));
      if (!isWhole && !isStub(database, area, id)) {
        return "a router on %s has no entry in %s"
            .formatted(database.describe(lan.getKey()), database.describe(area));
      }
    }
    return null;
  }

  /** The last router on a LAN announces it as a stub network, so the others are dead. */
  private static boolean isStub(LinkStateDatabase database, RoutingArea area, String lan) {
    Prefix address = Prefix.address(lan);
    return database.in(area).stream()
        .filter(entry -> entry.reaches().stream().noneMatch(to -> to.neighbour().id().equals(lan)))
        .flatMap(entry -> entry.networks().stream())
        .anyMatch(network -> network.contains(address));
  }

  private static @Nullable String gap(
      LinkStateDatabase database, RoutingArea area, Set<String> island, boolean needsLans) {
    for (String router : island) {
      Origin origin = new Origin(database.igp(), router, false);
      Announcement entry = database.entry(origin, area);
      Origin missing =
          entry == null
              ? origin
              : entry.reaches().stream()
                  .filter(reach -> needsLans && reach.neighbour().isSegment())
                  .map(Reach::neighbour)
                  .filter(lan -> database.entry(lan, area) == null)
                  .findFirst()
                  .orElse(null);
      if (missing != null) {
        return "%s has no entry in %s, though its neighbours list it"
            .formatted(database.describe(missing), database.describe(area));
      }
    }
    return null;
  }
}
