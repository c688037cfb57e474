package netkrige.kriging.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.kriging.Networks;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Estimates;
import netkrige.network.Kind;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class PaperEstimatorTest {
  private static FlowMoments survey(Topology topology, Random random) {
    double[] mean = Networks.randomFlows(topology, random);
    return new FlowMoments(mean, FlowMoments.usualVariance(mean));
  }

  @Property(seed = "3", tries = 200)
  void recoversALinkThatTheMeasuredOnesDetermine(@ForAll long seed) {
    Random random = new Random(seed);
    Topology topology = Networks.random(random);
    double[] loads =
        RoutingMatrix.configured(topology).loads(Networks.randomFlows(topology, random));
    BitSet measured = new BitSet();
    measured.set(0, loads.length);
    PaperEstimator estimator =
        PaperEstimator.gaussian(new Prior(topology, survey(topology, random)), measured);
    int hidden = random.nextInt(topology.linkCount());

    Estimates whole =
        estimator.estimate(
            Networks.readings(0, loads, measured), RoutingState.configured(topology));
    Readings holed = Networks.readings(10, loads, measured);
    holed.bps()[hidden] = Double.NaN;
    Estimates filled = estimator.estimate(holed, RoutingState.configured(topology));

    assertThat(whole.expected()[hidden]).isCloseTo(loads[hidden], within(1e3));
    assertThat(filled.kind()[hidden]).isEqualTo(Kind.FILLED);
    assertThat(filled.bps()[hidden]).isCloseTo(loads[hidden], within(1.0));
    assertThat(filled.upper()[hidden] - filled.lower()[hidden]).isLessThan(1e3);
  }

  @Property(seed = "4", tries = 200)
  void measuringMoreNeverWidensTheBand(@ForAll long seed) {
    Random random = new Random(seed);
    Topology topology = Networks.random(random);
    FlowMoments survey = survey(topology, random);
    double[] loads = RoutingMatrix.configured(topology).loads(survey.meanBps());
    PaperEstimator estimator = PaperEstimator.gaussian(new Prior(topology, survey), new BitSet());
    BitSet measured = new BitSet();
    Estimates before =
        estimator.estimate(
            Networks.readings(0, loads, measured), RoutingState.configured(topology));
    for (int added = 0; added < 12; added++) {
      measured.set(random.nextInt(loads.length));
      Estimates after =
          estimator.estimate(
              Networks.readings(0, loads, measured), RoutingState.configured(topology));
      for (int row = measured.nextClearBit(0);
          row < loads.length;
          row = measured.nextClearBit(row + 1)) {
        assertThat(after.upper()[row]).isLessThanOrEqualTo(before.upper()[row] + 1e3);
      }
      before = after;
    }
  }

  @Test
  void matchesACaseWorkedOnPaper() {
    Topology chain = Networks.of("a-b", "b-c");
    FlowMoments survey = new FlowMoments(new double[9], new double[9]);
    for (int flow : new int[] {chain.flow(0, 1), chain.flow(0, 2), chain.flow(1, 2)}) {
      survey.meanBps()[flow] = 100;
      survey.variance()[flow] = 50;
    }
    double[] loads = new double[chain.rowCount()];
    loads[0] = 220;
    Estimates estimates =
        PaperEstimator.gaussian(new Prior(chain, survey), Networks.rows(0))
            .estimate(
                Networks.readings(0, loads, Networks.rows(0)), RoutingState.configured(chain));
    assertThat(estimates.bps()[2]).isCloseTo(200 + 0.5 * 20, within(1e-9));
    assertThat(estimates.upper()[2]).isCloseTo(210 + 1.96 * Math.sqrt(100 - 25), within(1e-9));
    assertThat(estimates.pValue()[0]).isCloseTo(0.0455, within(1e-4));
  }

  @Test
  void saysNothingWithNoSurveyAndNoReading() {
    Topology chain = Networks.of("a-b");
    assertThat(
            PaperEstimator.gaussian(new Prior(chain, null), Networks.rows(0))
                .estimate(
                    Networks.readings(0, new double[6], new BitSet()),
                    RoutingState.configured(chain))
                .bps())
        .containsOnly(Double.NaN);
  }
}
