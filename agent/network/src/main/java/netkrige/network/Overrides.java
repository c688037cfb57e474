package netkrige.network;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Where the network differs from the config in one slot, by directed link. Immutable.
 *
 * @param overloadBits of the router that a link leaves
 * @param capacitiesBps of bundles that have lost members
 */
public record Overrides(
    Map<Integer, Long> metrics,
    Map<Integer, Boolean> overloadBits,
    Map<Integer, Double> capacitiesBps) {
  public static final Overrides NONE = new Overrides(Map.of(), Map.of(), Map.of());

  public Overrides {
    metrics = Map.copyOf(metrics);
    overloadBits = Map.copyOf(overloadBits);
    capacitiesBps = Map.copyOf(capacitiesBps);
  }

  /** The same capacities, with the metrics and bits in which some routes differ from the config. */
  public Overrides withRoutes(RoutingState routes, RoutingState configured) {
    Map<Integer, Long> otherMetrics = new HashMap<>();
    Map<Integer, Boolean> otherBits = new HashMap<>();
    for (int link = 0; link < routes.metrics().size(); link++) {
      if (!routes.metrics().get(link).equals(configured.metrics().get(link))) {
        otherMetrics.put(link, routes.metrics().get(link));
      }
      if (routes.isOverloaded(link) != configured.isOverloaded(link)) {
        otherBits.put(link, routes.isOverloaded(link));
      }
    }
    return new Overrides(otherMetrics, otherBits, capacitiesBps);
  }

  public boolean changesRoutes() {
    return !metrics.isEmpty() || !overloadBits.isEmpty();
  }

  public RoutingState applyTo(RoutingState routes) {
    if (!changesRoutes()) {
      return routes;
    }
    List<Long> changed = new ArrayList<>(routes.metrics());
    metrics.forEach(changed::set);
    BitSet overloaded = (BitSet) routes.overloadedLinks().clone();
    overloadBits.forEach(overloaded::set);
    return new RoutingState(routes.downLinks(), changed, overloaded);
  }

  /** Infinite for an edge total. */
  public double capacityBps(Topology topology, int row) {
    return capacitiesBps.getOrDefault(row, topology.capacityBps(row));
  }

  public SortedSet<Integer> links() {
    SortedSet<Integer> links = new TreeSet<>(metrics.keySet());
    links.addAll(overloadBits.keySet());
    links.addAll(capacitiesBps.keySet());
    return links;
  }
}
