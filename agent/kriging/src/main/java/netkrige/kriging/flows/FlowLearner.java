package netkrige.kriging.flows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.Moments;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Evidence;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Learns flows from the measured rows. Means come from the survey, or else from {@link LevelFit}.
 * Variances start from a power law of the mean, and move towards the most probable by the step
 *
 * <pre>
 *   v *= sqrt((n a'PCPa + k v0 / v^2) / (n a'Pa + k / v))
 * </pre>
 *
 * for a flow with rows a, where P is the model's precision, C the sample's second moment, v0 the
 * starting variance, and n and k the weights of sample and start. Immutable.
 */
public final class FlowLearner {

  private static final double ASSUMED_FLOWS = 1;

  /** From this many measured rows on, a fit leaves most of its steps to the fits that follow. */
  private static final int LARGE_ROW_COUNT = 600;

  private final Prior prior;
  private final long intervalSeconds;

  public FlowLearner(Prior prior, long intervalSeconds) {
    this.prior = prior;
    this.intervalSeconds = intervalSeconds;
  }

  /**
   * Fits under the routes that the moments were taken for.
   *
   * @param slowBps by row, the level of a slow row or NaN
   * @param hintBps by row, a usual rate or NaN
   * @param previous the fit to start from
   * @param retestsLevels whether to measure the doubt in levels again, which is slow
   */
  public FlowFit fit(
      RoutingState routes,
      Moments moments,
      double[] slowBps,
      double[] hintBps,
      @Nullable FlowFit previous,
      boolean retestsLevels) {
    Topology topology = prior.topology();
    Flows flows =
        previous != null && previous.routes().equals(routes)
            ? previous.flows()
            : new Flows(new RoutingMatrix(topology, routes));
    double[] fastBps = moments.rows().spread(moments.levelBps(), Double.NaN);
    double[] levelBps =
        Matrices.vector(
            fastBps.length,
            row -> routes.isDown(row) || Double.isNaN(slowBps[row]) ? fastBps[row] : slowBps[row]);
    BitSet measured = new BitSet();
    IntStream.range(0, levelBps.length)
        .filter(row -> !Double.isNaN(levelBps[row]))
        .forEach(measured::set);
    @Nullable Evidence[] evidence = prior.evidence(measured, hintBps);
    double[] levelErrorBps = new double[levelBps.length];
    double doubt = previous == null ? Double.NaN : previous.levelDoubt();
    FlowMoments survey = prior.survey();
    double[] meanBps;
    if (survey == null) {
      LevelFit fit = new LevelFit(flows, routes.downLinks(), levelBps, hintBps);
      meanBps = fit.meanBps();
      boolean hasRoughLinks =
          IntStream.range(0, topology.linkCount())
              .anyMatch(link -> !measured.get(link) && evidence[link] == Evidence.TOPOLOGY);
      if (hasRoughLinks && (retestsLevels || Double.isNaN(doubt))) {
        doubt = LevelDoubt.meanError(flows, routes.downLinks(), levelBps, hintBps);
      }
      double[] loadsBps = flows.loads(meanBps);
      for (int row = 0; row < loadsBps.length; row++) {
        levelErrorBps[row] =
            (Double.isNaN(doubt) ? 1 : doubt) * fit.errorScaleBps(row, loadsBps[row]);
      }
    } else {
      double[] surveyed = Arrays.copyOf(survey.meanBps(), flows.count());
      // A pair that the survey missed is small, not impossible.
      double leastBps = 1e-3 * DoubleStream.of(surveyed).average().orElse(0);
      Arrays.setAll(surveyed, flow -> surveyed[flow] + leastBps);
      meanBps = flows.movedOff(routes.downLinks(), surveyed);
    }

    double[] startVariance = FlowMoments.usualVariance(meanBps);
    for (int flow = 0; survey != null && flow < flows.pairCount(); flow++) {
      startVariance[flow] += Double.isNaN(survey.variance()[flow]) ? 0 : survey.variance()[flow];
    }
    double[] loadsBps = flows.loads(meanBps);
    for (int row = 0; row < loadsBps.length; row++) {
      // A fit has already weighed the hints, and a survey is not moved towards the levels.
      double knownBps =
          survey == null ? levelBps[row] : measured.get(row) ? Double.NaN : hintBps[row];
      if (!Double.isNaN(knownBps) && !routes.isDown(row)) {
        meanBps[flows.local(row)] += knownBps - loadsBps[row];
      }
      if (moments.rows().contains(row)) {
        startVariance[flows.local(row)] +=
            Math.pow(levelBps[row] * Tuning.TIMING_ERROR_SECONDS / intervalSeconds, 2);
      }
    }
    FlowFit start =
        new FlowFit(
            routes, flows, survey != null, meanBps, startVariance, evidence, levelErrorBps, doubt);
    return learnVariances(start, moments, previous);
  }

  private static FlowFit learnVariances(
      FlowFit start, Moments moments, @Nullable FlowFit previous) {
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
