package netkrige.kriging.routing;

import static netkrige.kriging.routing.AreaDistances.UNREACHABLE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import netkrige.network.AreaExit;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * The next hops that OSPF or IS-IS gives each router towards one destination (RFC 2328, section 16;
 * RFC 1195, section 3.10). Routes spread in three stages, and a router keeps those of the first
 * stage that reaches it, however short a later one would be:
 *
 * <ol>
 *   <li>inside the destination's own area;
 *   <li>through the backbone, from that area's border routers;
 *   <li>into the other areas, from theirs.
 * </ol>
 *
 * An overloaded router has routes, but passes none on. Upstreams take no part. After a failure only
 * the routers near a changed distance choose again. Immutable.
 */
public final class NextHops {
  private static final int LAST_STAGE = 2;
  private static final byte NO_STAGE = 3;

  /**
   * The way to a neighbouring router.
   *
   * @param segmentLink the link out of the segment that {@code link} leads to; -1 if there is none
   */
  public record Hop(int link, int segmentLink, int router) {}

  private final IgpGraph graph;
  private final int destination;

  /** By stage. */
  private final long[][] areas;

  /** By stage, by place among its areas, and by node. */
  private final long[][][] distances = new long[LAST_STAGE + 1][][];

  private final long[] cost;

  /** By node, the stage that gave it its route. */
  private final byte[] stageOf;

  private final List<List<Hop>> hops;

  /** With no route anywhere. */
  private NextHops(IgpGraph graph, int destination) {
    this.graph = graph;
    this.destination = destination;
    areas =
        new long[][] {
          graph.areas.homesOf(destination).stream().mapToLong(Long::longValue).toArray(),
          {AreaPlan.BACKBONE},
          graph.areas.outerAreas().stream().mapToLong(Long::longValue).toArray()
        };
    cost = AreaDistances.unreachable(graph.nodeCount());
    for (int stage = 0; stage <= LAST_STAGE; stage++) {
      distances[stage] = new long[areas[stage].length][];
      Arrays.fill(distances[stage], cost);
    }
    stageOf = new byte[cost.length];
    Arrays.fill(stageOf, NO_STAGE);
    hops = Collections.nCopies(cost.length, List.of());
  }

  /** {@code unsettled} has the nodes that must choose again, and gains those found to. */
  private NextHops(NextHops earlier, IgpGraph graph, int[] lostLinks, BitSet unsettled) {
    this.graph = graph;
    destination = earlier.destination;
    areas = earlier.areas;
    cost = earlier.cost.clone();
    stageOf = earlier.stageOf.clone();
    hops = new ArrayList<>(earlier.hops);
    cost[destination] = 0;
    stageOf[destination] = -1;
    for (int link : lostLinks) {
      unsettle(graph.nearEnd(link), unsettled);
    }
    for (int stage = 0; stage <= LAST_STAGE; stage++) {
      spread(stage, earlier, lostLinks, unsettled);
    }
  }

  public static NextHops towards(int destination, Topology topology, RoutingState routes) {
    return towards(destination, new IgpGraph(topology, routes));
  }

  static NextHops towards(int destination, IgpGraph graph) {
    BitSet all = new BitSet();
    all.set(0, graph.nodeCount());
    return new NextHops(new NextHops(graph, destination), graph, new int[0], all);
  }

  /**
   * In a graph that lacks some links, and differs in nothing else. {@code unsettled} gains the
   * nodes whose hops may have changed.
   */
  NextHops without(int[] lostLinks, IgpGraph rest, BitSet unsettled) {
    return new NextHops(this, rest, lostLinks, unsettled);
  }

  /** None for the destination, a segment, or a router that cannot reach it. */
  public List<Hop> from(int node) {
    return hops.get(node);
  }

  /** A router's hops reach across a segment. */
  private void unsettle(int node, BitSet unsettled) {
    unsettled.set(node);
    if (graph.isSegment(node)) {
      for (int link : graph.arriving(node)) {
        unsettled.set(graph.nearEnd(link));
      }
    }
  }

  private void spread(int stage, NextHops earlier, int[] lostLinks, BitSet unsettled) {
    distances[stage] = earlier.distances[stage].clone();
    if (areas[stage].length == 0) {
      return;
    }
    BitSet recast = new BitSet();
    for (int node = unsettled.nextSetBit(0); node >= 0; node = unsettled.nextSetBit(node + 1)) {
      if (announced(stage, node) != earlier.announced(stage, node)
          || isBarred(stage, node) != earlier.isBarred(stage, node)) {
        recast.set(node);
      }
    }
    for (int i = 0; i < areas[stage].length; i++) {
      AreaDistances search = new AreaDistances(graph, areas[stage][i], distances[stage][i]);
      for (int link : lostLinks) {
        search.forgetBeyond(link);
      }
      for (int node = recast.nextSetBit(0); node >= 0; node = recast.nextSetBit(node + 1)) {
        search.forget(node);
      }
      distances[stage][i] =
          search.search(node -> announced(stage, node), node -> isBarred(stage, node));
      BitSet revised = search.revised();
      for (int node = revised.nextSetBit(0); node >= 0; node = revised.nextSetBit(node + 1)) {
        for (int link : graph.arriving(node)) {
          unsettle(graph.nearEnd(link), unsettled);
        }
      }
    }
    for (int node = unsettled.nextSetBit(0); node >= 0; node = unsettled.nextSetBit(node + 1)) {
      if (stageOf[node] >= stage && !graph.isSegment(node)) {
        choose(stage, node);
      }
    }
  }

  /** The border routers that have a route from an earlier stage announce it. */
  private long announced(int stage, int node) {
    if (stageOf[node] >= stage || (node != destination && !graph.isBorder(node))) {
      return UNREACHABLE;
    }
    boolean isDefaultRoute = stage == LAST_STAGE && graph.topology.areaExit() == AreaExit.NEAREST;
    return isDefaultRoute ? 0 : cost[node];
  }

  private boolean isBarred(int stage, int node) {
    return stage == LAST_STAGE && stageOf[node] >= stage && graph.isAttached(node);
  }

  private void choose(int stage, int node) {
    List<Hop> found = new ArrayList<>(2);
    long least = UNREACHABLE;
    for (int i = 0; i < areas[stage].length && !isBarred(stage, node); i++) {
      long[] distance = distances[stage][i];
      for (int link : graph.leaving(node)) {
        long onward = distance[graph.farEnd(link)];
        if (onward == UNREACHABLE || !graph.areas.contains(areas[stage][i], link)) {
          continue;
        }
        if (graph.metric(link) + onward < least) {
          least = graph.metric(link) + onward;
          found.clear();
        }
        if (graph.metric(link) + onward == least) {
          addHops(found, link, areas[stage][i], distance);
        }
      }
    }
    cost[node] = least;
    stageOf[node] = least == UNREACHABLE ? NO_STAGE : (byte) stage;
    hops.set(node, found);
  }

  /** Each router on a segment is a next hop of its own, and so gets its own share. */
  private void addHops(List<Hop> found, int link, long area, long[] distance) {
    int next = graph.farEnd(link);
    if (!graph.isSegment(next)) {
      found.add(new Hop(link, -1, next));
      return;
    }
    for (int onward : graph.leaving(next)) {
      int router = graph.farEnd(onward);
      if (distance[router] == distance[next] && graph.areas.contains(area, onward)) {
        found.add(new Hop(link, onward, router));
      }
    }
  }
}
