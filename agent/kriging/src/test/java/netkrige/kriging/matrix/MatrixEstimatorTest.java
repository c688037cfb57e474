package netkrige.kriging.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.kriging.Bench;
import netkrige.kriging.Networks;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.Worker;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Forecast;
import netkrige.network.Readings;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class MatrixEstimatorTest {
  private Topology topology = Bench.mesh();
  private Random random = new Random(5);
  private double gapShare;
  private double[] truth = {};
  private AnsweredSlot last;

  private TrafficMatrix after(int slotCount, BitSet polled, IntFunction<double[]> flows) {
    Model model =
        new Model(Bench.DEFAULT, new Prior(topology, null), polled, 300, false, Worker.INLINE);
    RoutingMatrix routing = RoutingMatrix.configured(topology);
    for (int slot = 0; slot < slotCount; slot++) {
      truth = flows.apply(slot);
      Readings readings =
          Networks.readings(Bench.START_SECOND + 300L * slot, routing.loads(truth), polled);
      polled.stream()
          .filter(row -> random.nextDouble() < gapShare)
          .forEach(row -> readings.bps()[row] = Double.NaN);
      model.step(readings);
    }
    last = model.lastSlot().orElseThrow();
    return new MatrixEstimator().estimate(last);
  }

  private BitSet allRows() {
    return Networks.rows(IntStream.range(0, topology.rowCount()).toArray());
  }

  private double[] unevenFlows() {
    return Matrices.vector(topology.flowCount(), flow -> 3e7 * Math.exp(random.nextGaussian()));
  }

  private double[] swung(double[] meanBps) {
    return Matrices.vector(
        meanBps.length, flow -> meanBps[flow] * Math.exp(0.15 * random.nextGaussian()));
  }

  private double error(TrafficMatrix matrix) {
    return IntStream.range(0, truth.length)
            .mapToDouble(flow -> Math.abs(matrix.pairs().bps()[flow] - truth[flow]))
            .sum()
        / IntStream.range(0, truth.length).mapToDouble(flow -> truth[flow]).sum();
  }

  @Test
  void flowsThatChangeOnTheirOwnAreToldApartAlsoThroughGaps() {
    double[] meanBps = unevenFlows();
    double fromOneSlot = error(after(1, allRows(), slot -> swung(meanBps)));
    gapShare = 0.03;
    TrafficMatrix matrix = after(400, allRows(), slot -> swung(meanBps));

    assertThat(error(matrix)).isLessThan(0.75 * fromOneSlot);
    assertThat(IntStream.range(0, truth.length))
        .filteredOn(
            flow ->
                truth[flow] < matrix.pairs().lower()[flow]
                    || truth[flow] > matrix.pairs().upper()[flow])
        .hasSizeLessThan(truth.length / 10);
  }

  @Test
  void flowsThatOnlyChangeTogetherOrNotAtAllAreNoWorseForIt() {
    double[] meanBps = unevenFlows();
    double fromOneSlot = error(after(1, allRows(), slot -> meanBps));
    IntFunction<double[]> daily =
        slot ->
            Matrices.vector(meanBps.length, flow -> meanBps[flow] * (2 + Math.sin(slot / 46.0)));

    assertThat(error(after(400, allRows(), slot -> meanBps))).isLessThan(1.15 * fromOneSlot);
    assertThat(error(after(400, allRows(), daily))).isLessThan(1.15 * fromOneSlot);
  }

  @Test
  void aFlowThatIsAllOfALinkIsAsSureAsThatLink() {
    topology = Networks.of("a-b");
    TrafficMatrix matrix = after(30, Networks.rows(0), slot -> new double[] {0, 2e8, 7e8, 0});
    Forecast read = matrix.largestOn(0).get(0).rate();
    Forecast unread = matrix.largestOn(1).get(0).rate();

    assertThat(matrix.flows()).as("no link shows what a router sends to itself").hasSize(2);
    assertThat(read.lower()).isBetween(6e8, 7e8);
    assertThat(read.upper()).isCloseTo(7e8, within(1.0));
    assertThat(unread.upper()).isGreaterThan(0.95 * last.estimates().upper()[1]);
  }

  @Test
  void aNetworkOfWhichNothingIsKnownHasNoFlows() {
    topology = Networks.of("a-b", "c-d");
    TrafficMatrix matrix = after(5, Networks.rows(0), slot -> unevenFlows());

    assertThat(matrix.flows()).map(TrafficMatrix.PairFlow::source).containsExactly("a", "b");
  }

  @Property(seed = "17", tries = 60)
  void onAnyNetworkTheFlowsGiveTheReadingsAndLieInTheirBands(@ForAll long seed) {
    random = new Random(seed);
    topology = Networks.random(random);
    BitSet polled = Networks.rows(0);
    IntStream.range(0, topology.rowCount())
        .filter(row -> random.nextBoolean())
        .forEach(polled::set);
    double[] meanBps = unevenFlows();
    random.ints(meanBps.length / 3, 0, meanBps.length).forEach(flow -> meanBps[flow] = 0);
    TrafficMatrix matrix = after(1 + random.nextInt(40), polled, slot -> swung(meanBps));
    double[] readBps = last.estimates().bps();
    double[] pairLoads =
        matrix
            .routing()
            .loads(
                Matrices.vector(
                    truth.length,
                    flow -> matrix.pairs().isKnown(flow) ? matrix.pairs().bps()[flow] : 0));

    assertThat(matrix.flows())
        .isNotEmpty()
        .allSatisfy(
            flow -> {
              assertThat(flow.rate().bps()).isBetween(flow.rate().lower(), flow.rate().upper());
              assertThat(flow.rate().lower()).isNotNegative();
              assertThat(flow.rate().upper()).isFinite();
            });
    // A link that happens to read nothing may be taken for a dead counter.
    polled.andNot(last.learned().suspectRows());
    assertThat(polled.stream().mapToDouble(row -> Math.abs(pairLoads[row] - readBps[row])).sum())
        .isLessThan(1e4 + 0.1 * polled.stream().mapToDouble(row -> readBps[row]).sum());
  }
}
