package netkrige.kriging.routing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * The links that traffic takes: a pinned path while it is whole, and else the next hops, with equal
 * shares at each router. Not thread-safe.
 */
final class FlowPaths {
  private final Topology topology;
  private final RoutingState routes;
  private final IgpGraph graph;
  private final Peerings peerings;
  private final Spread.ShareSum sum;
  private final @Nullable FlowPaths earlier;
  private final int[] lostLinks;
  private final int[] upstreams;
  private final Map<Integer, InsidePaths> kept = new HashMap<>();

  /** By destination, then by source. */
  private final Map<Integer, Map<Integer, Spread>> pinned = new HashMap<>();

  /** Where the routes only lack links of the earlier paths' routes, what still holds is shared. */
  FlowPaths(Topology topology, RoutingState routes, @Nullable FlowPaths earlier) {
    this.topology = topology;
    this.routes = routes;
    boolean onlyLoses =
        earlier != null && earlier.routes.without(routes.downLinks().stream()).equals(routes);
    this.earlier = onlyLoses ? earlier : null;
    lostLinks =
        routes.downLinks().stream()
            .filter(link -> earlier != null && !earlier.routes.isDown(link))
            .toArray();
    graph = new IgpGraph(topology, routes);
    peerings = new Peerings(topology, routes);
    upstreams = topology.nodesOf(NodeKind.UPSTREAM).toArray();
    sum = new Spread.ShareSum(topology.linkCount());
    for (List<Integer> path : topology.pinnedPaths()) {
      Map<Integer, Spread> bySource =
          pinned.computeIfAbsent(path.get(path.size() - 1), unused -> new HashMap<>());
      along(path).ifPresent(spread -> bySource.put(path.get(0), spread));
    }
  }

  /** By source; null for one that cannot reach the destination. */
  @Nullable Spread[] towards(int destination) {
    @Nullable Spread[] spreads =
        topology.kindOf(destination) == NodeKind.UPSTREAM
            ? towardsUpstream(destination)
            : towardsRouter(destination);
    pinned.getOrDefault(destination, Map.of()).forEach((source, path) -> spreads[source] = path);
    return spreads;
  }

  private @Nullable Spread[] towardsRouter(int router) {
    InsidePaths inside = kept.containsKey(router) ? keep(router) : search(router);
    @Nullable Spread[] spreads = inside.bySource();
    for (int upstream : upstreams) {
      spreads[upstream] = peerings.from(upstream, inside::from);
    }
    return spreads;
  }

  private @Nullable Spread[] towardsUpstream(int upstream) {
    @Nullable Spread[] spreads = new Spread[topology.nodes().size()];
    for (int node = 0; node < spreads.length; node++) {
      int source = node;
      spreads[source] = peerings.to(upstream, border -> keep(border).from(source));
    }
    return spreads;
  }

  /** The paths to a router that will be asked for again. */
  InsidePaths keep(int router) {
    return kept.computeIfAbsent(router, this::search);
  }

  private InsidePaths search(int router) {
    return earlier == null
        ? new InsidePaths(router, graph, sum)
        : new InsidePaths(earlier.keep(router), lostLinks, graph, sum);
  }

  /** Over the cheapest live cables of each hop; empty if a hop has none. */
  private Optional<Spread> along(List<Integer> path) {
    boolean isWhole = true;
    for (int hop = 1; hop < path.size(); hop++) {
      List<Integer> parallel = liveLinks(path.get(hop - 1), path.get(hop));
      long least = parallel.stream().mapToLong(routes.metrics()::get).min().orElse(0);
      List<Integer> cheapest =
          parallel.stream().filter(link -> routes.metrics().get(link) == least).toList();
      cheapest.forEach(link -> sum.add(link, 1.0 / cheapest.size()));
      isWhole &= !cheapest.isEmpty();
    }
    Spread spread = sum.take();
    return isWhole ? Optional.of(spread) : Optional.empty();
  }

  private List<Integer> liveLinks(int from, int to) {
    return topology
        .linksLeaving(from)
        .filter(link -> topology.links().get(link).to() == to)
        .filter(link -> !routes.isDown(link))
        .boxed()
        .toList();
  }
}
