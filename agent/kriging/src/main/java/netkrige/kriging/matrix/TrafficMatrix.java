package netkrige.kriging.matrix;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Forecast;
import netkrige.network.Topology;

/**
 * The estimated flows between routers in one slot. Immutable.
 *
 * @param pairs by flow
 */
public record TrafficMatrix(Instant time, RoutingMatrix routing, RateBands pairs) {
  /**
   * One pair's flow.
   *
   * @param linkShare how much of it crosses the link that was asked for; else 1
   */
  public record PairFlow(String source, String destination, Forecast rate, double linkShare) {
    public double linkBps() {
      return linkShare * rate.bps();
    }
  }

  /** The pairs that have an estimate, in the order of the routers. */
  public List<PairFlow> flows() {
    return known().mapToObj(flow -> describe(flow, 1)).toList();
  }

  /** The same, largest first. */
  public List<PairFlow> largest() {
    return largest(Matrices.vector(pairs.bps().length, flow -> 1));
  }

  /** The pairs that cross a link, with those that put most on it first. */
  public List<PairFlow> largestOn(int link) {
    double[] isLink = Matrices.vector(routing.topology().rowCount(), row -> row == link ? 1 : 0);
    return largest(routing.sumsAlongFlows(isLink));
  }

  private List<PairFlow> largest(double[] shares) {
    return known()
        .filter(flow -> shares[flow] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(flow -> -shares[flow] * pairs.bps()[flow]))
        .map(flow -> describe(flow, shares[flow]))
        .toList();
  }

  private IntStream known() {
    Topology topology = routing.topology();
    int count = topology.nodes().size();
    return IntStream.range(0, count * count)
        .map(i -> topology.flow(i / count, i % count))
        .filter(pairs::isKnown);
  }

  private PairFlow describe(int flow, double linkShare) {
    Topology topology = routing.topology();
    return new PairFlow(
        topology.nodes().get(topology.sourceOf(flow)).name(),
        topology.nodes().get(topology.destinationOf(flow)).name(),
        pairs.at(flow),
        linkShare);
  }
}
