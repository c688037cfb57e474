package netkrige.kriging.flows;

import java.util.stream.DoubleStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Evidence;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The flows as learned under one routing.
 *
 * @param meanBps by flow; a local flow's mean may be negative, where it corrects a level
 * @param variance each flow's own variance
 * @param evidence by row; null where there is nothing to go on
 */
public record FlowFit(
    RoutingState routes,
    Flows flows,
    boolean isSurveyed,
    double[] meanBps,
    double[] variance,
    @Nullable Evidence[] evidence,
    Levels levels) {
  private static final FlowCovariance.Sharing SURVEY_SHARING =
      new FlowCovariance.Sharing(
          Tuning.SURVEY_NETWORK_SWING, Tuning.SURVEY_ROUTER_SWING, Tuning.SURVEY_ROUTER_SWING);

  private static final FlowCovariance.Sharing GUESS_SHARING =
      new FlowCovariance.Sharing(
          Tuning.GUESS_NETWORK_SWING, Tuning.GUESS_ROUTER_SWING, Tuning.GUESS_ROUTER_SWING);

  /** The same flows under other routes. */
  public FlowFit under(RoutingState other) {
    if (other.equals(routes)) {
      return this;
    }
    Flows rerouted = new Flows(new RoutingMatrix(flows.topology(), other));
    double[] means = rerouted.movedOff(other.downLinks(), meanBps);
    double[] variances = rerouted.movedOff(other.downLinks(), variance);
    return new FlowFit(other, rerouted, isSurveyed, means, variances, evidence, levels);
  }

  FlowFit withVariance(double[] other) {
    return new FlowFit(routes, flows, isSurveyed, meanBps, other, evidence, levels);
  }

  /** With each guessed mean counted as in doubt by all of itself. */
  public FlowFit withDoubtfulMeans() {
    return withVariance(
        Matrices.vector(variance.length, flow -> variance[flow] + Math.pow(meanBps[flow], 2)));
  }

  public double[] loadsBps() {
    return flows.loads(meanBps);
  }

  public FlowCovariance covariance() {
    return new FlowCovariance(
        flows, meanBps, variance, isSurveyed ? SURVEY_SHARING : GUESS_SHARING);
  }

  /** The covariance of the chosen rows. A small floor makes it invertible. */
  public DMatrixRMaj covarianceOf(RowSubset rows) {
    DMatrixRMaj covariance = covariance().ofRows(rows);
    double[] loadsBps = loadsBps();
    double usualBps =
        DoubleStream.of(loadsBps)
            .limit(flows.topology().linkCount())
            .map(Math::abs)
            .average()
            .orElse(0);
    for (int i = 0; i < rows.size(); i++) {
      int row = rows.row(i);
      double floorBps = 1 + 1e-3 * Math.min(usualBps, flows.topology().capacityBps(row));
      covariance.add(i, i, Math.pow(0.01 * Math.abs(loadsBps[row]) + floorBps, 2));
    }
    return covariance;
  }
}
