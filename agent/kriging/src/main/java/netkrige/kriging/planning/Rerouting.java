package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * The loads of any flows under other routes. A dead link's local flow takes the detour between the
 * link's ends. Where they have none, as at a transit router or a segment, it fares as the other
 * traffic on that link does. Immutable.
 */
final class Rerouting {
  /** What becomes of each bit/s of a dead link's local flow. */
  private record LocalFate(int flow, double[] changeByRow, double strandedShare) {}

  private final Flows before;
  private final Flows after;
  private final RoutingState routes;
  private final List<LocalFate> fates = new ArrayList<>();

  /** The favourite is the upstream that takes over from those that have failed; -1 for all. */
  Rerouting(FlowFit fit, RoutingState routes, int favouriteUpstream) {
    this.routes = routes;
    before = fit.flows();
    Topology topology = before.topology();
    after = new Flows(new RoutingMatrix(topology, routes, favouriteUpstream));
    for (int link : routes.downLinks().stream().toArray()) {
      Topology.Link ends = topology.links().get(link);
      if (!fit.routes().isDown(link)
          && !after.routing().isRouted(topology.flow(ends.from(), ends.to()))) {
        addFate(link, fit.meanBps());
      }
    }
  }

  private void addFate(int link, double[] meanBps) {
    double[] isLink = Matrices.vector(before.topology().rowCount(), row -> row == link ? 1 : 0);
    double[] shares = before.routing().sumsAlongFlows(isLink);
    double[] crossingBps =
        Matrices.vector(shares.length, flow -> shares[flow] > 0 ? Math.max(0, meanBps[flow]) : 0);
    double[] was = before.routing().loads(crossingBps);
    if (was[link] > 0) {
      double[] will = after.routing().loads(crossingBps);
      fates.add(
          new LocalFate(
              before.local(link),
              Matrices.vector(was.length, row -> (will[row] - was[row]) / was[link]),
              strandedPairsBps(crossingBps) / was[link]));
    }
  }

  RoutingState routes() {
    return routes;
  }

  double[] loads(double[] flows) {
    double[] loads = after.loads(after.movedOff(routes.downLinks(), flows));
    for (LocalFate fate : fates) {
      Arrays.setAll(loads, row -> loads[row] + flows[fate.flow()] * fate.changeByRow()[row]);
    }
    return loads;
  }

  /** The traffic that had a path and has none now. */
  double strandedBps(double[] flows) {
    double localBps =
        fates.stream().mapToDouble(fate -> flows[fate.flow()] * fate.strandedShare()).sum();
    return Math.max(0, strandedPairsBps(flows) + localBps);
  }

  /** How many pairs of routers have lost their path, however little they send. */
  long strandedPairCount() {
    return strandedPairs().count();
  }

  private double strandedPairsBps(double[] flows) {
    return strandedPairs().mapToDouble(flow -> flows[flow]).sum();
  }

  private IntStream strandedPairs() {
    return IntStream.range(0, before.pairCount())
        .filter(flow -> before.routing().isRouted(flow) && !after.routing().isRouted(flow));
  }

  /** Whether the traffic of a failed upstream goes to others. */
  boolean hasTakeover() {
    return after.routing().hasTakeover();
  }
}
