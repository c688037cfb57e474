package netkrige.kriging.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.Bench;
import netkrige.kriging.Networks;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.synthetic.Simulation;
import netkrige.kriging.synthetic.Traffic;
import netkrige.network.Estimates;
import netkrige.network.Forecast;
import netkrige.network.ModelKind;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

/** The paper's formulas against simulation. */
class TheoryTest {
  private static final int SLOTS = 1 << 14;
  private final Topology ring = Networks.of("a-b", "b-c", "c-d", "d-e", "e-a");
  private final BitSet observed = Networks.rows(0, 1, 4, 7);
  private final double[] meanBps = Networks.randomFlows(ring, new Random(1));

  /** Deviations are small, so that no flow is cut off at zero. */
  private final Prior prior =
      new Prior(
          ring,
          new FlowMoments(
              meanBps, Matrices.vector(meanBps.length, flow -> Math.pow(0.05 * meanBps[flow], 2))));

  private Bench bench(Traffic.Source source, double hurst, double tailIndex) {
    return new Bench(
        ring, 10, Simulation.of(prior, new Traffic(source, hurst, tailIndex, 0), SLOTS, 7));
  }

  @Test
  void theCovarianceOfTwoLinksIsTheVarianceOfTheFlowsTheyShare() {
    Bench bench = bench(Traffic.Source.FGN, 0.6, 2);
    double[] loads = new RoutingMatrix(ring, bench.routes).loads(meanBps);
    double sum = 0;
    for (int slot = 0; slot < SLOTS; slot++) {
      bench.next(observed);
      sum += (bench.truth[0] - loads[0]) * (bench.truth[2] - loads[2]);
    }
    // Only the flow from a to c takes both a->b and b->c.
    assertThat(sum / SLOTS)
        .isCloseTo(prior.survey().variance()[ring.flow(0, 2)], withinPercentage(10));
  }

  @Test
  void krigingAndForecastErrorsMatchTheirFormulas() {
    Bench bench = bench(Traffic.Source.FGN, 0.75, 2);
    PaperEstimator estimator = PaperEstimator.gaussian(prior, observed);
    Deque<List<Forecast>> pending = new ArrayDeque<>();
    // Kriging of link 2, then forecasts three slots ahead of the observed link 0 and of link 2.
    double[] squares = new double[3];
    double[] formulas = new double[3];
    for (int slot = 0; slot < SLOTS; slot++) {
      Estimates estimates = estimator.estimate(bench.next(observed), bench.routes);
      if (pending.size() == 3) {
        List<Forecast> answers =
            List.of(
                new Forecast(estimates.bps()[2], 0, estimates.upper()[2]),
                pending.element().get(0),
                pending.remove().get(1));
        for (int i = 0; i < 3; i++) {
          squares[i] += Math.pow(answers.get(i).bps() - bench.truth[i == 1 ? 0 : 2], 2);
          formulas[i] +=
              Math.pow((answers.get(i).upper() - answers.get(i).bps()) / Estimates.Z95, 2);
        }
      }
      pending.add(
          List.of(
              estimator.forecast(0, 3, 0.75).orElseThrow(),
              estimator.forecast(2, 3, 0.75).orElseThrow()));
    }
    for (int i = 0; i < 3; i++) {
      assertThat(squares[i]).isCloseTo(formulas[i], withinPercentage(5));
    }
  }

  @Test
  void theStablePredictorTendsToTheGaussianOne() {
    Readings readings = bench(Traffic.Source.FGN, 0.6, 2).next(observed);
    RoutingState routes = RoutingState.configured(ring);
    Estimates gaussian = PaperEstimator.gaussian(prior, observed).estimate(readings, routes);
    double[] distances =
        DoubleStream.of(1.3, 1.7, 1.95, 2)
            .mapToObj(
                index -> PaperEstimator.stable(prior, observed, index).estimate(readings, routes))
            .mapToDouble(
                stable ->
                    IntStream.range(0, 10)
                        .mapToDouble(
                            link ->
                                Math.abs(stable.expected()[link] - gaussian.expected()[link])
                                    + Math.abs(stable.upper()[link] - gaussian.upper()[link]))
                        .sum())
            .toArray();

    assertThat(DoubleStream.of(distances).boxed()).isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(distances[3]).isLessThan(1e-3 * distances[0]);
  }

  @Test
  void onStableTrafficOnlyTheStableBandHolds() {
    List<Bench.Tally> tallies =
        Stream.of(ModelKind.STABLE, ModelKind.PAPER)
            .map(
                method ->
                    new Model(
                        new ModelSettings(method, 0.9, 1.4, Bench.SENSITIVITY),
                        prior,
                        observed,
                        10,
                        false,
                        Worker.INLINE))
            .map(
                model ->
                    bench(Traffic.Source.STABLE, 0.6, 1.4)
                        .run(model, observed, 4000, 2, 3, 5, 6, 8, 9))
            .toList();

    assertThat(tallies.get(0).coverage()).isBetween(0.94, 0.96);
    assertThat(tallies.get(1).coverage()).isLessThan(0.85);
  }

  @Test
  void theStableWeightIsTheOneOfLeastScale() {
    Topology chain = Networks.of("a-b", "b-c");
    double[] variance = new double[chain.flowCount()];
    variance[chain.flow(0, 1)] = 4;
    variance[chain.flow(0, 2)] = 1;

    StablePredictor predictor =
        new StablePredictor(
            new RoutingMatrix(chain, RoutingState.configured(chain)), variance, new int[] {0}, 1.5);

    // (1 - w)^1.5 + (2 w)^1.5 is least at 1 / 9; kriging would give 1 / 5.
    assertThat(predictor.predict(new double[] {1})[2]).isCloseTo(1 / 9.0, within(0.005));
  }
}
