package netkrige.kriging.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Bench;
import netkrige.kriging.Networks;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Prior;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Properties over seeded networks whose capacities differ by up to 40,000 times. */
class AnyNetworkTest {
  private static final int NETWORKS = Integer.getInteger("networks", 12);
  private static final int DAY = RandomProvider.SLOTS_A_DAY;
  private static final long STEP_SECONDS = 86_400 / DAY;

  /** Errors are shares of the capacity, so that a small link counts as much as a large one. */
  private static final class Score {
    double error;
    double equallyFullError;
    double held;
    int count;
  }

  private static Score run(Evidence evidence, boolean readsEdges) {
    return run(
        (provider, hidden) ->
            new Prior(
                provider.withTypicalRates(
                    evidence == Evidence.TYPICAL ? Networks.rows(hidden) : new BitSet(), 1),
                evidence == Evidence.SURVEY ? provider.oldSurvey() : null),
        evidence,
        readsEdges);
  }

  private static Score run(
      BiFunction<RandomProvider, int[], Prior> config, Evidence evidence, boolean readsEdges) {
    Score score = new Score();
    for (int seed = 1; seed <= NETWORKS; seed++) {
      run(seed, config, evidence, readsEdges, score);
    }
    return score;
  }

  private static void run(
      int seed,
      BiFunction<RandomProvider, int[], Prior> config,
      Evidence evidence,
      boolean readsEdges,
      Score score) {
    RandomProvider provider = new RandomProvider(seed);
    int[] hidden = provider.someLinks();
    Topology topology = provider.topology;
    Prior prior = config.apply(provider, hidden);
    BitSet all = new BitSet();
    all.set(0, readsEdges ? topology.rowCount() : topology.linkCount());
    BitSet seen = (BitSet) all.clone();
    seen.andNot(Networks.rows(hidden));
    Model model =
        new Model(
            Bench.DEFAULT,
            prior,
            evidence == Evidence.HISTORY ? all : seen,
            STEP_SECONDS,
            false,
            Worker.INLINE);
    double[] before = new double[0];
    for (int slot = 0; slot < 2 * DAY; slot++) {
      double[] truth = provider.next(slot);
      long second = Bench.START_SECOND + slot * STEP_SECONDS;
      boolean isScored = slot >= 3 * DAY / 2;
      Readings readings =
          Networks.readings(second, truth, evidence == Evidence.HISTORY && !isScored ? all : seen);
      if (evidence == Evidence.SLOW && slot % 2 == 1) {
        readings = readings.plus(means(hidden, second, before, truth));
      }
      before = truth;
      Estimates estimates = model.step(readings).estimates();
      assertThat(model.disagreements()).as("seed %d, slot %d", seed, slot).isEmpty();
      int[] measured = seen.stream().filter(topology::isLink).toArray();
      double usual =
          IntStream.of(measured)
              .mapToDouble(link -> truth[link] / topology.capacityBps(link))
              .average()
              .orElseThrow();
      for (int link : isScored ? hidden : new int[0]) {
        double capacityBps = topology.capacityBps(link);
        assertThat(estimates.evidence()[link]).isEqualTo(evidence);
        score.error += Math.abs(estimates.bps()[link] - truth[link]) / capacityBps;
        score.equallyFullError += Math.abs(usual - truth[link] / capacityBps);
        score.held +=
            estimates.lower()[link] <= truth[link] && truth[link] <= estimates.upper()[link]
                ? 1
                : 0;
        score.count++;
      }
    }
  }

  private static List<SlowReading> means(int[] links, long second, double[] first, double[] last) {
    return IntStream.of(links)
        .mapToObj(
            link ->
                new SlowReading(
                    link,
                    1000 * (second - 2 * STEP_SECONDS),
                    1000 * second,
                    (first[link] + last[link]) / 2))
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Evidence.class)
  void bandsHoldAndARightConfigRaisesNoFinding(Evidence evidence) {
    Score score = run(evidence, false);

    assertThat(score.held / score.count).isGreaterThanOrEqualTo(0.9);
    assertThat(score.error).isLessThan(0.85 * score.equallyFullError);
  }

  @Test
  void moreEvidenceDoesNotHurt() {
    Score edges = run(Evidence.TOPOLOGY, true);
    Score both = run(Evidence.TYPICAL, true);

    assertThat(edges.error).isLessThan(run(Evidence.TOPOLOGY, false).error);
    assertThat(both.error).isLessThan(edges.error).isLessThan(run(Evidence.TYPICAL, false).error);
    assertThat(List.of(edges, both))
        .allSatisfy(each -> assertThat(each.held / each.count).isGreaterThanOrEqualTo(0.9));
  }

  @Test
  void typicalRatesDoNotSpoilASurveyButReplaceWhatItMissed() {
    Score both =
        run(
            (provider, hidden) ->
                new Prior(
                    provider.withTypicalRates(Networks.rows(hidden), 1), provider.oldSurvey()),
            Evidence.TYPICAL,
            false);
    assertThat(both.error).isLessThan(1.03 * run(Evidence.SURVEY, false).error);

    Topology chain = Networks.withTypical(Networks.of("a-b", "b-c"), 2, 3e9);
    double[] surveyBps = new double[chain.flowCount()];
    surveyBps[chain.flow(0, 1)] = 1e9;
    surveyBps[chain.flow(1, 0)] = 1e9;
    assertThat(
            firstSlot(
                    new Prior(chain, new FlowMoments(surveyBps, new double[surveyBps.length])), 1e9)
                .bps()[2])
        .isCloseTo(3e9, withinPercentage(5));
  }

  @Test
  void typicalRatesOfMeasuredLinksShowHowAllHaveAged() {
    double[] errors =
        DoubleStream.of(1, 0.5)
            .map(
                share ->
                    run(
                            (provider, hidden) ->
                                new Prior(
                                    provider.withTypicalRates(
                                        Bench.linksExcept(provider.topology), share),
                                    null),
                            Evidence.TYPICAL,
                            false)
                        .error)
            .toArray();

    assertThat(errors[1]).isCloseTo(errors[0], withinPercentage(2));
  }

  @Test
  void edgeTotalsOutweighTypicalRatesThatAreInBytes() {
    Score inBytes =
        run(
            (provider, hidden) ->
                new Prior(provider.withTypicalRates(Networks.rows(hidden), 0.125), null),
            Evidence.TYPICAL,
            true);

    assertThat(inBytes.error).isLessThan(1.5 * run(Evidence.TOPOLOGY, true).error);
    assertThat(inBytes.held / inBytes.count).isGreaterThanOrEqualTo(0.9);
  }

  @Test
  void sitesOfASizeThatIsNeverReadMayBeFarFullerThanTheCore() {
    Topology star =
        Networks.sized(
            Networks.of("a-b", "b-c", "c-d", "d-e", "e-a", "a-x"),
            1e10,
            1e10,
            1e10,
            1e10,
            1e10,
            1e9);
    BitSet core = Bench.linksExcept(star, 5);
    double[] loadsBps = new double[star.rowCount()];
    Arrays.fill(loadsBps, 3e8);
    Estimates estimates =
        new Model(Bench.DEFAULT, new Prior(star, null), core, 10, false, Worker.INLINE)
            .step(Networks.readings(Bench.START_SECOND, loadsBps, core))
            .estimates();

    assertThat(estimates.upper()[10]).isGreaterThan(3e8);
  }

  @Test
  void aSmallSiteBehindALargeLinkIsAsFullAsThatLink() {
    Topology chain = Networks.sized(Networks.of("a-b", "b-c"), 1e11, 1e9);
    Estimates estimates = firstSlot(new Prior(chain, null), 2e10);

    assertThat(estimates.bps()[2]).isBetween(1e8, 3e8);
    assertThat(estimates.lower()[2]).isLessThan(1e8);
  }

  @Test
  void aBandDoesNotCloseAtTheCapacity() {
    Topology chain = Networks.sized(Networks.of("a-B", "B-c"), 1e11, 1e10);
    Estimates estimates = firstSlot(new Prior(chain, null), 3e10);

    assertThat(estimates.upper()[2]).isEqualTo(1e10);
    assertThat(estimates.lower()[2]).isLessThan(5e9);
  }

  @Test
  void oneIdleCableDoesNotShowThatTheOthersAreIdle() {
    assertThat(firstSlot(new Prior(Networks.of("a-b", "b-c"), null), 1e3).upper()[2])
        .isGreaterThan(1e8);
  }

  private static Estimates firstSlot(Prior prior, double firstCableBps) {
    BitSet polled = Networks.rows(0, 1);
    double[] loadsBps = new double[prior.topology().rowCount()];
    Arrays.fill(loadsBps, firstCableBps);
    return new Model(Bench.DEFAULT, prior, polled, 10, false, Worker.INLINE)
        .step(Networks.readings(Bench.START_SECOND, loadsBps, polled))
        .estimates();
  }
}
