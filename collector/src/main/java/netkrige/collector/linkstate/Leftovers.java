package netkrige.collector.linkstate;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.network.RoutingArea;

/**
 * Tells the entries that linger from routers that are dead or out of reach. No update comes from
 * there, so they still show the network as it was.
 */
public final class Leftovers {
  private final LinkStateGraph graph;
  private final Map<RoutingArea, Set<String>> routers = new HashMap<>();

  public Leftovers(LinkStateGraph graph) {
    this.graph = graph;
    graph.database().areas().forEach(area -> routers.put(area, outdatedRouters(area)));
  }

  /** Whether a circuit lies in an island that lists routers which have gone on without it. */
  public boolean has(Circuit circuit) {
    return circuit.ends().stream()
        .allMatch(
            end ->
                end.area().parts().stream()
                    .allMatch(area -> routers.getOrDefault(area, Set.of()).contains(end.router())));
  }

  /**
   * Size does not tell, since level 1 has an island for each area, and most routers may be dead.
   */
  private Set<String> outdatedRouters(RoutingArea area) {
    Map<Origin, Set<String>> islands = islandsByOrigin(graph, area);
    Set<String> outdated = new HashSet<>();
    for (Announcement entry : graph.database().in(area)) {
      Set<String> own = islands.getOrDefault(entry.origin(), Set.of());
      if (neighbours(entry)
          .map(far -> islands.getOrDefault(far, Set.of()))
          .anyMatch(other -> other.size() > 1 && !other.equals(own))) {
        outdated.addAll(own);
      }
    }
    return outdated;
  }

  /**
   * A router's own database, in which all that lies beyond its island counts as unreadable. An
   * entry that the island still lists is kept, since its withdrawal is what has parted them.
   */
  public static List<Announcement> maskedAt(String router, LinkStateGraph graph) {
    LinkStateDatabase database = graph.database();
    Map<RoutingArea, Set<Origin>> current = new HashMap<>();
    for (RoutingArea area : database.areas()) {
      islandsByOrigin(graph, area)
          .forEach(
              (origin, island) -> {
                if (island.contains(router)) {
                  Set<Origin> origins = current.computeIfAbsent(area, unused -> new HashSet<>());
                  origins.add(origin);
                  Stream.ofNullable(database.entry(origin, area))
                      .flatMap(Leftovers::neighbours)
                      .forEach(origins::add);
                }
              });
    }
    return database
        .all()
        .map(
            entry -> {
              Set<Origin> origins = current.get(entry.area());
              return origins == null || origins.contains(entry.origin()) ? entry : masked(entry);
            })
        .toList();
  }

  private static Announcement masked(Announcement entry) {
    return new Announcement(
        entry.origin(),
        entry.area(),
        0,
        Standing.UNREADABLE,
        entry.identity(),
        List.of(),
        List.of(),
        false);
  }

  private static Stream<Origin> neighbours(Announcement entry) {
    return entry.reaches().stream().filter(reach -> !reach.isVirtual()).map(Reach::neighbour);
  }

  /** A LAN lies in the island of its routers. */
  private static Map<Origin, Set<String>> islandsByOrigin(LinkStateGraph graph, RoutingArea area) {
    Announcement.Igp igp = graph.database().igp();
    Map<Origin, Set<String>> islands = new HashMap<>();
    for (Set<String> island : graph.islands(area)) {
      island.forEach(router -> islands.put(new Origin(igp, router, false), island));
    }
    for (Circuit circuit : graph.in(area)) {
      Set<String> island = islands.get(new Origin(igp, circuit.ends().get(0).router(), false));
      if (circuit.lan() != null && island != null) {
        islands.put(new Origin(igp, circuit.lan(), true), island);
      }
    }
    return islands;
  }
}
