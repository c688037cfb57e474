package netkrige.kriging.routing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * The paths to and from upstreams, which are outside the IGP. As with BGP, traffic takes the IGP's
 * path to a border router and leaves there, whatever that router's area or overload bit. The border
 * with the least whole metric is taken, and equal ones share. Not thread-safe.
 */
final class Peerings {
  /** A router's way to or from an upstream: one link, or two through a segment. */
  private record Crossing(int router, List<Integer> links) {}

  private final Topology topology;
  private final RoutingState routes;
  private final Spread.ShareSum sum;
  private final Map<Integer, List<Crossing>> exits = new HashMap<>();
  private final Map<Integer, List<Crossing>> entries = new HashMap<>();

  Peerings(Topology topology, RoutingState routes) {
    this.topology = topology;
    this.routes = routes;
    sum = new Spread.ShareSum(topology.linkCount());
    topology.nodesOf(NodeKind.UPSTREAM).forEach(this::addCrossings);
  }

  private void addCrossings(int upstream) {
    for (int link : topology.linksLeaving(upstream).toArray()) {
      int next = topology.links().get(link).to();
      if (topology.kindOf(next) != NodeKind.SEGMENT) {
        add(upstream, next, List.of(link));
        continue;
      }
      for (int onward : topology.linksLeaving(next).toArray()) {
        int router = topology.links().get(onward).to();
        if (topology.kindOf(router).isOwnRouter()) {
          add(upstream, router, List.of(link, onward));
        }
      }
    }
  }

  private void add(int upstream, int router, List<Integer> inward) {
    List<Integer> outward = inward.stream().map(topology::reverseOf).toList();
    if (inward.stream().noneMatch(routes::isDown)) {
      entries.computeIfAbsent(upstream, key -> new ArrayList<>()).add(new Crossing(router, inward));
    }
    if (outward.stream().noneMatch(routes::isDown)) {
      exits.computeIfAbsent(upstream, key -> new ArrayList<>()).add(new Crossing(router, outward));
    }
  }

  /** Given one source's path to each border router. Null if there is no way. */
  @Nullable Spread to(int upstream, IntFunction<@Nullable Spread> pathToBorder) {
    return best(exits.getOrDefault(upstream, List.of()), pathToBorder);
  }

  /** Given each border router's path to one destination. Null if there is no way. */
  @Nullable Spread from(int upstream, IntFunction<@Nullable Spread> pathFromBorder) {
    return best(entries.getOrDefault(upstream, List.of()), pathFromBorder);
  }

  private @Nullable Spread best(List<Crossing> crossings, IntFunction<@Nullable Spread> inside) {
    List<Spread> best = new ArrayList<>();
    long least = Long.MAX_VALUE;
    for (Crossing crossing : crossings) {
      Spread path = inside.apply(crossing.router());
      if (path == null) {
        continue;
      }
      sum.add(path, 1);
      crossing.links().forEach(link -> sum.add(link, 1));
      Spread whole = sum.take();
      long metric = metric(whole);
      if (metric < least) {
        least = metric;
        best.clear();
      }
      if (metric == least) {
        best.add(whole);
      }
    }
    best.forEach(whole -> sum.add(whole, 1.0 / best.size()));
    return best.isEmpty() ? null : sum.take();
  }

  private long metric(Spread path) {
    double metric = 0;
    for (int i = 0; i < path.rows().length; i++) {
      int link = path.rows()[i];
      if (topology.kindOf(topology.nodeOf(link)) != NodeKind.SEGMENT) {
        metric += path.shares()[i] * (double) routes.metrics().get(link);
      }
    }
    return Math.round(metric);
  }
}
