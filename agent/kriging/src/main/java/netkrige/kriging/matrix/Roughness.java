package netkrige.kriging.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.algebra.Medians;
import netkrige.kriging.flows.FlowCovariance;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;

/**
 * The variance of each flow's changes. The rows' rates fit many sets of flows, but a flow's changes
 * show on just the rows of its path, and so tell it from the others. For a flow with rows a, the
 * model's precision P and changes d, a step is
 *
 * <pre>
 *   z = a'P d / sqrt(a'P a)      w = v a'P a      v *= (n w r + v0 / v) / (n w + 1)
 * </pre>
 *
 * with n changes and a starting variance v0. The variance r of z is taken from the mean of {@code
 * sqrt |z|}, so that rare bursts do not pass for size. Not thread-safe.
 */
final class Roughness {
  /** One over the fourth power of the mean of {@code sqrt |z|}, for a standard normal z. */
  private static final double NORMAL_ROOT_FACTOR = 2.188;

  private static final double RIDGE = 1e-4;
  private static final int LEAST_CHANGES = 12;

  private final Flows flows;
  private final LoadChanges changes;
  private final RowSubset rows;
  private final double timingShare;
  private double[] variance = {};

  Roughness(Flows flows, LoadChanges changes, long intervalSeconds) {
    this.flows = flows;
    this.changes = changes;
    rows = changes.rows();
    timingShare = Tuning.TIMING_ERROR_SECONDS / intervalSeconds;
  }

  /**
   * Goes on from the last call, with a start that suits flows of these rates.
   *
   * @return by flow, and right up to a common factor
   */
  double[] learn(double[] meanBps, int steps) {
    double[] start = FlowMoments.usualVariance(meanBps);
    double[] startOfRows = rows.select(flows.loads(start));
    double scale =
        Medians.of(
            IntStream.range(0, rows.size())
                .mapToDouble(i -> Math.pow(changes.usualBps(i), 2) / startOfRows[i])
                .filter(ratio -> ratio > 0 && Double.isFinite(ratio)));
    if (Double.isNaN(scale) || changes.bps().size() < LEAST_CHANGES) {
      return start;
    }
    double[] loadsBps = flows.loads(meanBps);
    Arrays.setAll(start, flow -> scale * start[flow]);
    for (int row = 0; row < loadsBps.length; row++) {
      start[flows.local(row)] += Math.pow(timingShare * loadsBps[row], 2);
    }
    variance = variance.length == 0 ? start.clone() : variance;
    // What all flows do together says nothing of any one, so that factor is left wide.
    double routerSwing = Tuning.SURVEY_ROUTER_SWING * Math.sqrt(scale);
    FlowCovariance.Sharing sharing =
        new FlowCovariance.Sharing(Math.sqrt(scale), routerSwing, routerSwing);
    for (int step = 0; step < steps; step++) {
      DMatrixRMaj covariance = new FlowCovariance(flows, meanBps, variance, sharing).ofRows(rows);
      for (int i = 0; i < rows.size(); i++) {
        covariance.add(i, i, RIDGE * covariance.get(i, i) + 1);
      }
      step(Matrices.inverse(covariance), start);
    }
    return variance;
  }

  private void step(DMatrixRMaj precision, double[] start) {
    double[] modelled = flows.quadraticForms(precision, rows);
    double[] seen = seenVariances(precision);
    double sampleWeight = Math.min(changes.bps().size(), Tuning.ROUGHNESS_SAMPLES);
    // A miss that all pairs share moves their start as well, or it would change their proportions.
    double seenSum = Double.MIN_NORMAL;
    double modelledSum = Double.MIN_NORMAL;
    for (int flow = 0; flow < flows.pairCount(); flow++) {
      seenSum += variance[flow] * seen[flow];
      modelledSum += variance[flow] * Math.max(0, modelled[flow]);
    }
    for (int flow = 0; flow < variance.length; flow++) {
      double common = flow < flows.pairCount() ? Math.max(RIDGE, seenSum / modelledSum) : 1;
      double v = variance[flow];
      if (v > 0) {
        variance[flow] =
            (sampleWeight * v * v * seen[flow] + common * start[flow])
                / (sampleWeight * v * Math.max(0, modelled[flow]) + 1);
      }
      start[flow] *= common;
    }
  }

  /** By flow, the variance of {@code a'P d}. */
  private double[] seenVariances(DMatrixRMaj precision) {
    int count = changes.bps().size();
    double[] product = Matrices.timesTransposed(precision, changes.filled(precision)).data;
    double[][] pulls = new double[rows.size()][];
    Arrays.setAll(pulls, i -> Arrays.copyOfRange(product, i * count, (i + 1) * count));
    RoutingMatrix routing = flows.routing();
    double[] seen = new double[flows.count()];
    double[] sum = new double[count];
    for (int flow = 0; flow < flows.pairCount(); flow++) {
      Arrays.fill(sum, 0);
      for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
        if (rows.contains(routing.row(entry))) {
          Matrices.addTimes(sum, routing.share(entry), pulls[rows.positionOf(routing.row(entry))]);
        }
      }
      seen[flow] = robustVariance(sum);
    }
    for (int i = 0; i < rows.size(); i++) {
      seen[flows.local(rows.row(i))] = robustVariance(pulls[i]);
    }
    return seen;
  }

  private static double robustVariance(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += Math.sqrt(Math.abs(value));
    }
    return NORMAL_ROOT_FACTOR * Math.pow(sum / values.length, 4);
  }
}
