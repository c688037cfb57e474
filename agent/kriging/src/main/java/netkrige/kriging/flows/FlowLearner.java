package netkrige.kriging.flows;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.Moments;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Evidence;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Learns flows from the measured rows. Means come from the survey, at the readings' scale, or else
 * from {@link LevelFit}. Variances start from a power law of the mean, and go on in {@link
 * VarianceFit}. Immutable.
 */
public final class FlowLearner {
  /** Fewer measured cables than this cannot tell a survey's wrong scale from wrong routing. */
  private static final int CABLES_TO_SCALE = 3;

  /** {@code levelBps} goes by row, and is what local flows must bring it to; NaN for no change. */
  private record FittedMeans(double[] flowBps, double[] levelBps, Levels levels) {}

  private final Prior prior;
  private final Topology topology;
  private final long intervalSeconds;

  public FlowLearner(Prior prior, long intervalSeconds) {
    this.prior = prior;
    this.intervalSeconds = intervalSeconds;
    topology = prior.topology();
  }

  /**
   * Fits under the routes that the moments were taken for.
   *
   * @param slowBps by row, the level of a slow row or NaN
   * @param formerBps by row, the level of a row that is no longer measured, or NaN
   * @param previous the fit to start from
   * @param retestsLevels whether to measure the doubt in levels again, which is slow
   */
  public FlowFit fit(
      RoutingState routes,
      Moments moments,
      double[] slowBps,
      double[] formerBps,
      @Nullable FlowFit previous,
      boolean retestsLevels) {
    Flows flows =
        previous != null && previous.routes().equals(routes)
            ? previous.flows()
            : new Flows(new RoutingMatrix(topology, routes));
    BitSet down = routes.downLinks();
    double[] levelBps =
        withSlow(moments.rows().spread(moments.levelBps(), Double.NaN), slowBps, routes);
    BitSet measured = new BitSet();
    IntStream.range(0, levelBps.length)
        .filter(row -> !Double.isNaN(levelBps[row]))
        .forEach(measured::set);
    double[] hintBps = hints(levelBps, formerBps, 1);

    FlowMoments survey = prior.survey();
    LevelDoubt doubt = previous == null ? null : previous.levels().doubt();
    if (survey == null && (doubt == null || retestsLevels)) {
      doubt = LevelDoubt.measure(flows, down, liveBps(levelBps), hintBps);
    }
    FittedMeans means =
        survey != null
            ? surveyed(
                survey,
                flows,
                down,
                withSlow(moments.rows().spread(moments.meanBps(), Double.NaN), slowBps, routes),
                levelBps,
                formerBps)
            : guessed(requireNonNull(doubt), flows, down, levelBps, hintBps);
    double[] meanBps = means.flowBps();

    double[] startVariance =
        FlowMoments.usualVariance(
            meanBps, flow -> Tuning.NARROW_FLOW_SHARE * flows.narrowestBps(flow));
    double scale = means.levels().surveyScale();
    for (int flow = 0; survey != null && flow < flows.pairCount(); flow++) {
      startVariance[flow] +=
          Double.isNaN(survey.variance()[flow]) ? 0 : scale * scale * survey.variance()[flow];
    }
    double[] loadsBps = flows.loads(meanBps);
    for (int row = 0; row < loadsBps.length; row++) {
      if (!Double.isNaN(means.levelBps()[row]) && !routes.isDown(row)) {
        meanBps[flows.local(row)] += means.levelBps()[row] - loadsBps[row];
      }
      if (moments.rows().contains(row)) {
        startVariance[flows.local(row)] +=
            Math.pow(levelBps[row] * Tuning.TIMING_ERROR_SECONDS / intervalSeconds, 2);
      }
    }
    @Nullable Evidence[] evidence = prior.evidence(measured, hintBps);
    FlowFit start =
        new FlowFit(
            routes, flows, survey != null, meanBps, startVariance, evidence, means.levels());
    return VarianceFit.learn(start, moments, previous);
  }

  private static double[] withSlow(double[] fastBps, double[] slowBps, RoutingState routes) {
    return Matrices.vector(
        fastBps.length,
        row -> routes.isDown(row) || Double.isNaN(slowBps[row]) ? fastBps[row] : slowBps[row]);
  }

  private static boolean isWrongScale(double scale) {
    return Math.max(scale, 1 / scale) > Tuning.SURVEY_SCALE_LIMIT;
  }

  /** A link that reads nothing at all while others carry traffic says nothing of the flows. */
  private double[] liveBps(double[] levelBps) {
    boolean hasTraffic = DoubleStream.of(levelBps).anyMatch(bps -> bps > 0);
    return Matrices.vector(
        levelBps.length,
        row ->
            hasTraffic && topology.isLink(row) && levelBps[row] == 0 ? Double.NaN : levelBps[row]);
  }

  /** Typical rates age together, and those of measured links show by how much. */
  private double[] hints(double[] levelBps, double[] formerBps, double assumedGrowth) {
    double[] typicalBps = Matrices.vector(levelBps.length, prior::typicalBps);
    long count =
        IntStream.range(0, levelBps.length)
            .filter(row -> levelBps[row] * typicalBps[row] > 0)
            .count();
    double growth =
        count < 2 * CABLES_TO_SCALE ? assumedGrowth : LevelTest.growth(levelBps, typicalBps);
    return Matrices.vector(
        levelBps.length,
        row -> Double.isNaN(formerBps[row]) ? growth * typicalBps[row] : formerBps[row]);
  }

  private FittedMeans guessed(
      LevelDoubt doubt, Flows flows, BitSet downLinks, double[] levelBps, double[] hintBps) {
    LevelFit fit = new LevelFit(flows, downLinks, liveBps(levelBps), hintBps, doubt.hintDoubt());
    double[] flowBps = fit.meanBps();
    // Where levels are predicted well, hints that the readings pull far away are wrong as a whole.
    boolean isContradicted =
        doubt.hintDoubt() > 1 && fit.hintExcess(flows.routing().loads(flowBps)) > 1;
    if (isContradicted) {
      double[] none = Matrices.vector(hintBps.length, row -> Double.NaN);
      flowBps = new LevelFit(flows, downLinks, liveBps(levelBps), none, 1).meanBps();
    }
    double[] loadsBps = flows.loads(flowBps);
    double[] errorBps =
        Matrices.vector(
            loadsBps.length,
            row ->
                doubt.meanError(fit.likeShare(row)) * fit.errorScaleBps(row, loadsBps[row])
                    + (isContradicted && hintBps[row] >= 0
                        ? Math.abs(hintBps[row] - loadsBps[row])
                        : 0));
    LevelTest test = LevelTest.of(topology, levelBps, loadsBps);
    return new FittedMeans(flowBps, levelBps, new Levels(errorBps, 1, doubt, test));
  }

  /** {@code meanBps} and {@code levelBps} are the measured rows' means and medians. */
  private FittedMeans surveyed(
      FlowMoments survey,
      Flows flows,
      BitSet downLinks,
      double[] meanBps,
      double[] levelBps,
      double[] formerBps) {
    ScaledSurvey scaled = ScaledSurvey.of(survey, flows, downLinks, meanBps);
    double[] flowBps = scaled.flowBps();
    double scale = scaled.scale();
    double[] loadsBps = flows.loads(flowBps);
    LevelTest test = LevelTest.of(topology, levelBps, loadsBps);
    double scaleErrorShare =
        DoubleStream.of(levelBps).filter(bps -> bps > 0).count() < 2 * CABLES_TO_SCALE
            ? Math.min(Tuning.ASSUMED_LEVEL_ERROR, Math.abs(Math.log(scale)) / 2)
            : 0;
    // Typical rates are taken to be as old as the survey, unless that is at a wrong scale.
    double[] hintBps = hints(levelBps, formerBps, isWrongScale(scale) ? 1 : scale);
    double[] reconciledBps = Matrices.vector(loadsBps.length, row -> Double.NaN);
    double[] errorBps = new double[loadsBps.length];
    for (int row = 0; row < loadsBps.length; row++) {
      errorBps[row] =
          Math.max(
              scaleErrorShare * loadsBps[row],
              Tuning.SURVEY_MISFIT_ERROR * test.usual() * (loadsBps[row] + test.offsetBps()[row]));
      errorBps[row] += Tuning.UNSURVEYED_ERROR * scaled.unsurveyedBps()[row];
      // Moving a survey towards single measured levels gains nothing.
      if (Double.isNaN(levelBps[row]) && !Double.isNaN(hintBps[row])) {
        reconciledBps[row] = test.reconciledBps(row, loadsBps[row], hintBps[row]);
        errorBps[row] += Math.abs(hintBps[row] - reconciledBps[row]) / Tuning.TYPICAL_FIT_SHARE;
      }
    }
    return new FittedMeans(flowBps, reconciledBps, new Levels(errorBps, scale, null, test));
  }
}
