package netkrige.network;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The state that decides how traffic is routed. Both parts go by directed link. Immutable. */
public record RoutingState(BitSet downLinks, List<Long> metrics) {
  public RoutingState {
    downLinks = (BitSet) downLinks.clone();
    metrics = List.copyOf(metrics);
  }

  /** Every link up, with the metrics of the config. */
  public static RoutingState configured(Topology topology) {
    return new RoutingState(
        new BitSet(), topology.links().stream().map(Topology.Link::metric).toList());
  }

  /** From what {@link #code} gave for each link. Zero stands for up, with the config's metric. */
  public static RoutingState decode(Topology topology, IntToDoubleFunction code) {
    BitSet down = new BitSet();
    List<Long> metrics = new ArrayList<>();
    for (Topology.Link link : topology.links()) {
      long signedMetric = (long) code.applyAsDouble(metrics.size());
      down.set(metrics.size(), signedMetric < 0);
      metrics.add(signedMetric == 0 ? link.metric() : Math.abs(signedMetric));
    }
    return new RoutingState(down, metrics);
  }

  /** A link's state as one number to save: its metric, negative if it is down. */
  public double code(int link) {
    return (double) (isDown(link) ? -metrics.get(link) : metrics.get(link));
  }

  /** The same, with these links down as well. */
  public RoutingState without(IntStream links) {
    BitSet down = (BitSet) downLinks.clone();
    links.forEach(down::set);
    return new RoutingState(down, metrics);
  }

  public boolean isDown(int row) {
    return downLinks.get(row);
  }

  public boolean differsAt(int link, RoutingState other) {
    return isDown(link) != other.isDown(link) || !metrics.get(link).equals(other.metrics.get(link));
  }
}
