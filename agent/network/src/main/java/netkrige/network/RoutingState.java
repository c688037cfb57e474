package netkrige.network;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The state that decides how traffic is routed. All parts go by directed link, so it is the same
 * for a topology and for its linked part. Immutable.
 *
 * @param overloadedLinks those that leave a router with the overload bit, and so carry only traffic
 *     that starts there
 */
public record RoutingState(BitSet downLinks, List<Long> metrics, BitSet overloadedLinks) {
  /** IS-IS announces a link with this metric, but routes nothing over it (RFC 5305, section 3). */
  public static final long UNUSABLE_METRIC = 0xFF_FFFF;

  public RoutingState {
    downLinks = (BitSet) downLinks.clone();
    metrics = List.copyOf(metrics);
    overloadedLinks = (BitSet) overloadedLinks.clone();
  }

  /** Every link up, with the metrics and overload bits of the config. */
  public static RoutingState configured(Topology topology) {
    BitSet overloaded = new BitSet();
    IntStream.range(0, topology.linkCount())
        .filter(link -> topology.nodes().get(topology.nodeOf(link)).isOverloaded())
        .forEach(overloaded::set);
    return new RoutingState(
        new BitSet(), topology.links().stream().map(Topology.Link::metric).toList(), overloaded);
  }

  /** From what {@link #code} gave for each link. Zero stands for up, with the config's metric. */
  public static RoutingState decode(
      Topology topology, IntToDoubleFunction code, IntPredicate isOverloaded) {
    BitSet down = new BitSet();
    BitSet overloaded = new BitSet();
    List<Long> metrics = new ArrayList<>();
    for (Topology.Link link : topology.links()) {
      long signedMetric = (long) code.applyAsDouble(metrics.size());
      down.set(metrics.size(), signedMetric < 0);
      overloaded.set(metrics.size(), isOverloaded.test(metrics.size()));
      metrics.add(signedMetric == 0 ? link.metric() : Math.abs(signedMetric));
    }
    return new RoutingState(down, metrics, overloaded);
  }

  /** A link's state as one number to save: its metric, negative if it is down. */
  public double code(int link) {
    return (double) (isDown(link) ? -metrics.get(link) : metrics.get(link));
  }

  /** The same, with these links down as well. */
  public RoutingState without(IntStream links) {
    BitSet down = (BitSet) downLinks.clone();
    links.forEach(down::set);
    return new RoutingState(down, metrics, overloadedLinks);
  }

  public RoutingState withMetrics(List<Long> others) {
    return new RoutingState(downLinks, others, overloadedLinks);
  }

  public boolean isDown(int row) {
    return downLinks.get(row);
  }

  public boolean isOverloaded(int link) {
    return overloadedLinks.get(link);
  }

  public boolean differsAt(int link, RoutingState other) {
    return isDown(link) != other.isDown(link)
        || isOverloaded(link) != other.isOverloaded(link)
        || !metrics.get(link).equals(other.metrics.get(link));
  }
}
