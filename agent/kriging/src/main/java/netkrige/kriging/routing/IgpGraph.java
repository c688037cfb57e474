package netkrige.kriging.routing;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * The links that the IGP routes over in one state, and the part that each router plays. Immutable.
 */
final class IgpGraph {
  final Topology topology;
  final AreaPlan areas;
  private final RoutingState routes;
  private final long[] metrics;
  private final int[][] leaving;
  private final int[][] arriving;
  private final BitSet borderRouters = new BitSet();
  private final BitSet attachedRouters = new BitSet();

  IgpGraph(Topology topology, RoutingState routes) {
    this.topology = topology;
    this.routes = routes;
    areas = new AreaPlan(topology);
    metrics = new long[topology.linkCount()];
    List<List<Integer>> from = emptyLists();
    List<List<Integer>> to = emptyLists();
    for (int node = 0; node < topology.nodes().size(); node++) {
      borderRouters.set(node, areas.passesRoutesOn(node));
    }
    for (int link = 0; link < metrics.length; link++) {
      if (topology.isExternal(link)) {
        continue;
      }
      int near = nearEnd(link);
      metrics[link] = isSegment(near) ? 0 : routes.metrics().get(link);
      if (routes.isOverloaded(link)) {
        borderRouters.clear(near);
      }
      if (!routes.isDown(link) && metrics[link] != RoutingState.UNUSABLE_METRIC) {
        from.get(near).add(link);
        to.get(farEnd(link)).add(link);
        if (!isSegment(near) && areas.contains(AreaPlan.BACKBONE, link)) {
          attachedRouters.set(near);
        }
      }
    }
    leaving = arrays(from);
    arriving = arrays(to);
  }

  private List<List<Integer>> emptyLists() {
    return Stream.<List<Integer>>generate(ArrayList::new).limit(topology.nodes().size()).toList();
  }

  private static int[][] arrays(List<List<Integer>> lists) {
    return lists.stream()
        .map(links -> links.stream().mapToInt(Integer::intValue).toArray())
        .toArray(int[][]::new);
  }

  int nodeCount() {
    return leaving.length;
  }

  /** The live links only. */
  int[] leaving(int node) {
    return leaving[node];
  }

  int[] arriving(int node) {
    return arriving[node];
  }

  int nearEnd(int link) {
    return topology.links().get(link).from();
  }

  int farEnd(int link) {
    return topology.links().get(link).to();
  }

  long metric(int link) {
    return metrics[link];
  }

  /** Whether a link takes traffic in this area that did not start at its near end. */
  boolean carriesTransit(long area, int link) {
    return areas.contains(area, link) && !routes.isOverloaded(link);
  }

  boolean isSegment(int node) {
    return topology.kindOf(node) == NodeKind.SEGMENT;
  }

  /** Whether a router announces in one area what it has learned in another. */
  boolean isBorder(int node) {
    return borderRouters.get(node);
  }

  /** With a live link in the backbone, a router takes no route from another area's summaries. */
  boolean isAttached(int node) {
    return attachedRouters.get(node);
  }
}
