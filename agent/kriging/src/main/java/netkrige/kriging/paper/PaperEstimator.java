package netkrige.kriging.paper;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import netkrige.kriging.Estimates;
import netkrige.kriging.Readings;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.routing.Topology;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Erf;
import org.jspecify.annotations.Nullable;

/**
 * The paper's model: independent flows with the survey's means and variances. With no survey it
 * takes a gravity prior, scaled to the slot's measured total. Not thread-safe.
 */
public final class PaperEstimator {
  private final BitSet usuallyMeasured;
  private final boolean isSurveyed;
  private final double[] meanBps;
  private final DMatrixRMaj covariance;
  private int[] lastObserved = {};
  private @Nullable Kriging kriging;

  public PaperEstimator(Topology topology, @Nullable FlowMoments survey, BitSet usuallyMeasured) {
    this.usuallyMeasured = usuallyMeasured;
    RoutingMatrix routing = new RoutingMatrix(topology, new BitSet());
    FlowMoments flows =
        survey == null ? FlowMoments.gravity(routing) : survey.withUnknownVariancesGuessed();
    isSurveyed = survey != null;
    meanBps = routing.loads(flows.meanBps());
    covariance = routing.covariance(flows.variance());
  }

  public Estimates estimate(Readings readings) {
    double[] bps = readings.bps();
    Estimates estimates = Estimates.of(readings, usuallyMeasured);
    int[] observed =
        IntStream.range(0, bps.length).filter(row -> !Double.isNaN(bps[row])).toArray();
    double scale =
        isSurveyed
            ? 1
            : IntStream.of(observed).mapToDouble(row -> bps[row]).sum()
                / IntStream.of(observed).mapToDouble(row -> meanBps[row]).sum();
    if (!Double.isFinite(scale)) {
      return estimates;
    }
    if (kriging == null || !Arrays.equals(observed, lastObserved)) {
      kriging = new Kriging(covariance, observed);
      lastObserved = observed;
    }
    double[] deviation =
        kriging.predict(
            IntStream.of(observed).mapToDouble(row -> bps[row] - scale * meanBps[row]).toArray());
    for (int row = 0; row < bps.length; row++) {
      double expected = scale * meanBps[row] + deviation[row];
      double stddev = scale * Math.sqrt(kriging.errorVariance(row));
      estimates.predict(
          row,
          expected,
          expected - Estimates.Z95 * stddev,
          expected + Estimates.Z95 * stddev,
          Double.POSITIVE_INFINITY);
      if (!Double.isNaN(bps[row]) && stddev > 0) {
        estimates.pValue()[row] = Erf.erfc(Math.abs(bps[row] - expected) / stddev / Math.sqrt(2));
      }
    }
    return estimates;
  }
}
