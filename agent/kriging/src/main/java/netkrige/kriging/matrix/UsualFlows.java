package netkrige.kriging.matrix;

import java.util.Arrays;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.flows.LearnedFlows;
import netkrige.network.RowSubset;
import netkrige.network.Topology;

/**
 * Each flow's usual rate. A survey gives it. Without one, the model's means add up to the right
 * levels but are rough one by one. Larger flows change by more, so {@link Roughness} suggests other
 * rates. Those are mixed with gravity, which makes a flow the product of what its source sends and
 * its destination receives, and then brought back to the rows' levels.
 */
final class UsualFlows {
  private static final int ROUNDS = 2;
  private static final int STEPS_PER_ROUND = 5;

  /** From this many measured rows on, a step is slow and the changes say little of most flows. */
  private static final int LARGE_ROW_COUNT = 1_000;

  private static final int STEPS_IF_LARGE = 2;

  /** Roughness makes a flow at most this many times larger or smaller than gravity does. */
  private static final double MAX_LOG_RATIO = Math.log(1_000);

  private UsualFlows() {}

  /**
   * By flow, under the routes that they were learned for. Each local flow is above zero.
   *
   * @param errorShare by position among the rows, how closely the flows must give its level
   */
  static double[] learn(LearnedFlows learned, RowSubset rows, double[] errorShare) {
    Flows flows = learned.fit().flows();
    double[] levelBps = learned.fit().loadsBps();
    Arrays.setAll(levelBps, row -> Math.max(0, levelBps[row]));
    double[] bps = learned.fit().meanBps().clone();
    for (int row = 0; row < levelBps.length; row++) {
      double localBps = Math.max(bps[flows.local(row)], 1 + Tuning.LOCAL_SHARE * levelBps[row]);
      bps[flows.local(row)] = Tuning.MATRIX_LOCAL_SHARE * localBps;
    }
    if (learned.fit().isSurveyed()) {
      return withMissedPairs(flows, bps, SurveyMisfit.doubt(learned));
    }
    LoadChanges changes = LoadChanges.of(learned);
    boolean isLarge = changes.rows().size() >= LARGE_ROW_COUNT;
    double[] gravityBps = gravity(flows, bps);
    Roughness roughness = new Roughness(flows, changes, learned.intervalSeconds());
    for (int round = 0; round < (isLarge ? 1 : ROUNDS); round++) {
      double[] variance = roughness.learn(bps, isLarge ? STEPS_IF_LARGE : STEPS_PER_ROUND);
      double[] guessBps = mixed(flows.topology(), gravityBps, variance);
      bps =
          new LogProjection(flows, guessBps, LogPrior.USUAL, rows, errorShare)
              .onto(rows.select(levelBps), errorShare);
    }
    return bps;
  }

  /** As far as a survey is in doubt, no pair is far below what the topology suggests. */
  private static double[] withMissedPairs(Flows flows, double[] bps, double doubt) {
    double[] shape = FlowMoments.gravity(flows.routing()).meanBps();
    double scale =
        doubt
            * Tuning.MISSED_PAIR_SHARE
            * Arrays.stream(bps, 0, shape.length).sum()
            / (Double.MIN_NORMAL + Arrays.stream(shape).sum());
    return Matrices.vector(
        bps.length,
        flow -> flow < shape.length ? Math.max(bps[flow], scale * shape[flow]) : bps[flow]);
  }

  /** Local flows stay as they are. */
  private static double[] gravity(Flows flows, double[] bps) {
    Topology topology = flows.topology();
    double[] sentBps = new double[topology.nodes().size()];
    double[] receivedBps = new double[sentBps.length];
    for (int flow = 0; flow < flows.pairCount(); flow++) {
      sentBps[topology.sourceOf(flow)] += bps[flow];
      receivedBps[topology.destinationOf(flow)] += bps[flow];
    }
    double totalBps = 1 + Arrays.stream(sentBps).sum();
    double[] gravityBps = bps.clone();
    for (int flow = 0; flow < flows.pairCount(); flow++) {
      double product = sentBps[topology.sourceOf(flow)] * receivedBps[topology.destinationOf(flow)];
      gravityBps[flow] = flows.routing().isRouted(flow) ? product / totalBps : 0;
    }
    return gravityBps;
  }

  /** The pairs keep their total. */
  private static double[] mixed(Topology topology, double[] gravityBps, double[] variance) {
    int pairCount = topology.flowCount();
    double[] logRatio = new double[pairCount];
    double weightedSum = 0;
    double totalBps = Double.MIN_NORMAL;
    for (int flow = 0; flow < pairCount; flow++) {
      if (gravityBps[flow] > 0 && variance[flow] > 0) {
        logRatio[flow] =
            Math.log(variance[flow]) / (2 * Tuning.DEVIATION_POWER) - Math.log(gravityBps[flow]);
        weightedSum += gravityBps[flow] * logRatio[flow];
        totalBps += gravityBps[flow];
      }
    }
    for (int flow = 0; flow < pairCount; flow++) {
      double centred = logRatio[flow] == 0 ? 0 : logRatio[flow] - weightedSum / totalBps;
      logRatio[flow] = Math.max(-MAX_LOG_RATIO, Math.min(MAX_LOG_RATIO, centred));
    }
    double[] pairBps =
        Matrices.vector(
            pairCount,
            flow -> {
              int reverse = topology.flow(topology.destinationOf(flow), topology.sourceOf(flow));
              double both =
                  logRatio[flow]
                      + Tuning.ROUGHNESS_REVERSE_SHARE * (logRatio[reverse] - logRatio[flow]);
              return gravityBps[flow] * Math.exp(Tuning.ROUGHNESS_WEIGHT * both);
            });
    double scale = totalBps / (Double.MIN_NORMAL + Arrays.stream(pairBps).sum());
    return Matrices.vector(
        gravityBps.length, flow -> flow < pairCount ? scale * pairBps[flow] : gravityBps[flow]);
  }
}
