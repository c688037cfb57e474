package netkrige.kriging.flows;

import java.util.Arrays;
import java.util.BitSet;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.Topology;

/**
 * A survey's means at the scale of the readings. Immutable.
 *
 * @param flowBps by flow, local ones included
 * @param scale what the survey was multiplied by
 * @param unsurveyedBps by row, what the routers that the survey leaves out may send over it
 */
record ScaledSurvey(double[] flowBps, double scale, double[] unsurveyedBps) {
  /**
   * A pair that the survey missed is small, not impossible: this share of what capacities suggest.
   */
  private static final double MISSED_SHARE = 1e-3;

  /** {@code measuredBps} has each row's mean, or NaN. */
  static ScaledSurvey of(FlowMoments survey, Flows flows, BitSet downLinks, double[] measuredBps) {
    Topology topology = flows.topology();
    double[] surveyed = Arrays.copyOf(survey.meanBps(), flows.count());
    double[] surveyedLoads = flows.loads(surveyed);
    double[] suggested = new CapacityPrior(flows, downLinks, surveyedLoads).flowBps();
    double[] suggestedLoads = flows.loads(suggested);
    // A router that exports no flow records sends what enters it, to where the capacities suggest.
    double[] unsurveyed = new double[surveyed.length];
    for (int flow = 0; flow < flows.pairCount(); flow++) {
      int ingress = topology.ingressRow(topology.sourceOf(flow));
      if (surveyedLoads[ingress] == 0 && measuredBps[ingress] > 0 && suggested[flow] > 0) {
        unsurveyed[flow] = measuredBps[ingress] * suggested[flow] / suggestedLoads[ingress];
      }
    }
    Arrays.setAll(surveyed, flow -> surveyed[flow] + MISSED_SHARE * suggested[flow]);
    double[] known = flows.movedOff(downLinks, surveyed);
    double[] unsurveyedLoads = flows.loads(unsurveyed);
    double scale =
        LevelTest.growth(
            Matrices.vector(measuredBps.length, row -> measuredBps[row] - unsurveyedLoads[row]),
            flows.loads(known));
    double[] possible =
        Matrices.vector(
            flows.pairCount(),
            flow ->
                unsurveyed[flow] > 0
                        || surveyedLoads[topology.ingressRow(topology.sourceOf(flow))] > 0
                    ? unsurveyed[flow]
                    : scale * suggested[flow]);
    return new ScaledSurvey(
        Matrices.vector(known.length, flow -> scale * known[flow] + unsurveyed[flow]),
        scale,
        flows.routing().loads(possible));
  }
}
