package netkrige.kriging.routing;

import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/**
 * Each node's distance, inside one area, to the routers that announce a route there. It is
 * Dijkstra's search backwards, and starts from earlier distances: only the nodes whose shortest
 * paths ran through a change are searched again. Not thread-safe.
 */
final class AreaDistances {
  static final long UNREACHABLE = Long.MAX_VALUE;

  private record Reached(int node, long distance) implements Comparable<Reached> {
    @Override
    public int compareTo(Reached other) {
      return Long.compare(distance, other.distance);
    }
  }

  private final IgpGraph graph;
  private final long area;
  private final long[] earlier;
  private final BitSet revised = new BitSet();

  AreaDistances(IgpGraph graph, long area, long[] earlier) {
    this.graph = graph;
    this.area = area;
    this.earlier = earlier;
  }

  static long[] unreachable(int nodeCount) {
    long[] distance = new long[nodeCount];
    Arrays.fill(distance, UNREACHABLE);
    return distance;
  }

  /** Gives up the distance of a link's near end, if it rested on that link. */
  void forgetBeyond(int link) {
    long onward = earlier[graph.farEnd(link)];
    if (onward != UNREACHABLE && earlier[graph.nearEnd(link)] == onward + graph.metric(link)) {
      forget(graph.nearEnd(link));
    }
  }

  /** Gives up a node's distance, and all that rested on it. */
  void forget(int node) {
    if (!revised.get(node)) {
      revised.set(node);
      for (int link : graph.arriving(node)) {
        forgetBeyond(link);
      }
    }
  }

  /**
   * The distances by node; the earlier array itself if nothing was given up.
   *
   * @param announced the distance that a node starts with
   * @param isBarred whether a node takes no route from this area
   */
  long[] search(IntToLongFunction announced, IntPredicate isBarred) {
    if (revised.isEmpty()) {
      return earlier;
    }
    long[] distance = earlier.clone();
    PriorityQueue<Reached> queue = new PriorityQueue<>();
    for (int node = revised.nextSetBit(0); node >= 0; node = revised.nextSetBit(node + 1)) {
      distance[node] =
          Math.min(announced.applyAsLong(node), isBarred.test(node) ? UNREACHABLE : viaKept(node));
      if (distance[node] != UNREACHABLE) {
        queue.add(new Reached(node, distance[node]));
      }
    }
    while (!queue.isEmpty()) {
      Reached nearest = queue.remove();
      if (nearest.distance() > distance[nearest.node()]) {
        continue;
      }
      for (int link : graph.arriving(nearest.node())) {
        int previous = graph.nearEnd(link);
        long through = nearest.distance() + graph.metric(link);
        if (through < distance[previous]
            && graph.carriesTransit(area, link)
            && !isBarred.test(previous)) {
          distance[previous] = through;
          revised.set(previous);
          queue.add(new Reached(previous, through));
        }
      }
    }
    return distance;
  }

  /** The least distance by way of a neighbour that has kept its own. */
  private long viaKept(int node) {
    long least = UNREACHABLE;
    for (int link : graph.leaving(node)) {
      int next = graph.farEnd(link);
      if (!revised.get(next) && earlier[next] != UNREACHABLE && graph.carriesTransit(area, link)) {
        least = Math.min(least, earlier[next] + graph.metric(link));
      }
    }
    return least;
  }

  /** The nodes whose distance may differ from the earlier one. */
  BitSet revised() {
    return revised;
  }
}
