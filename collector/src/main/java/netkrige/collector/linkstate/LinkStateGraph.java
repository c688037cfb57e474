package netkrige.collector.linkstate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.network.RoutingArea;

/** The circuits of a database. One that is in both levels of IS-IS counts once. Immutable. */
public final class LinkStateGraph {
  private final LinkStateDatabase database;
  private final Map<RoutingArea, List<Circuit>> byArea = new LinkedHashMap<>();
  private final List<Circuit> circuits = new ArrayList<>();
  private final Set<String> unevenRouters = new LinkedHashSet<>();

  public LinkStateGraph(Igp igp, List<Announcement> announcements) {
    database = new LinkStateDatabase(igp, announcements);
    database.areas().forEach(area -> byArea.put(area, AreaCircuits.of(database, area)));
    if (igp == Igp.ISIS) {
      joinLevels(in(RoutingArea.LEVEL_1), in(RoutingArea.BACKBONE));
    } else {
      byArea.values().forEach(circuits::addAll);
    }
  }

  /** The graphs of the protocols that the announcements have, the one with most routers first. */
  public static List<LinkStateGraph> of(List<Announcement> announcements) {
    return announcements.stream()
        .map(each -> each.origin().igp())
        .distinct()
        .map(igp -> new LinkStateGraph(igp, announcements))
        .sorted((one, other) -> other.database.routers().size() - one.database.routers().size())
        .toList();
  }

  public LinkStateDatabase database() {
    return database;
  }

  public List<Circuit> circuits() {
    return circuits;
  }

  /** The routers with a port whose metric differs between the levels. Level 1's is given. */
  public Set<String> unevenRouters() {
    return unevenRouters;
  }

  /** Whether a router's entry of a neighbour or a LAN is part of a circuit in that area. */
  public boolean hasCircuit(String router, Origin neighbour, RoutingArea area) {
    return in(area).stream()
        .filter(
            each ->
                neighbour.isSegment()
                    ? neighbour.id().equals(each.lan())
                    : each.lan() == null && each.has(neighbour.id()))
        .anyMatch(each -> each.has(router));
  }

  List<Circuit> in(RoutingArea area) {
    return byArea.getOrDefault(area, List.of());
  }

  private void joinLevels(List<Circuit> lower, List<Circuit> upper) {
    CircuitIndex index = new CircuitIndex(upper);
    List<Pairing.Candidacy> candidates = new ArrayList<>();
    for (int i = 0; i < lower.size(); i++) {
      for (int j : index.joiningTwoOf(lower.get(i).routers())) {
        candidates.add(new Pairing.Candidacy(i, j, likeness(lower.get(i), upper.get(j))));
      }
    }
    Pairing pairing = new Pairing(lower.size(), candidates);
    for (int i = 0; i < lower.size(); i++) {
      int j = pairing.partnerOf(i);
      circuits.add(j < 0 ? lower.get(i) : inBothLevels(lower.get(i), upper.get(j)));
    }
    IntStream.range(0, upper.size())
        .filter(j -> !pairing.isTaken(j))
        .forEach(j -> circuits.add(upper.get(j)));
  }

  /** Each level elects its own designated router, so a LAN may have two IDs. */
  private static long likeness(Circuit lower, Circuit upper) {
    if ((lower.lan() == null) != (upper.lan() == null)) {
      return Pairing.NEVER;
    }
    long likeness = lower.lan() != null && lower.lan().equals(upper.lan()) ? 1L << 40 : 0;
    for (Attachment one : lower.ends()) {
      for (Attachment other : upper.ends()) {
        if (one.router().equals(other.router())) {
          if (one.address() != null
              && other.address() != null
              && !one.address().equals(other.address())) {
            return Pairing.NEVER;
          }
          likeness += 4 + (one.ifIndex() == other.ifIndex() ? 2 : 0);
          likeness += one.metric() == other.metric() ? 1 : 0;
        }
      }
    }
    return likeness;
  }

  /** Level 1's metrics count, since its routes are preferred wherever it has any. */
  private Circuit inBothLevels(Circuit lower, Circuit upper) {
    List<Attachment> rest = new ArrayList<>(upper.ends());
    List<Attachment> ends = new ArrayList<>();
    for (Attachment end : lower.ends()) {
      Attachment twin =
          rest.stream().filter(each -> each.router().equals(end.router())).findFirst().orElse(null);
      if (twin == null) {
        ends.add(end);
        continue;
      }
      rest.remove(twin);
      ends.add((end.isConfirmed() ? end : twin).orAt(twin.address()).in(RoutingArea.BOTH_LEVELS));
      if (end.isConfirmed() && twin.isConfirmed() && end.metric() != twin.metric()) {
        unevenRouters.add(end.router());
      }
    }
    return new Circuit(lower.lan(), Stream.concat(ends.stream(), rest.stream()).toList());
  }

  /** The sets of routers that an area's circuits join. Those of dead routers linger apart. */
  public List<Set<String>> islands(RoutingArea area) {
    Map<String, List<Integer>> attached = new HashMap<>();
    List<Circuit> all = in(area);
    for (int i = 0; i < all.size(); i++) {
      for (String router : all.get(i).routers()) {
        attached.computeIfAbsent(router, unused -> new ArrayList<>()).add(i);
      }
    }
    List<Set<String>> islands = new ArrayList<>();
    Set<String> reached = new HashSet<>();
    Set<Integer> crossed = new HashSet<>();
    for (Announcement start : database.in(area)) {
      if (start.origin().isSegment() || !reached.add(start.origin().id())) {
        continue;
      }
      Set<String> island = new LinkedHashSet<>();
      for (Deque<String> queue = new ArrayDeque<>(List.of(start.origin().id()));
          !queue.isEmpty(); ) {
        String router = queue.remove();
        island.add(router);
        attached.getOrDefault(router, List.of()).stream()
            .filter(crossed::add)
            .flatMap(circuit -> all.get(circuit).ends().stream().map(Attachment::router))
            .filter(reached::add)
            .forEach(queue::add);
      }
      islands.add(island);
    }
    return islands;
  }

  /** The routers of an area that can be reached from one; none if that is not in the area. */
  public Set<String> reachableFrom(String router, RoutingArea area) {
    return islands(area).stream()
        .filter(island -> island.contains(router))
        .findFirst()
        .orElse(Set.of());
  }
}
