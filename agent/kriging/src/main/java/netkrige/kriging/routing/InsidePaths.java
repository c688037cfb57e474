package netkrige.kriging.routing;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The links that each router's traffic takes through the IGP to one destination, with equal shares
 * at each hop. A path that a failure leaves alone stays the same object. Immutable.
 */
final class InsidePaths {
  private final NextHops hops;
  private final @Nullable Spread[] spreads;

  InsidePaths(int destination, IgpGraph graph, Spread.ShareSum sum) {
    hops = NextHops.towards(destination, graph);
    spreads = new Spread[graph.nodeCount()];
    spreads[destination] = Spread.NONE;
    for (int source = 0; source < spreads.length; source++) {
      follow(source, sum);
    }
  }

  /** In a graph that lacks some links of the earlier one. */
  InsidePaths(InsidePaths earlier, int[] lostLinks, IgpGraph rest, Spread.ShareSum sum) {
    BitSet unsettled = new BitSet();
    hops = earlier.hops.without(lostLinks, rest, unsettled);
    spreads = earlier.spreads.clone();
    BitSet moved = new BitSet();
    for (int node = unsettled.nextSetBit(0); node >= 0; node = unsettled.nextSetBit(node + 1)) {
      if (!hops.from(node).equals(earlier.hops.from(node))) {
        forget(node, rest, moved);
      }
    }
    for (int node = moved.nextSetBit(0); node >= 0; node = moved.nextSetBit(node + 1)) {
      follow(node, sum);
    }
  }

  /** Gives up a node's path, and those that lead through it. */
  private void forget(int node, IgpGraph graph, BitSet moved) {
    if (!moved.get(node)) {
      moved.set(node);
      spreads[node] = null;
      forgetBefore(node, node, graph, moved);
    }
  }

  /** The same for the neighbours of a router, or of a segment at it, that send to that router. */
  private void forgetBefore(int node, int router, IgpGraph graph, BitSet moved) {
    for (int link : graph.arriving(node)) {
      int previous = graph.nearEnd(link);
      if (node == router && graph.isSegment(previous)) {
        forgetBefore(previous, router, graph, moved);
      }
      for (NextHops.Hop hop : hops.from(previous)) {
        if (hop.router() == router) {
          forget(previous, graph, moved);
        }
      }
    }
  }

  private void follow(int node, Spread.ShareSum sum) {
    List<NextHops.Hop> own = hops.from(node);
    if (spreads[node] != null || own.isEmpty()) {
      return;
    }
    for (NextHops.Hop hop : own) {
      follow(hop.router(), sum);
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

  /** Null if the source cannot reach the destination. */
  @Nullable Spread from(int source) {
    return spreads[source];
  }

  /** A copy, by source. */
  @Nullable Spread[] bySource() {
    return spreads.clone();
  }
}
