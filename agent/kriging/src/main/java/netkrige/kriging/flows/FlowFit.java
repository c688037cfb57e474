package netkrige.kriging.flows;

import java.util.stream.DoubleStream;
import netkrige.kriging.Evidence;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.routing.Routes;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The flows as learned under one routing.
 *
 * @param meanBps by flow; a local flow's mean may be negative, where it corrects a level
 * @param variance each flow's own variance
 * @param evidence by row; null where there is nothing to go on
 * @param levelErrorBps by row, the mean error of a level that rests on the topology alone
 * @param levelDoubt that error in units of its scale; NaN if no link needs it
 */
public record FlowFit(
    Routes routes,
    Flows flows,
    boolean isSurveyed,
    double[] meanBps,
    double[] variance,
    @Nullable Evidence[] evidence,
    double[] levelErrorBps,
    double levelDoubt) {
  private static final FlowCovariance.Sharing SURVEY_SHARING =
      new FlowCovariance.Sharing(0.2, 0.07, 0.07);

  /** Guessed flows are wrong one by one, so more of their movement is put down to routers. */
  private static final FlowCovariance.Sharing GUESS_SHARING =
      new FlowCovariance.Sharing(0.3, 0.14, 0.14);

  /** The same flows under other routes. */
  public FlowFit under(Routes other) {
    if (other.equals(routes)) {
      return this;
    }
    Flows rerouted = new Flows(other.matrix(flows.topology()));
    return new FlowFit(
        other,
        rerouted,
        isSurveyed,
        rerouted.movedOff(other.downLinks(), meanBps),
        rerouted.movedOff(other.downLinks(), variance),
        evidence,
        levelErrorBps,
        levelDoubt);
  }

  FlowFit withVariance(double[] other) {
    return new FlowFit(
        routes, flows, isSurveyed, meanBps, other, evidence, levelErrorBps, levelDoubt);
  }

  /** With the doubt in each flow's mean counted as variance, for questions about single flows. */
  public FlowFit withDoubtfulMeans() {
    double share = isSurveyed ? 0.2 : 1;
    return withVariance(
        Matrices.vector(
            variance.length, flow -> variance[flow] + Math.pow(share * meanBps[flow], 2)));
  }

  public double[] loadsBps() {
    return flows.loads(meanBps);
  }

  public FlowCovariance covariance() {
    return new FlowCovariance(
        flows, meanBps, variance, isSurveyed ? SURVEY_SHARING : GUESS_SHARING);
  }

  /** The covariance of the chosen rows, which must ascend. A small floor makes it invertible. */
  public DMatrixRMaj covarianceOf(int[] rows) {
    DMatrixRMaj covariance = covariance().ofRows(rows);
    double[] loadsBps = loadsBps();
    double floorBps =
        1
            + 1e-3
                * DoubleStream.of(loadsBps)
                    .limit(flows.topology().links().size())
                    .map(Math::abs)
                    .average()
                    .orElse(0);
    for (int i = 0; i < rows.length; i++) {
      covariance.add(i, i, Math.pow(0.01 * Math.abs(loadsBps[rows[i]]) + floorBps, 2));
    }
    return covariance;
  }
}
