package netkrige.kriging.routing;

import java.util.BitSet;
import java.util.List;

/** The state that decides how traffic is routed. Both parts go by directed link. Immutable. */
public record Routes(BitSet downLinks, List<Long> metrics) {
  public Routes {
    downLinks = (BitSet) downLinks.clone();
    metrics = List.copyOf(metrics);
  }

  /** Every link up, with the metrics of the config. */
  public static Routes configured(Topology topology) {
    return new Routes(new BitSet(), topology.links().stream().map(Topology.Link::metric).toList());
  }

  public RoutingMatrix matrix(Topology topology) {
    return new RoutingMatrix(topology.withMetrics(metrics), downLinks);
  }

  public boolean isDown(int row) {
    return downLinks.get(row);
  }

  public boolean differsAt(int link, Routes other) {
    return isDown(link) != other.isDown(link) || !metrics.get(link).equals(other.metrics.get(link));
  }
}
