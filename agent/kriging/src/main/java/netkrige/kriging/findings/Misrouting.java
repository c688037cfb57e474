package netkrige.kriging.findings;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * Where else the traffic that does not fit a link may be. Traffic that is missing may take the
 * link's detours. Traffic in excess may be flows that a lower metric would draw to it. Either may
 * also be a change in the link's own flows. So any row on one of those paths may be off by the
 * misfit, as far as those flows reach. A row that only some of the paths take may be the one whose
 * metric is wrong, and then its other flows have moved as well. So may a link that none of the
 * paths take, but that joins two routers on them. The arrays say by row how far it may be off.
 * Immutable.
 */
public record Misrouting(double[] belowBps, double[] aboveBps) {
  /** By flow: the largest misfit that it may be part of, and how much of that it may be. */
  private record Involved(double[] misfitBps, double[] partBps) {}

  public static Misrouting of(FlowFit routed, double[] seenMisfitBps) {
    int rowCount = seenMisfitBps.length;
    if (DoubleStream.of(seenMisfitBps).allMatch(bps -> bps == 0)) {
      return new Misrouting(new double[rowCount], new double[rowCount]);
    }
    Topology topology = routed.flows().topology();
    // A cable mostly has one metric for both directions, though only one may show the misfit.
    double[] misfitBps =
        Matrices.vector(
            rowCount,
            row ->
                seenMisfitBps[
                    seenMisfitBps[row] == 0 && topology.isLink(row)
                        ? topology.reverseOf(row)
                        : row]);
    RoutingState routes = routed.routes();
    int[] links = IntStream.range(0, topology.linkCount()).toArray();
    List<Long> lowered = new ArrayList<>(routes.metrics());
    IntStream.of(links).filter(link -> misfitBps[link] > 0).forEach(link -> lowered.set(link, 1L));
    RoutingMatrix present = routed.flows().routing();
    RoutingMatrix drawn = new RoutingMatrix(topology, routes.withMetrics(lowered));
    RoutingMatrix detoured =
        new RoutingMatrix(
            topology, routes.without(IntStream.of(links).filter(link -> misfitBps[link] < 0)));

    Involved flows = involved(List.of(present, drawn), routed.meanBps(), misfitBps);
    double[] largestBps = largestOnRows(List.of(present, drawn, detoured), flows.misfitBps());
    double[] presentBps = present.loads(flows.partBps());
    double[] drawnBps = drawn.loads(flows.partBps());
    double[] detouredBps = detoured.loads(flows.partBps());
    IntToDoubleFunction reachBps =
        row -> Math.max(presentBps[row], Math.max(drawnBps[row], detouredBps[row]));
    double[] atRouterBps = new double[topology.nodes().size()];
    for (int link : links) {
      double bps = Math.min(largestBps[link], reachBps.applyAsDouble(link));
      Topology.Link ends = topology.links().get(link);
      IntStream.of(ends.from(), ends.to())
          .forEach(node -> atRouterBps[node] = Math.max(atRouterBps[node], bps));
    }
    double[] aboveBps =
        Matrices.vector(
            rowCount,
            row ->
                doubtBps(
                    largestBps[row],
                    reachBps.applyAsDouble(row),
                    detouredBps[row] - presentBps[row]));
    for (int link : links) {
      if (largestBps[link] == 0) {
        Topology.Link ends = topology.links().get(link);
        aboveBps[link] =
            Tuning.WRONG_METRIC_DOUBT * Math.min(atRouterBps[ends.from()], atRouterBps[ends.to()]);
      }
    }
    return new Misrouting(
        Matrices.vector(
            rowCount,
            row ->
                doubtBps(
                    largestBps[row], reachBps.applyAsDouble(row), presentBps[row] - drawnBps[row])),
        aboveBps);
  }

  /** {@code tradedBps} is what the row would give to, or take from, the links that misfit. */
  private static double doubtBps(double misfitBps, double reachBps, double tradedBps) {
    return Math.max(
        Tuning.MISROUTED_DOUBT * Math.min(misfitBps, reachBps),
        Tuning.WRONG_METRIC_DOUBT * Math.min(misfitBps, Tuning.WRONG_METRIC_DOUBT * tradedBps));
  }

  private static Involved involved(
      List<RoutingMatrix> routings, double[] meanBps, double[] misfitBps) {
    int flowCount = routings.get(0).topology().flowCount();
    Involved flows = new Involved(new double[flowCount], new double[flowCount]);
    for (RoutingMatrix routing : routings) {
      double[] loadsBps = routing.loads(meanBps);
      for (int flow = 0; flow < flowCount; flow++) {
        for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
          int row = routing.row(entry);
          double bps = Math.abs(misfitBps[row]);
          if (bps > 0 && loadsBps[row] > 0) {
            flows.misfitBps[flow] = Math.max(flows.misfitBps[flow], bps);
            flows.partBps[flow] =
                Math.max(flows.partBps[flow], meanBps[flow] * Math.max(1, bps / loadsBps[row]));
          }
        }
      }
    }
    return flows;
  }

  /** For each row, the largest value of a flow that crosses it under any of the routings. */
  private static double[] largestOnRows(List<RoutingMatrix> routings, double[] byFlow) {
    double[] largest = new double[routings.get(0).topology().rowCount()];
    for (RoutingMatrix routing : routings) {
      for (int flow = 0; flow < byFlow.length; flow++) {
        for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
          largest[routing.row(entry)] = Math.max(largest[routing.row(entry)], byFlow[flow]);
        }
      }
    }
    return largest;
  }
}
