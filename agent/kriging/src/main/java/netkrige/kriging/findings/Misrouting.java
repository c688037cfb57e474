package netkrige.kriging.findings;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * Where else the traffic that does not fit a link may be. Traffic that is missing may take the
 * link's detours. Traffic in excess may come from the flows that a lower metric would draw to it.
 * Either may also be a change in the link's own flows. So any row on one of those paths may be off
 * by the misfit, as far as those flows reach.
 */
public final class Misrouting {
  private Misrouting() {}

  /** By row, how far its estimate may be off because of the misfits. */
  public static double[] doubtBps(FlowFit routed, double[] misfitBps) {
    Topology topology = routed.flows().topology();
    if (IntStream.range(0, misfitBps.length).allMatch(row -> misfitBps[row] == 0)) {
      return new double[misfitBps.length];
    }
    RoutingState routes = routed.routes();
    int linkCount = topology.linkCount();
    List<Long> lowered = new ArrayList<>(routes.metrics());
    IntStream.range(0, linkCount)
        .filter(link -> misfitBps[link] > 0)
        .forEach(link -> lowered.set(link, 1L));
    RoutingMatrix present = routed.flows().routing();
    RoutingMatrix drawn =
        new RoutingMatrix(topology, new RoutingState(routes.downLinks(), lowered));
    RoutingMatrix detoured =
        new RoutingMatrix(
            topology,
            routes.without(IntStream.range(0, linkCount).filter(link -> misfitBps[link] < 0)));

    // By flow: the largest misfit that it may be part of, and how much of that it may be.
    double[] mostBps = new double[topology.flowCount()];
    double[] partBps = new double[topology.flowCount()];
    for (RoutingMatrix routing : List.of(present, drawn)) {
      double[] loadsBps = routing.loads(routed.meanBps());
      for (int flow = 0; flow < mostBps.length; flow++) {
        for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
          int row = routing.row(entry);
          double misfit = Math.abs(misfitBps[row]);
          if (misfit > 0 && loadsBps[row] > 0) {
            mostBps[flow] = Math.max(mostBps[flow], misfit);
            partBps[flow] =
                Math.max(
                    partBps[flow], routed.meanBps()[flow] * Math.max(1, misfit / loadsBps[row]));
          }
        }
      }
    }
    double[] doubtBps = new double[misfitBps.length];
    for (RoutingMatrix routing : List.of(present, drawn, detoured)) {
      double[] reachBps = routing.loads(partBps);
      for (int flow = 0; flow < mostBps.length; flow++) {
        for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
          int row = routing.row(entry);
          doubtBps[row] = Math.max(doubtBps[row], Math.min(mostBps[flow], reachBps[row]));
        }
      }
    }
    return doubtBps;
  }
}
