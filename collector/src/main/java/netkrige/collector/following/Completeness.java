package netkrige.collector.following;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.collector.linkstate.LinkStateGraph;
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
   */
  static @Nullable String ofEntries(LinkStateGraph graph, boolean needsLans) {
    LinkStateDatabase database = graph.database();
    for (RoutingArea area : database.areas()) {
      List<Set<String>> islands = graph.islands(area);
      if (islands.isEmpty()) {
        return database.describe(area) + " has entries of LANs, but none of a router";
      }
      int most = islands.stream().mapToInt(Set::size).max().orElseThrow();
      List<@Nullable String> gaps = new ArrayList<>();
      islands.stream()
          .filter(island -> island.size() == most)
          .forEach(island -> gaps.add(gap(database, area, island, needsLans)));
      if (!gaps.contains(null)) {
        return gaps.get(0);
      }
    }
    return null;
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
