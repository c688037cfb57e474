package netkrige.kriging.paper;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import netkrige.kriging.Estimator;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.synthetic.FractionalNoise;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Forecast;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;

/**
 * The paper's model: independent flows with the survey's means and variances, Gaussian or stable.
 * With no survey it takes a gravity prior, scaled to the slot's measured total. It learns nothing.
 */
public final class PaperEstimator implements Estimator {
  /** How many past slots the forecast reads. */
  private static final int MEMORY_SLOTS = 48;

  private static final int KEPT_PREDICTORS = 4;

  /** The model under one state of the routes. */
  private record Routed(
      RoutingState routes, RoutingMatrix matrix, double[] meanBps, DMatrixRMaj covariance) {}

  /** A past slot, with every row's deviation from its mean: as read, or else as kriged. */
  private record PastSlot(
      double[] meanBps, double[] deviationBps, double[] variance, double[] errorVariance) {}

  private final Prior prior;
  private final BitSet usuallyMeasured;
  private final double tailIndex;
  private final FlowMoments flows;
  private final Map<List<Integer>, LinearPredictor> predictors =
      new LinkedHashMap<>(8, 0.75f, true);
  private final Deque<PastSlot> newestFirst = new ArrayDeque<>();
  private final Map<List<Number>, double[]> forecastWeights = new HashMap<>();
  private Routed routed;

  private PaperEstimator(Prior prior, BitSet usuallyMeasured, double tailIndex) {
    this.prior = prior;
    this.usuallyMeasured = usuallyMeasured;
    this.tailIndex = tailIndex;
    RoutingState routes = RoutingState.configured(prior.topology());
    RoutingMatrix matrix = new RoutingMatrix(prior.topology(), routes);
    FlowMoments survey = prior.survey();
    flows = survey == null ? FlowMoments.gravity(matrix) : survey.withUnknownVariancesGuessed();
    routed = route(routes, matrix, flows);
  }

  public static PaperEstimator gaussian(Prior prior, BitSet usuallyMeasured) {
    return new PaperEstimator(prior, usuallyMeasured, Double.NaN);
  }

  /** The tail index is above 1 and at most 2. */
  public static PaperEstimator stable(Prior prior, BitSet usuallyMeasured, double tailIndex) {
    return new PaperEstimator(prior, usuallyMeasured, tailIndex);
  }

  private static Routed route(RoutingState routes, RoutingMatrix matrix, FlowMoments flows) {
    RowSubset rows = new RowSubset(matrix.topology().rowCount(), row -> true);
    return new Routed(
        routes, matrix, matrix.loads(flows.meanBps()), matrix.covariance(flows.variance(), rows));
  }

  @Override
  public Estimates estimate(Readings readings, RoutingState routes) {
    if (!routes.equals(routed.routes())) {
      routed = route(routes, new RoutingMatrix(prior.topology(), routes), flows);
      predictors.clear();
      newestFirst.clear();
    }
    double[] bps = readings.bps();
    Estimates estimates = Estimates.of(readings, usuallyMeasured);
    int[] observed =
        IntStream.range(0, bps.length).filter(row -> !Double.isNaN(bps[row])).toArray();
    double scale =
        prior.survey() != null
            ? 1
            : IntStream.of(observed).mapToDouble(row -> bps[row]).sum()
                / IntStream.of(observed).mapToDouble(row -> routed.meanBps()[row]).sum();
    if (!Double.isFinite(scale)) {
      newestFirst.clear();
      return estimates;
    }
    double[] meanBps = Matrices.vector(bps.length, row -> scale * routed.meanBps()[row]);
    LinearPredictor predictor = predictorFor(observed);
    double[] deviation =
        predictor.predict(
            IntStream.of(observed).mapToDouble(row -> bps[row] - meanBps[row]).toArray());
    double[] errorVariance = new double[bps.length];
    for (int row = 0; row < bps.length; row++) {
      double expected = meanBps[row] + deviation[row];
      double upper = scale * predictor.upper(row);
      estimates.predict(
          row,
          expected,
          expected + scale * predictor.lower(row),
          expected + upper,
          prior.topology().capacityBps(row));
      estimates.restOn(row, prior.survey() == null ? Evidence.TOPOLOGY : Evidence.SURVEY);
      if (Double.isNaN(bps[row])) {
        errorVariance[row] = Math.pow(upper / Estimates.Z95, 2);
      } else {
        deviation[row] = bps[row] - meanBps[row];
        estimates.pValue()[row] =
            upper > 0 ? predictor.pValue(row, (bps[row] - expected) / scale) : Double.NaN;
      }
    }
    newestFirst.addFirst(
        new PastSlot(
            meanBps,
            deviation,
            Matrices.vector(bps.length, row -> scale * scale * routed.covariance().get(row, row)),
            errorVariance));
    if (newestFirst.size() > MEMORY_SLOTS) {
      newestFirst.removeLast();
    }
    return estimates;
  }

  private LinearPredictor predictorFor(int[] observed) {
    LinearPredictor predictor =
        predictors.computeIfAbsent(
            IntStream.of(observed).boxed().toList(),
            key ->
                Double.isNaN(tailIndex)
                    ? new Kriging(routed.covariance(), observed)
                    : new StablePredictor(routed.matrix(), flows.variance(), observed, tailIndex));
    if (predictors.size() > KEPT_PREDICTORS) {
      predictors.remove(predictors.keySet().iterator().next());
    }
    return predictor;
  }

  /**
   * The paper's h-step predictor, for the Gaussian model. With weights c and error s2 of fractional
   * noise, a row's variance S and its kriging error K:
   *
   * <pre>
   *   forecast = mean + sum_j c_j deviation(t - j)      error variance = s2 (S - K) + K
   * </pre>
   */
  public Optional<Forecast> forecast(int row, long horizonSlots, double hurst) {
    PastSlot newest = newestFirst.peekFirst();
    if (newest == null) {
      return Optional.empty();
    }
    if (forecastWeights.size() > 1024) {
      forecastWeights.clear();
    }
    FractionalNoise noise = new FractionalNoise(hurst);
    double[] weights =
        forecastWeights.computeIfAbsent(
            List.of(newestFirst.size(), horizonSlots, hurst),
            key -> noise.predictor(newestFirst.size(), horizonSlots));
    double bps =
        newest.meanBps()[row]
            + Matrices.dot(
                weights,
                newestFirst.stream().mapToDouble(past -> past.deviationBps()[row]).toArray());
    double unknown = newest.errorVariance()[row];
    double halfWidth =
        Estimates.Z95
            * Math.sqrt(
                noise.errorVariance(weights, horizonSlots)
                        * Math.max(0, newest.variance()[row] - unknown)
                    + unknown);
    return Optional.of(
        Forecast.within(bps, bps - halfWidth, bps + halfWidth, prior.topology().capacityBps(row)));
  }
}
