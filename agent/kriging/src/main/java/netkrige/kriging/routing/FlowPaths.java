package netkrige.kriging.routing;

import static java.util.Objects.requireNonNull;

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
  private final NextHops nextHops;
  private final Peerings peerings;
  private final Spread.ShareSum sum;
  private final Map<Integer, @Nullable Spread[]> towardsBorder = new HashMap<>();

  /** By destination, then by source. */
  private final Map<Integer, Map<Integer, Spread>> pinned = new HashMap<>();

  FlowPaths(Topology topology, RoutingState routes) {
    this.topology = topology;
    this.routes = routes;
    nextHops = new NextHops(topology, routes);
    peerings = new Peerings(topology, routes);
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
    @Nullable Spread[] spreads = insideTowards(router);
    topology
        .nodesOf(NodeKind.UPSTREAM)
        .forEach(
            upstream -> spreads[upstream] = peerings.from(upstream, border -> spreads[border]));
    return spreads;
  }

  private @Nullable Spread[] towardsUpstream(int upstream) {
    @Nullable Spread[] spreads = new Spread[topology.nodes().size()];
    for (int node = 0; node < spreads.length; node++) {
      int source = node;
      spreads[source] =
          peerings.to(
              upstream,
              border -> towardsBorder.computeIfAbsent(border, this::insideTowards)[source]);
    }
    return spreads;
  }

  private @Nullable Spread[] insideTowards(int destination) {
    List<List<NextHops.Hop>> hops = nextHops.towards(destination);
    @Nullable Spread[] spreads = new Spread[hops.size()];
    spreads[destination] = Spread.NONE;
    for (int source = 0; source < spreads.length; source++) {
      follow(source, hops, spreads);
    }
    return spreads;
  }

  private void follow(int node, List<List<NextHops.Hop>> hops, @Nullable Spread[] spreads) {
    List<NextHops.Hop> own = hops.get(node);
    if (spreads[node] != null || own.isEmpty()) {
      return;
    }
    for (NextHops.Hop hop : own) {
      follow(hop.router(), hops, spreads);
    }
    double share = 1.0 / own.size();
    for (NextHops.Hop hop : own) {
      sum.add(hop.link(), share);
      if (hop.segmentLink() >= 0) {
        sum.add(hop.segmentLink(), share);
      }
      sum.add(requireNonNull(spreads[hop.router()]), share);
    }
    spreads[node] = sum.take();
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
