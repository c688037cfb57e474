package netkrige.kriging.routing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import netkrige.network.AreaExit;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * The next hops that OSPF or IS-IS gives each router (RFC 2328, section 16; RFC 1195, section
 * 3.10). Routes to a destination spread in three stages, and a router keeps those of the first
 * stage that reaches it, however short a later one would be:
 *
 * <ol>
 *   <li>inside the destination's own area;
 *   <li>through the backbone, from that area's border routers;
 *   <li>into the other areas, from theirs.
 * </ol>
 *
 * An overloaded router has routes, but passes none on. Upstreams take no part. Immutable.
 */
public final class NextHops {
  private static final long UNREACHABLE = Long.MAX_VALUE;

  /**
   * The way to a neighbouring router.
   *
   * @param segmentLink the link out of the segment that {@code link} leads to; -1 if there is none
   */
  public record Hop(int link, int segmentLink, int router) {}

  private record Reached(int node, long distance) {}

  private final Topology topology;
  private final AreaPlan areas;
  private final long[] metrics;
  private final List<List<Integer>> leaving = new ArrayList<>();
  private final List<List<Integer>> arriving = new ArrayList<>();
  private final BitSet ownTrafficLinks = new BitSet();
  private final BitSet borderRouters = new BitSet();

  /** Those with a live link in the backbone, which take no route from another area's summaries. */
  private final BitSet attachedRouters = new BitSet();

  public NextHops(Topology topology, RoutingState routes) {
    this.topology = topology;
    areas = new AreaPlan(topology);
    metrics = new long[topology.linkCount()];
    for (int node = 0; node < topology.nodes().size(); node++) {
      leaving.add(new ArrayList<>());
      arriving.add(new ArrayList<>());
      borderRouters.set(node, areas.passesRoutesOn(node));
    }
    for (int link = 0; link < metrics.length; link++) {
      if (topology.isExternal(link)) {
        continue;
      }
      int from = topology.nodeOf(link);
      boolean isFromSegment = isSegment(from);
      metrics[link] = isFromSegment ? 0 : routes.metrics().get(link);
      if (routes.isOverloaded(link)) {
        ownTrafficLinks.set(link);
        borderRouters.clear(from);
      }
      if (!routes.isDown(link) && metrics[link] != RoutingState.UNUSABLE_METRIC) {
        leaving.get(from).add(link);
        arriving.get(farEnd(link)).add(link);
        if (!isFromSegment && areas.contains(AreaPlan.BACKBONE, link)) {
          attachedRouters.set(from);
        }
      }
    }
  }

  /** By node; none for the destination, a segment, or a router that cannot reach it. */
  public List<List<Hop>> towards(int destination) {
    Search search = new Search(destination);
    search.spread(areas.homesOf(destination), false);
    search.spread(Set.of(AreaPlan.BACKBONE), false);
    search.spread(areas.outerAreas(), true);
    return search.hops;
  }

  private int farEnd(int link) {
    return topology.links().get(link).to();
  }

  private boolean isSegment(int node) {
    return topology.kindOf(node) == NodeKind.SEGMENT;
  }

  /** The routes to one destination, as far as they have spread. */
  private final class Search {
    final List<List<Hop>> hops = new ArrayList<>();
    private final int destination;
    private final long[] cost = unreachable();

    Search(int destination) {
      this.destination = destination;
      leaving.forEach(unused -> hops.add(List.of()));
      cost[destination] = 0;
    }

    private long[] unreachable() {
      long[] distance = new long[leaving.size()];
      Arrays.fill(distance, UNREACHABLE);
      return distance;
    }

    /** One stage. The routers that have a route from an earlier one announce it. */
    void spread(Set<Long> stageAreas, boolean isBeyondBackbone) {
      long[] earlier = cost.clone();
      BitSet barred = new BitSet();
      if (isBeyondBackbone) {
        attachedRouters.stream().filter(node -> earlier[node] == UNREACHABLE).forEach(barred::set);
      }
      boolean isDefaultRoute = isBeyondBackbone && topology.areaExit() == AreaExit.NEAREST;
      for (long area : stageAreas) {
        long[] distance = unreachable();
        borderRouters.stream()
            .filter(node -> earlier[node] != UNREACHABLE)
            .forEach(node -> distance[node] = isDefaultRoute ? 0 : earlier[node]);
        distance[destination] = 0;
        shorten(area, distance, barred);
        for (int node = 0; node < distance.length; node++) {
          if (earlier[node] == UNREACHABLE && !barred.get(node) && !isSegment(node)) {
            choose(node, area, distance);
          }
        }
      }
    }

    /** Dijkstra's search backwards, over the links that carry others' traffic. */
    private void shorten(long area, long[] distance, BitSet barred) {
      PriorityQueue<Reached> queue =
          new PriorityQueue<>(Comparator.comparingLong(Reached::distance));
      for (int node = 0; node < distance.length; node++) {
        if (distance[node] != UNREACHABLE) {
          queue.add(new Reached(node, distance[node]));
        }
      }
      while (!queue.isEmpty()) {
        Reached nearest = queue.remove();
        if (nearest.distance() > distance[nearest.node()]) {
          continue;
        }
        for (int link : arriving.get(nearest.node())) {
          int previous = topology.nodeOf(link);
          long through = nearest.distance() + metrics[link];
          if (through < distance[previous]
              && areas.contains(area, link)
              && !ownTrafficLinks.get(link)
              && !barred.get(previous)) {
            distance[previous] = through;
            queue.add(new Reached(previous, through));
          }
        }
      }
    }

    private void choose(int node, long area, long[] distance) {
      for (int link : leaving.get(node)) {
        int next = farEnd(link);
        if (distance[next] == UNREACHABLE || !areas.contains(area, link)) {
          continue;
        }
        long through = metrics[link] + distance[next];
        if (through < cost[node]) {
          cost[node] = through;
          hops.set(node, new ArrayList<>());
        }
        if (through == cost[node]) {
          addHops(hops.get(node), link, area, distance);
        }
      }
    }

    /** Each router on a segment is a next hop of its own, and so gets its own share. */
    private void addHops(List<Hop> found, int link, long area, long[] distance) {
      int next = farEnd(link);
      if (!isSegment(next)) {
        found.add(new Hop(link, -1, next));
        return;
      }
      for (int onward : leaving.get(next)) {
        if (distance[farEnd(onward)] == distance[next] && areas.contains(area, onward)) {
          found.add(new Hop(link, onward, farEnd(onward)));
        }
      }
    }
  }
}
