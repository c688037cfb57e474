package netkrige.kriging.findings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import netkrige.kriging.Bench;
import netkrige.kriging.ModelState;
import netkrige.kriging.Networks;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Disagreement;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.ModelKind;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChecksTest {
  private static final int HOUR = 12;
  private static final int DAY = 24 * HOUR;
  private static final int[] HIDDEN = {4, 5, 16, 17, 20, 21};

  private final Topology mesh = Bench.mesh();
  private Bench bench = new Bench(mesh, 300, 1);
  private BitSet polled = Bench.linksExcept(mesh, 2, 8, 10);

  /** Type and subject of all that has been reported. */
  private final Set<String> raised = new TreeSet<>();

  private static void right(double[] bps) {}

  private static void dead(double[] bps) {
    Arrays.fill(bps, 2, 4, 0);
  }

  private Bench.Tally run(Model model, int slotCount, Consumer<double[]> fault, int... scored) {
    Bench.Tally tally = new Bench.Tally();
    for (int slot = 0; slot < slotCount; slot++) {
      Readings readings = bench.next(polled);
      fault.accept(readings.bps());
      tally.add(model.step(readings), bench.truth, scored);
      raised.addAll(standing(model));
    }
    return tally;
  }

  private static List<String> standing(Model model) {
    return model.disagreements().stream()
        .map(each -> each.type().label() + " " + each.subject())
        .toList();
  }

  private String misfit(int row) {
    return "level_misfit " + mesh.rowNames().get(row);
  }

  private Model unsurveyed(Topology topology) {
    return bench.model(new Prior(topology, null), polled);
  }

  /** The routers give the cable from b to c a far higher metric than the config does. */
  private void rerouteInTruth() {
    Topology real =
        Networks.of(
            "a-b:3", "b-c:40", "c-d:3", "d-e:5", "e-f:3", "f-g:4", "g-h:3", "h-a:5", "b-f:7",
            "c-g:6", "a-d:8");
    long slot = bench.slot;
    bench = new Bench(real, 300, bench.simulation);
    bench.slot = slot;
  }

  @Test
  void aWrongMetricIsNamedAndTheBandsAllowForIt() {
    polled = Bench.linksExcept(mesh, 1, 8);
    Model model = bench.model(bench.surveyed(), polled);
    rerouteInTruth();
    Bench.Tally tally = run(model, DAY, ChecksTest::right);

    assertThat(standing(model)).contains(misfit(20));
    assertThat(tally.last.pValue()[20]).isLessThan(0.01);
    assertThat(tally.last.bps()[20])
        .isEqualTo(bench.truth[20])
        .isGreaterThan(tally.last.upper()[20]);
    assertThat(run(model, DAY / 2, ChecksTest::right, 2, 3, 16, 17).coverage()).isGreaterThan(0.9);
  }

  @Test
  void aDarkLinkThatItsWrongMetricLeavesUnusedMayCarryWhatIsMissing() {
    Topology config =
        Networks.of(
            "a-b:3", "b-c:40", "c-d:3", "d-e:5", "e-f:3", "f-g:4", "g-h:3", "h-a:5", "b-f:7",
            "c-g:6", "a-d:8");
    polled = Bench.linksExcept(mesh, 1);
    Model model = bench.model(new Prior(config, bench.simulation.moments()), polled);
    run(model, DAY, ChecksTest::right);

    assertThat(raised).isNotEmpty();
    assertThat(run(model, DAY / 2, ChecksTest::right, 2, 3).coverage()).isGreaterThan(0.9);
  }

  @Test
  void bandsGrowWithTrafficThatArrivesOnAnIdleNetwork() {
    Model model = bench.model(bench.surveyed(), polled);
    run(model, DAY, bps -> Arrays.setAll(bps, row -> bps[row] / 1e6));
    assertThat(standing(model)).containsExactly("survey_scale survey");

    assertThat(run(model, 2 * HOUR, ChecksTest::right, HIDDEN).coverage()).isGreaterThan(0.9);
    run(model, 2 * HOUR, ChecksTest::right);
    assertThat(standing(model)).isEmpty();
  }

  @Test
  void aRouterThatTheSurveyLeavesOutSendsWhatEntersIt() {
    FlowMoments whole = bench.simulation.moments();
    FlowMoments partial =
        new FlowMoments(
            Matrices.vector(
                mesh.flowCount(), flow -> mesh.sourceOf(flow) < 3 ? 0 : whole.meanBps()[flow]),
            Matrices.vector(
                mesh.flowCount(), flow -> mesh.sourceOf(flow) < 3 ? 0 : whole.variance()[flow]));
    polled.set(mesh.linkCount(), mesh.rowCount());
    Bench.Tally tally =
        run(bench.model(new Prior(mesh, partial), polled), DAY, ChecksTest::right, HIDDEN);

    assertThat(tally.error()).isLessThan(0.2);
    assertThat(tally.coverage()).isGreaterThan(0.9);
  }

  @Test
  void readingsThatTheirPathBearsOutAreStillUsed() {
    Topology chain = Networks.of("a-B", "B-C", "C-d", "d-e", "e-f", "f-g");
    bench = new Bench(chain, 300, 1);
    polled = Bench.linksExcept(chain, 2);
    Model model = bench.model(bench.surveyed(), polled);
    Consumer<double[]> newFlow =
        bps -> {
          bps[0] += 4e9;
          bps[2] += 4e9;
        };
    Estimates estimates = run(model, DAY, newFlow).last;

    assertThat(standing(model))
        .containsExactly(
            "level_misfit " + chain.rowNames().get(0), "level_misfit " + chain.rowNames().get(2));
    assertThat(estimates.bps()[4]).isCloseTo(bench.truth[4] + 4e9, withinPercentage(20));
  }

  @Test
  void edgeTotalsShowAWrongMetricWithoutASurvey() {
    polled.set(0, mesh.rowCount());
    Model model = unsurveyed(mesh);
    run(model, DAY / 2, ChecksTest::right);
    assertThat(raised).isEmpty();

    // The routers send by d what the config sends from a to c by b.
    Topology ring = Networks.of("a-b", "b-c", "c-d:2", "d-a:2");
    polled = new BitSet();
    polled.set(0, ring.rowCount());
    Model misled =
        new Model(Bench.DEFAULT, new Prior(ring, null), polled, 300, false, Worker.INLINE);
    double[] flowsBps =
        Matrices.vector(ring.flowCount(), flow -> flow == ring.flow(0, 2) ? 4e9 : 1e8);
    double[] loadsBps =
        RoutingMatrix.configured(Networks.of("a-b:2", "b-c:2", "c-d", "d-a")).loads(flowsBps);
    for (int slot = 0; slot < 20; slot++) {
      misled.step(Networks.readings(Bench.START_SECOND + 300L * slot, loadsBps, polled));
    }
    assertThat(standing(misled)).contains("level_misfit " + ring.rowNames().get(7));
  }

  @Test
  void swappedPortsAreNamedAndNotLearned() {
    double[] usualBps = RoutingMatrix.configured(mesh).loads(bench.simulation.moments().meanBps());
    List<Integer> byLoad =
        polled.stream()
            .filter(link -> link % 2 == 0)
            .boxed()
            .sorted(Comparator.comparingDouble(link -> usualBps[link]))
            .toList();
    int quiet = byLoad.get(0);
    int busy = byLoad.get(byLoad.size() - 1);
    Consumer<double[]> swapped =
        bps -> {
          double[] read = bps.clone();
          System.arraycopy(read, quiet, bps, busy, 2);
          System.arraycopy(read, busy, bps, quiet, 2);
        };
    Model right = bench.model(bench.surveyed(), polled);
    run(right, DAY, ChecksTest::right);
    Bench.Tally unharmed = run(right, DAY / 2, ChecksTest::right, HIDDEN);
    assertThat(raised).isEmpty();
    bench.slot = 0;
    Model model = bench.model(bench.surveyed(), polled);
    run(model, DAY, swapped);
    Bench.Tally tally = run(model, DAY / 2, swapped, HIDDEN);

    assertThat(standing(model)).contains(misfit(quiet), misfit(busy));
    assertThat(tally.error()).isLessThan(1.5 * unharmed.error());
    assertThat(tally.width()).isGreaterThan(unharmed.width());
    assertThat(tally.coverage()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void countersThatDieAreNamedAndLeaveNoTraceOnceMended(boolean isSurveyed) {
    Model model = isSurveyed ? bench.model(bench.surveyed(), polled) : unsurveyed(mesh);
    run(model, DAY, ChecksTest::right);
    run(model, 5 * HOUR, ChecksTest::dead);
    assertThat(raised).isEmpty();
    run(model, 3 * DAY, ChecksTest::dead);
    assertThat(raised).containsExactly(misfit(2), misfit(3));
    assertThat(model.disagreements().get(0).message())
        .matches("reads 0 b/s, but .* predict [\\d.]+ Gb/s; check .*");

    run(model, 2 * HOUR, ChecksTest::right);
    assertThat(standing(model)).isEmpty();
    polled.clear(2, 4);
    Bench.Tally filled = run(model, DAY / 2, ChecksTest::right, 2, 3);
    assertThat(filled.coverage()).isGreaterThan(0.9);

    bench.slot = 0;
    polled.set(2, 4);
    Model unharmed = isSurveyed ? bench.model(bench.surveyed(), polled) : unsurveyed(mesh);
    run(unharmed, 4 * DAY + 7 * HOUR, ChecksTest::right);
    polled.clear(2, 4);
    assertThat(filled.error())
        .isLessThan(1.5 * run(unharmed, DAY / 2, ChecksTest::right, 2, 3).error());
  }

  @Test
  void theFillOfASuspectLinkAllowsForTheRouting() {
    Model model = bench.model(bench.surveyed(), polled);
    run(model, DAY, ChecksTest::dead);
    polled.clear(2, 4);

    assertThat(run(model, 6, ChecksTest::right, 2, 3).coverage()).isGreaterThan(0.9);
  }

  @Test
  void aMisfitOutlastsARestartAndAMendedConfigDropsItsHistory() {
    Model before = bench.model(bench.surveyed(), polled);
    run(before, 2 * DAY, ChecksTest::dead);
    Map<String, float[]> saved = new TreeMap<>();
    before.save(new ModelState(saved, mesh));

    Model unchanged = bench.model(bench.surveyed(), polled);
    unchanged.restore(new ModelState(saved, mesh));
    run(unchanged, 2, ChecksTest::dead);
    assertThat(standing(unchanged)).containsExactly(misfit(2), misfit(3));

    Model mended = bench.model(bench.surveyed(), polled);
    mended.restore(new ModelState(saved, mesh));
    run(mended, HOUR, ChecksTest::right);
    assertThat(standing(mended)).isEmpty();
    polled.clear(2, 4);
    assertThat(run(mended, DAY / 2, ChecksTest::right, 2, 3).error()).isLessThan(0.2);
  }

  @Test
  void aSlowLinkIsCheckedToo() {
    polled.clear(2, 4);
    Model model = bench.model(bench.surveyed(), polled);
    for (int slot = 1; slot <= 4 * HOUR; slot++) {
      Readings readings = bench.next(polled);
      long millis = readings.time().toEpochMilli();
      List<SlowReading> slow =
          List.of(
              new SlowReading(2, millis - 1_800_000, millis, bench.truth[2] / 100),
              new SlowReading(3, millis - 1_800_000, millis, 2e10));
      model.step(slot % 6 == 0 ? readings.plus(slow) : readings);
    }

    assertThat(standing(model)).contains(misfit(2), "over_capacity " + mesh.rowNames().get(3));
  }

  @Test
  void trafficOnALinkThatNoRouteUsesIsNamedButHellosAreNot() {
    Topology triangle = Networks.of("a-b", "b-c", "a-c:9");
    bench = new Bench(triangle, 300, 1);
    polled = Bench.linksExcept(triangle);
    Model model = unsurveyed(triangle);
    run(model, DAY, bps -> Arrays.fill(bps, 4, 6, 2e4));
    assertThat(raised).isEmpty();

    run(model, HOUR, bps -> bps[4] = 5e8);
    assertThat(standing(model)).containsExactly("unrouted_traffic " + triangle.rowNames().get(4));
    run(model, HOUR, ChecksTest::right);
    assertThat(standing(model)).isEmpty();
  }

  @Test
  void aPortThatTheEdgeLeavesOutPutsItsRouterOutOfBalance() {
    polled.set(0, mesh.rowCount());
    Model model = bench.model(bench.surveyed(), polled);
    run(model, DAY / 2, ChecksTest::right);
    run(model, HOUR, bps -> bps[mesh.egressRow(4)] *= 0.6);

    assertThat(raised).containsExactly("router_imbalance e");
    assertThat(model.disagreements().get(0).message()).contains("enters it, but", "its edge");
    run(model, HOUR, ChecksTest::right);
    assertThat(standing(model)).isEmpty();
  }

  @Test
  void aCableThatIsReadWronglyIsBlamedForTheImbalance() {
    polled.set(0, mesh.rowCount());
    Model model = unsurveyed(mesh);
    run(model, HOUR, bps -> bps[2] *= 0.3);

    assertThat(model.disagreements())
        .filteredOn(each -> each.subject().length() == 1)
        .extracting(Disagreement::message)
        .isNotEmpty()
        .allSatisfy(
            message ->
                assertThat(message).containsAnyOf(mesh.rowNames().get(2), mesh.rowNames().get(3)));
  }

  @Test
  void aTransitRouterNeedsNoEdgeTotalsAndAFailureIsNoImbalance() {
    Topology square = Networks.of("a-B", "B-c", "c-D", "D-a", "B-D");
    bench = new Bench(square, 300, 1);
    polled = Bench.linksExcept(square);
    Model model = unsurveyed(square);
    run(model, 4 * HOUR, ChecksTest::right);
    bench.takeDown(0);
    run(model, 4 * HOUR, ChecksTest::right);
    assertThat(raised).isEmpty();

    run(model, HOUR, bps -> bps[7] += 2e9);
    assertThat(standing(model)).contains("router_imbalance D");
  }

  @Test
  void readingsAboveTheCapacityAreNamedAndUsed() {
    Topology real = Networks.of("a-B", "B-c");
    bench = new Bench(real, 300, 1);
    polled = Networks.rows(0, 1);
    Model model = unsurveyed(Networks.sized(real, 1e8, 1e10));
    run(model, 1, ChecksTest::right);
    assertThat(standing(model))
        .containsExactly(
            "over_capacity " + real.rowNames().get(0), "over_capacity " + real.rowNames().get(1));
    run(model, HOUR, ChecksTest::right);
    Bench.Tally tally = run(model, DAY, ChecksTest::right, 2, 3);

    assertThat(tally.error()).isLessThan(0.1);
    assertThat(tally.coverage()).isGreaterThan(0.9);
    assertThat(tally.last.expected()[0]).isCloseTo(bench.truth[0], withinPercentage(60));
  }

  @Test
  void oneWildReadingIsNoFindingAndQuietHoursClearNone() {
    Model model = unsurveyed(mesh);
    run(model, 2 * DAY, ChecksTest::right);
    run(model, 1, bps -> bps[0] = 1e12);
    run(model, HOUR, ChecksTest::right);
    assertThat(raised).isEmpty();

    run(model, HOUR, bps -> bps[0] = 1.2e10);
    run(model, 8 * HOUR, ChecksTest::right);
    assertThat(standing(model)).containsExactly("over_capacity " + mesh.rowNames().get(0));
    run(model, DAY, ChecksTest::right);
    assertThat(standing(model)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 0.125, 8, 1e3})
  void aSurveyAtAnotherScaleIsNamedAndAsGoodAsTheRightOne(double scale) {
    FlowMoments right = bench.simulation.moments();
    FlowMoments scaled =
        new FlowMoments(
            Arrays.stream(right.meanBps()).map(bps -> scale * bps).toArray(),
            Arrays.stream(right.variance()).map(variance -> scale * scale * variance).toArray());
    double rightError =
        run(bench.model(bench.surveyed(), polled), DAY, ChecksTest::right, HIDDEN).error();
    bench.slot = 0;
    Model model = bench.model(new Prior(mesh, scaled), polled);

    assertThat(run(model, DAY, ChecksTest::right, HIDDEN).error())
        .isCloseTo(rightError, withinPercentage(1));
    assertThat(raised).containsExactly("survey_scale survey");
    assertThat(model.disagreements().get(0).message()).contains("rescaled");
  }

  @Test
  void aStartAtNightIsNoWrongScale() {
    run(
        bench.model(bench.surveyed(), polled),
        4 * HOUR,
        bps -> Arrays.setAll(bps, row -> bps[row] / 4));

    assertThat(raised).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(
      value = ModelKind.class,
      names = {"DEFAULT", "PAPER"})
  void aLinkThatWasNeverReadIsVirtualAndNamed(ModelKind kind) {
    Model model =
        new Model(
            new ModelSettings(kind, 0.9, 1.5, Bench.SENSITIVITY),
            bench.surveyed(),
            polled,
            300,
            false,
            Worker.INLINE);
    Consumer<double[]> unread = bps -> bps[2] = Double.NaN;
    Estimates estimates = run(model, 2 * HOUR, unread).last;

    assertThat(estimates.kind()[2]).isEqualTo(Kind.VIRTUAL);
    assertThat(estimates.evidence()[2]).isEqualTo(Evidence.SURVEY);
    assertThat(raised).containsExactly("never_read " + mesh.rowNames().get(2));
    run(model, 1, ChecksTest::right);
    assertThat(run(model, 2 * HOUR, unread).last.kind()[2]).isEqualTo(Kind.FILLED);
    assertThat(standing(model)).isEmpty();
  }

  @Test
  void aFitThatThrowsIsNamed() {
    // A survey of the wrong length stands in for a fault in the fit.
    FlowMoments survey = new FlowMoments(bench.simulation.moments().meanBps(), new double[0]);
    boolean[] hasThrown = {false};
    Worker catching =
        (job, isUrgent) -> {
          try {
            job.run();
          } catch (ArrayIndexOutOfBoundsException e) {
            hasThrown[0] = true;
          }
        };
    Model model = new Model(Bench.DEFAULT, new Prior(mesh, survey), polled, 300, false, catching);
    run(model, HOUR, ChecksTest::right);

    assertThat(hasThrown[0]).isTrue();
    assertThat(standing(model)).containsExactly("model_failure model");
    assertThat(model.disagreements().get(0).message()).contains("ArrayIndexOutOfBoundsException");
  }
}
