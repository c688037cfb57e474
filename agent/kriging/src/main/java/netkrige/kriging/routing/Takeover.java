package netkrige.kriging.routing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Where a router's traffic with an upstream goes when no path joins the two. BGP decides that, out
 * of our sight, so the upstreams that are left share it by the capacity of their live links. Not
 * thread-safe.
 */
final class Takeover {
  private final Topology topology;
  private final FlowPaths paths;
  private final int favourite;
  private final int[] upstreams;
  private final int[] islands;
  private final Spread.ShareSum sum;
  private final Map<Integer, @Nullable Spread[]> towardsUpstream = new HashMap<>();

  /** By node, the capacity of its live links. */
  private final double[] sendingBps;

  private final double[] receivingBps;

  /** The favourite takes all the traffic that it can; -1 for none. */
  Takeover(Topology topology, RoutingState routes, FlowPaths paths, int favourite) {
    this.topology = topology;
    this.paths = paths;
    this.favourite = favourite;
    upstreams = topology.nodesOf(NodeKind.UPSTREAM).toArray();
    islands = topology.islands();
    sum = new Spread.ShareSum(topology.rowCount());
    sendingBps = new double[islands.length];
    receivingBps = new double[islands.length];
    for (int link = 0; link < topology.linkCount(); link++) {
      double bps = routes.isDown(link) ? 0 : topology.capacityBps(link);
      sendingBps[topology.nodeOf(link)] += bps;
      receivingBps[topology.links().get(link).to()] += bps;
    }
  }

  /**
   * The rows of a flow that has no path of its own, edge totals included; none if nothing takes it.
   * {@code toDestination} goes by source.
   */
  Spread of(int source, int destination, @Nullable Spread[] toDestination) {
    if (islands[source] != islands[destination]) {
      return Spread.NONE;
    }
    if (topology.kindOf(source) == NodeKind.UPSTREAM) {
      heirs(heir -> toDestination[heir], sendingBps)
          .forEach((heir, share) -> add(heir, destination, toDestination[heir], share));
    } else if (topology.kindOf(destination) == NodeKind.UPSTREAM) {
      IntFunction<@Nullable Spread> pathTo =
          heir -> towardsUpstream.computeIfAbsent(heir, paths::towards)[source];
      heirs(pathTo, receivingBps)
          .forEach((heir, share) -> add(source, heir, pathTo.apply(heir), share));
    }
    return sum.take();
  }

  private void add(int source, int destination, @Nullable Spread path, double share) {
    sum.add(requireNonNull(path), share);
    sum.add(topology.ingressRow(source), share);
    sum.add(topology.egressRow(destination), share);
  }

  /** The share of each upstream that has a path. */
  private Map<Integer, Double> heirs(IntFunction<@Nullable Spread> pathOf, double[] capacitiesBps) {
    if (favourite >= 0 && pathOf.apply(favourite) != null) {
      return Map.of(favourite, 1.0);
    }
    Map<Integer, Double> shares = new LinkedHashMap<>();
    IntStream.of(upstreams)
        .filter(heir -> pathOf.apply(heir) != null)
        .forEach(heir -> shares.put(heir, capacitiesBps[heir]));
    double totalBps = shares.values().stream().mapToDouble(Double::doubleValue).sum();
    shares.replaceAll((heir, bps) -> bps / totalBps);
    return shares;
  }
}
