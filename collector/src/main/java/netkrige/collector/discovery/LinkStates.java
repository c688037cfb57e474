package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.config.Router;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/** Reads the metrics and failures of the config's links from an OSPF area. */
final class LinkStates {
  private LinkStates() {}

  /**
   * What an area says of the cables. One that it cannot speak for counts as up: at a router with no
   * ID or an unreadable advertisement, on a shared segment, or perhaps in another area.
   *
   * @param lastSeen by position, the cables as OSPF last showed them; it is brought up to date
   */
  static RoutingState of(
      NetworkConfig network, Topology topology, Area area, Map<Integer, Cable> lastSeen) {
    Map<String, Integer> ids = routerIds(network);
    Map<Integer, String> names = new HashMap<>();
    ids.forEach((name, id) -> names.put(id, name));
    List<Cable> found = new ArrayList<>();
    for (Area.Adjacency adjacency : area.adjacencies) {
      String first = names.get(adjacency.first().routerId());
      String second = names.get(adjacency.second().routerId());
      if (first != null && second != null) {
        found.add(
            new Cable(
                adjacency.first().named(first, null),
                adjacency.second().named(second, null),
                "",
                Double.NaN));
      }
    }
    int[] matches = CableMatching.match(network.cables(), found);
    List<Long> metrics = new ArrayList<>();
    BitSet down = new BitSet();
    for (int k = 0; k < matches.length; k++) {
      Cable cable = network.cables().get(k);
      Cable now =
          matches[k] < 0
              ? lastSeen.getOrDefault(k, cable)
              : CableMatching.facing(found.get(matches[k]), cable);
      metrics.addAll(List.of(now.from().metric(), now.to().metric()));
      Integer from = ids.get(cable.from().router());
      Integer to = ids.get(cable.to().router());
      if (matches[k] >= 0) {
        lastSeen.put(k, now);
      } else if (from != null
          && to != null
          && wouldShow(area, List.of(from, to), lastSeen.containsKey(k))) {
        topology.linksOf(k).forEach(down::set);
      }
    }
    return RoutingState.configured(topology).without(down.stream()).withMetrics(metrics);
  }

  private static boolean wouldShow(Area area, List<Integer> ends, boolean hasShown) {
    boolean isInside =
        ends.stream()
            .flatMap(id -> Stream.ofNullable(area.routers.get(id)))
            .anyMatch(router -> !router.isAreaBorder());
    return (hasShown || isInside)
        && Collections.disjoint(area.unreadable, ends)
        && area.sharedSegments.values().stream().noneMatch(members -> members.containsAll(ends));
  }

  static Map<String, Integer> routerIds(NetworkConfig network) {
    Map<String, Integer> ids = new HashMap<>();
    for (Router router : network.routers()) {
      String id = router.addressing().routerId();
      if (id != null) {
        ids.put(router.name(), (int) (Prefix.address(id).high() >> 32));
      }
    }
    return ids;
  }
}
