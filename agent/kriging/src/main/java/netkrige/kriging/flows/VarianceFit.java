package netkrige.kriging.flows;

import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.Moments;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Moves the flows' variances towards the most probable, by the step
 *
 * <pre>
 *   v *= sqrt((n a'PCPa + k v0 / v^2) / (n a'Pa + k / v))
 * </pre>
 *
 * for a flow with rows a, where P is the model's precision, C the sample's second moment, v0 the
 * starting variance, and n and k the weights of sample and start.
 */
final class VarianceFit {
  private static final double ASSUMED_FLOWS = 1;

  /** From this many measured rows on, a fit leaves most of its steps to the fits that follow. */
  private static final int LARGE_ROW_COUNT = 600;

  private VarianceFit() {}

  static FlowFit learn(FlowFit start, Moments moments, @Nullable FlowFit previous) {
    RowSubset rows = moments.rows();
    double sampleWeight = Math.min(moments.sampleSize() - 1, Tuning.MAX_SAMPLE_WEIGHT);
    if (rows.size() == 0 || sampleWeight <= 0) {
      return start;
    }
    // How far a survey is off shows in the mean, so that counts as variance too.
    DMatrixRMaj second = moments.covariance().copy();
    double[] loadsBps = start.loadsBps();
    double[] bias =
        Matrices.vector(
            rows.size(),
            i -> start.isSurveyed() ? moments.meanBps()[i] - loadsBps[rows.row(i)] : 0);
    DMatrixRMaj column = DMatrixRMaj.wrap(rows.size(), 1, bias);
    Matrices.addSymmetric(second, column, column);

    double[] startVariance = start.variance();
    // Bounds on the last fit's variances let go of what no longer holds, such as a silent start.
    double[] variance = startVariance.clone();
    for (int flow = 0; previous != null && flow < variance.length; flow++) {
      double floored = Math.max(previous.variance()[flow], 0.05 * startVariance[flow]);
      variance[flow] = Math.min(floored, 1e6 * startVariance[flow]);
    }
    for (int step = 0; step < (rows.size() < LARGE_ROW_COUNT ? 5 : 1); step++) {
      DMatrixRMaj precision = Matrices.inverse(start.withVariance(variance).covarianceOf(rows));
      DMatrixRMaj sandwich =
          Matrices.addSymmetric(
              precision.createLike(), Matrices.timesTransposed(precision, second), precision);
      double[] modelled = start.flows().quadraticForms(precision, rows);
      double[] observed = start.flows().quadraticForms(sandwich, rows);
      double startScale = startScale(variance, startVariance, modelled, start.flows().pairCount());
      for (int flow = 0; flow < variance.length; flow++) {
        double v = variance[flow];
        if (v > 0) {
          variance[flow] *=
              Math.sqrt(
                  (sampleWeight * Math.max(0, observed[flow]) * v
                          + Tuning.START_VARIANCE_WEIGHT * startScale * startVariance[flow] / v)
                      / (sampleWeight * Math.max(0, modelled[flow]) * v
                          + Tuning.START_VARIANCE_WEIGHT));
        }
      }
    }
    return start.withVariance(variance);
  }

  /**
   * How much calmer than the power law the flows are that the readings say most about. The others
   * are taken to be as calm, since bands would otherwise stay too wide on a quiet network.
   */
  private static double startScale(
      double[] variance, double[] startVariance, double[] modelled, int pairCount) {
    double learned = ASSUMED_FLOWS;
    double assumed = ASSUMED_FLOWS;
    for (int flow = 0; flow < pairCount; flow++) {
      double information = Math.max(0, modelled[flow]) * variance[flow];
      learned += startVariance[flow] > 0 ? information * variance[flow] / startVariance[flow] : 0;
      assumed += information;
    }
    return Math.min(1, learned / assumed);
  }
}
