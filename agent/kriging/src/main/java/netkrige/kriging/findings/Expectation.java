package netkrige.kriging.findings;

import java.util.List;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.Levels;
import netkrige.kriging.history.Sample;
import netkrige.kriging.routing.RoutingMatrix;

/**
 * What the routing predicts of the measured rows. A survey predicts them all. Without one, a level
 * may be anything that some flows can give. The arrays go by row. Immutable.
 *
 * @param bps the load of the flows between routers; zero on a link that no route uses
 * @param possibleShares see {@link Feasibility}; all NaN with a survey
 */
public record Expectation(
    double[] bps, boolean isSurveyed, double[] possibleShares, Levels levels) {
  public static Expectation of(FlowFit routed, List<Sample> samples) {
    RoutingMatrix routing = routed.flows().routing();
    double[] loadsBps = routing.loads(routed.meanBps());
    double[] flowCounts = routing.loads(Matrices.vector(routed.flows().pairCount(), flow -> 1));
    return new Expectation(
        Matrices.vector(
            loadsBps.length, row -> flowCounts[row] > 0 ? Math.max(1, loadsBps[row]) : 0),
        routed.isSurveyed(),
        routed.isSurveyed()
            ? Matrices.vector(loadsBps.length, row -> Double.NaN)
            : Feasibility.possibleShares(routed, samples),
        routed.levels());
  }
}
