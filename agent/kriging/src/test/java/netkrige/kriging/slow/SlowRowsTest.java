package netkrige.kriging.slow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.kriging.Bench;
import netkrige.kriging.ModelState;
import netkrige.kriging.Networks;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.synthetic.Simulation;
import netkrige.kriging.synthetic.Traffic;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlowRowsTest {
  private static final int HOUR = 360;
  private static final int[] SLOW = {2, 3, 8, 9, 18, 19};

  private final Topology mesh = Bench.mesh();

  private SlowPoller atTenSeconds(long seed) {
    return new SlowPoller(new Bench(mesh, 10, seed), Bench.linksExcept(mesh, 1, 4, 9));
  }

  /** The bench's flows are independent. Real ones also rise and fall together. */
  private SlowPoller withSharedSwings(long seed) {
    SlowPoller poller = atTenSeconds(seed);
    Random random = new Random(seed);
    double[] swing = {0};
    poller.disturbance =
        truth -> {
          swing[0] = 0.9 * swing[0] + 0.09 * random.nextGaussian();
          Arrays.setAll(truth, row -> truth[row] * Math.exp(swing[0]));
        };
    return poller;
  }

  private static double width(Estimates estimates, int row) {
    return estimates.upper()[row] - estimates.lower()[row];
  }

  @Test
  void beatsHoldingEvenWhereFlowsAreIndependent() {
    SlowPoller poller = atTenSeconds(1).every(30, SLOW);
    poller.run(HOUR);
    Bench.Tally tally = poller.run(2 * HOUR, SLOW);

    assertThat(tally.error()).isLessThan(poller.holding.error());
    assertThat(tally.coverage()).isBetween(0.9, 0.99);
  }

  @Test
  void followsTheFastLinksBetweenReadingsWithABandThatHolds() {
    SlowPoller poller = withSharedSwings(1).every(30, SLOW);
    poller.run(HOUR);
    Bench.Tally tally = poller.run(2 * HOUR, SLOW);
    assertThat(tally.last.kind()[2]).isEqualTo(Kind.VIRTUAL);
    assertThat(tally.last.evidence()[2]).isEqualTo(Evidence.SLOW);
    assertThat(tally.error()).isLessThan(0.85 * poller.holding.error());
    assertThat(tally.coverage()).isBetween(0.9, 0.99);
  }

  @Test
  void theBandHoldsWhereMeansHideMostOfTheMovement() {
    SlowPoller poller = atTenSeconds(2).every(30, SLOW);
    Random random = new Random(2);
    poller.disturbance =
        truth -> Arrays.setAll(truth, row -> 2e9 * (1 + 0.2 * random.nextGaussian()));
    poller.run(HOUR);
    Bench.Tally tally = poller.run(2 * HOUR, SLOW);
    assertThat(tally.coverage()).isBetween(0.9, 0.99);
  }

  @Test
  void takesReadingsThatAreIrregularLateOffTheGridAndFromBothEnds() {
    Random random = new Random(3);
    SlowPoller poller = withSharedSwings(3);
    for (int end = 0; end < 2; end++) {
      poller.reading(() -> 10 + 40 * random.nextDouble(), () -> 20 * random.nextDouble(), SLOW);
    }
    poller.run(HOUR);
    Bench.Tally tally = poller.run(4 * HOUR, SLOW);
    assertThat(tally.error()).isLessThan(0.8 * poller.holding.error());
    assertThat(tally.coverage()).isBetween(0.9, 0.99);
  }

  @Test
  void takesMeansOverSeveralDays() {
    SlowPoller poller =
        new SlowPoller(new Bench(mesh, 900, 4), Bench.linksExcept(mesh, 1, 4, 9))
            .every(3 * 96, SLOW);
    poller.run(3 * 96);
    Bench.Tally tally = poller.run(18 * 96, SLOW);
    assertThat(tally.last.evidence()[2]).isEqualTo(Evidence.SLOW);
    assertThat(tally.error()).isLessThan(0.6 * poller.holding.error());
    assertThat(tally.coverage()).isGreaterThan(0.9);
  }

  @Test
  void aSilentSourceWidensTheBandThenShowsAsOverdueThenAsHistory() {
    SlowPoller poller =
        new SlowPoller(new Bench(mesh, 60, 5), Bench.linksExcept(mesh, 1)).every(5, 2, 3);
    Estimates fresh = poller.run(600).last;
    poller.stop();
    Estimates due = poller.run(5).last;
    Bench.Tally overdue = poller.run(600, 2, 3);
    Estimates abandoned = poller.run(1440).last;

    assertThat(List.of(due, overdue.last, abandoned))
        .extracting(each -> each.kind()[2] + " " + each.evidence()[2])
        .containsExactly("VIRTUAL SLOW", "FILLED SLOW", "VIRTUAL HISTORY");
    assertThat(width(due, 2)).isGreaterThan(width(fresh, 2));
    assertThat(width(overdue.last, 2)).isGreaterThan(width(due, 2));
    assertThat(overdue.coverage()).isGreaterThan(0.9);
  }

  @Test
  void withNoFastLinkTheOthersFollowTheSlowOnes() {
    int[] often = Bench.linksExcept(mesh, 1, 4).stream().toArray();
    SlowPoller poller =
        new SlowPoller(new Bench(mesh, 60, 6), new BitSet()).every(5, often).every(1440, 2, 3);
    poller.run(1440);
    Bench.Tally slow = poller.run(1440, often);
    double slowHolding = poller.holding.error();
    Bench.Tally daily = poller.run(1440, 2, 3);
    double dailyHolding = poller.holding.error();
    Bench.Tally unread = poller.run(1440, 8, 9);

    assertThat(slow.error()).isLessThan(slowHolding);
    assertThat(daily.error()).isLessThan(0.7 * dailyHolding);
    assertThat(unread.last.evidence()[8]).isEqualTo(Evidence.TOPOLOGY);
    assertThat(List.of(slow, daily, unread))
        .allSatisfy(each -> assertThat(each.coverage()).isGreaterThan(0.9));
  }

  /** One cable is read in every slot, one never, and the rest and two routers' edges slowly. */
  private SlowPoller mostlySlow(long seed) {
    return new SlowPoller(new Bench(mesh, 60, seed), Networks.rows(0, 1))
        .every(5, Bench.linksExcept(mesh, 0, 4).stream().toArray())
        .every(5, mesh.ingressRow(4), mesh.egressRow(4), mesh.ingressRow(5), mesh.egressRow(5));
  }

  private static Bench.Tally ofUnreadCable(SlowPoller poller) {
    poller.run(300);
    return poller.run(600, 8, 9);
  }

  /** On one cable the guess without them can be lucky, so this takes ten networks. */
  @Test
  void slowReadingsLowerTheErrorOfVirtualLinks() {
    double informed = 0;
    double uninformed = 0;
    for (int seed = 1; seed <= 10; seed++) {
      informed += ofUnreadCable(mostlySlow(seed)).error();
      uninformed +=
          ofUnreadCable(new SlowPoller(new Bench(mesh, 60, seed), Networks.rows(0, 1))).error();
    }

    assertThat(informed).isLessThan(0.9 * uninformed);
  }

  @Test
  void slowReadingsSetTheLevelsOfFlowsVirtualLinksAndForecasts() {
    int edge = mesh.ingressRow(4);
    SlowPoller with = mostlySlow(7);
    Bench.Tally informed = ofUnreadCable(with);
    Bench.Tally uninformed =
        ofUnreadCable(new SlowPoller(new Bench(mesh, 60, 7), Networks.rows(0, 1)));

    assertThat(informed.width()).isLessThan(uninformed.width());
    assertThat(informed.coverage()).isGreaterThan(0.9);
    assertThat(informed.last.bps()[edge]).isCloseTo(with.bench.truth[edge], withinPercentage(30));
    assertThat(with.model.flows().orElseThrow().loadsBps()[4])
        .isCloseTo(with.model.slowLevels().orElseThrow().levelBps()[4], withinPercentage(10));
    assertThat(with.model.forecast(4, 600).orElseThrow().bps())
        .isCloseTo(with.bench.truth[4], withinPercentage(25));
  }

  @Test
  void aRestartInMidSpanChangesLittle() {
    SlowPoller[] pollers = {atTenSeconds(8).every(300, SLOW), atTenSeconds(8).every(300, SLOW)};
    Stream.of(pollers).forEach(poller -> poller.run(3_150));
    Map<String, float[]> saved = new TreeMap<>();
    pollers[1].model.save(new ModelState(saved, mesh));
    pollers[1].model = pollers[1].newModel();
    ModelState state = new ModelState(saved, mesh);
    pollers[1].model.restore(state);

    assertThat(state.mismatches()).isEmpty();
    for (int slots : new int[] {1, 160}) {
      Estimates kept = pollers[0].run(slots).last;
      Estimates restarted = pollers[1].run(slots).last;
      for (int row : SLOW) {
        assertThat(restarted.evidence()[row]).isEqualTo(Evidence.SLOW);
        assertThat(restarted.bps()[row]).isCloseTo(kept.bps()[row], withinPercentage(2));
        assertThat(width(restarted, row)).isCloseTo(width(kept, row), withinPercentage(15));
      }
    }
  }

  @Test
  void whatWasLearnedFollowsALinksNameThroughAChangeOfTheConfig() {
    SlowPoller poller = atTenSeconds(9).every(30, SLOW);
    poller.run(HOUR);
    Map<String, float[]> saved = new TreeMap<>();
    poller.model.save(new ModelState(saved, mesh));
    List<Topology.Link> links = new ArrayList<>(mesh.links());
    Collections.rotate(links, 2);
    Topology rotated = new Topology(mesh.nodes(), links, List.of());
    Model model =
        poller.bench.model(new Prior(rotated, null), Bench.linksExcept(rotated, 2, 5, 10));
    model.restore(new ModelState(saved, rotated));

    Readings slot = poller.next();
    Readings moved = Readings.blank(slot.time(), mesh.rowCount());
    IntStream.range(0, links.size())
        .forEach(link -> moved.bps()[(link + 2) % links.size()] = slot.bps()[link]);
    assertThat(model.step(moved).estimates().bps()[4])
        .isCloseTo(poller.model.step(slot).estimates().bps()[2], withinPercentage(2));
  }

  @Test
  void followsAFailureAndItsRepairBeforeTheNextReading() {
    SlowPoller poller = atTenSeconds(10).every(90, SLOW);
    poller.run(4 * HOUR + 5);
    poller.bench.takeDown(2);
    Bench.Tally failed = poller.run(60, SLOW);
    double failedHolding = poller.holding.error();
    Bench.Tally settled = poller.run(HOUR + 30, SLOW);
    poller.bench.takeDown();
    Bench.Tally repaired = poller.run(60, SLOW);

    assertThat(failed.error()).isLessThan(0.6 * failedHolding);
    assertThat(List.of(failed, settled, repaired))
        .allSatisfy(each -> assertThat(each.coverage()).isGreaterThan(0.9));
  }

  @Test
  void aLinkIsSlowOnlyWhileItsOrdinaryReadingsAreMissing() {
    SlowPoller poller =
        new SlowPoller(new Bench(mesh, 10, 11), Bench.linksExcept(mesh)).every(30, 2, 3);
    Estimates measured = poller.run(HOUR - 2).last;
    poller.fast.clear(2, 4);
    Estimates lostPoll = poller.run(3).last;
    Bench.Tally slow = poller.run(HOUR, 2, 3);
    poller.fast.set(2, 4);
    Estimates again = poller.run(1).last;

    assertThat(List.of(measured, lostPoll, slow.last, again))
        .extracting(each -> each.kind()[2] + " " + each.evidence()[2])
        .containsExactly("MEASURED null", "FILLED HISTORY", "VIRTUAL SLOW", "MEASURED null");
    assertThat(slow.coverage()).isGreaterThan(0.85);
  }

  @Test
  void fastLinksThatStartAfterTheSlowOnesHistoryAreFollowed() {
    SlowPoller poller = withSharedSwings(12).every(30, SLOW);
    BitSet fast = (BitSet) poller.fast.clone();
    poller.fast.clear();
    poller.run(4 * HOUR);
    poller.fast.or(fast);
    Bench.Tally tally = poller.run(HOUR, SLOW);

    assertThat(tally.error()).isLessThan(0.9 * poller.holding.error());
    assertThat(tally.coverage()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @CsvSource({"0.1, 1", "0, 1", "1, 0.1", "0.5, 1"})
  void settlesWithinAFewReadingsOfALastingStep(double before, double after) {
    SlowPoller poller = atTenSeconds(14).every(30, SLOW);
    poller.disturbance = truth -> truth[2] *= before;
    poller.run(6 * HOUR);
    poller.disturbance = truth -> truth[2] *= after;
    poller.run(4 * 30);
    Bench.Tally tally = poller.run(2 * HOUR, 2);

    assertThat(tally.error()).isLessThan(1.25 * poller.holding.error());
    assertThat(tally.coverage()).isGreaterThan(0.88);
  }

  @Test
  void aLaterReadingOfTheSameSpanReplacesTheFirst() {
    SlowPoller poller = atTenSeconds(15).every(30, SLOW);
    double usualBps = poller.run(2 * HOUR, 2).last.bps()[2];
    poller.stop();
    poller.run(29);
    long endMillis = 0;
    for (double bps : new double[] {usualBps / 8, usualBps}) {
      Readings slot = poller.next();
      endMillis = endMillis == 0 ? slot.time().toEpochMilli() : endMillis;
      poller.model.step(
          slot.plus(List.of(new SlowReading(2, endMillis - 300_000, endMillis, bps))));
    }

    assertThat(poller.run(1, 2).last.bps()[2]).isCloseTo(usualBps, withinPercentage(25));
  }

  @Test
  void ofAHugeBacklogTheNewestReadingsCount() {
    SlowPoller poller = atTenSeconds(17);
    double bps = poller.run(HOUR, 2).last.bps()[2];
    Readings slot = poller.next();
    List<SlowReading> backlog = new ArrayList<>();
    for (long age = 50_000; age >= 0; age--) {
      long endMillis = slot.time().toEpochMilli() - 300_000 * age;
      backlog.add(new SlowReading(2, endMillis - 300_000, endMillis, age < 100 ? bps : bps / 10));
    }

    assertThat(poller.model.step(slot.plus(backlog)).estimates().bps()[2])
        .isCloseTo(bps, withinPercentage(30));
  }

  @Test
  void aLinkThatIsDownAndReadOnTimeIsNotOverdue() {
    SlowPoller poller = atTenSeconds(16).every(30, SLOW);
    poller.run(HOUR);
    poller.bench.takeDown(2);
    poller.run(HOUR + 5);
    poller.bench.takeDown();

    assertThat(poller.run(1, 2).last.kind()[2]).isEqualTo(Kind.VIRTUAL);
  }

  @Test
  void oneWildReadingIsSoonForgotten() {
    SlowPoller poller = atTenSeconds(13).every(30, SLOW);
    poller.run(HOUR);
    Bench.Tally before = poller.run(HOUR + 7, 2);
    Readings slot = poller.next();
    long millis = slot.time().toEpochMilli();
    poller.model.step(slot.plus(List.of(new SlowReading(2, millis - 300_000, millis, 1e15))));
    poller.run(HOUR / 2);
    Bench.Tally after = poller.run(HOUR, 2);

    assertThat(after.error()).isLessThan(1.5 * before.error());
    assertThat(after.width()).isLessThan(2 * before.width());
  }

  @Property(tries = 60, seed = "13")
  void estimatesAreOrderedAndFiniteWhateverIsReadAndWhenever(@ForAll long seed) {
    Random random = new Random(seed);
    Topology topology = Networks.random(random);
    Bench bench =
        new Bench(
            topology,
            60,
            Simulation.of(
                new Prior(topology, null),
                new Traffic(Traffic.Source.STABLE, 0.9, 1.3, 0.3),
                128,
                seed));
    BitSet polled = new BitSet();
    int density = random.nextInt(3);
    IntStream.range(0, topology.rowCount())
        .filter(row -> random.nextInt(3) < density)
        .forEach(polled::set);
    Prior prior = random.nextBoolean() ? bench.surveyed() : new Prior(topology, null);
    Model model = bench.model(prior, polled);
    double scale = random.nextInt(4) == 0 ? 0 : 1;
    BitSet read = new BitSet();
    for (int t = 0; t < 80; t++) {
      if (random.nextInt(15) == 0) {
        bench.takeDown(random.ints(random.nextInt(3), 0, topology.cableCount()).toArray());
      }
      if (random.nextInt(20) == 0) {
        Map<String, float[]> saved = new TreeMap<>();
        model.save(new ModelState(saved, topology));
        model = bench.model(prior, polled);
        model.restore(new ModelState(saved, topology));
      }
      bench.slot += random.nextInt(40) == 0 ? 2000 : 0;
      Readings slot = bench.next(random.nextInt(4) == 0 ? new BitSet() : polled);
      List<SlowReading> slow = new ArrayList<>();
      for (int row : random.ints(random.nextInt(6), 0, topology.rowCount()).toArray()) {
        long end = slot.time().toEpochMilli() - (long) Math.pow(10, 9 * random.nextDouble());
        double bps = scale * bench.truth[row] * (random.nextInt(50) == 0 ? 1e9 : 1);
        slow.add(
            new SlowReading(row, end - (long) Math.pow(10, 10 * random.nextDouble()), end, bps));
        read.set(row, read.get(row) || !(polled.get(row) || slot.downLinks().get(row)));
      }
      Estimates estimates = model.step(slot.plus(slow)).estimates();
      for (int row = 0; row < topology.rowCount(); row++) {
        if (read.get(row) || !Double.isNaN(estimates.expected()[row])) {
          assertThat(estimates.lower()[row])
              .as("slot %d row %d", t, row)
              .isBetween(0.0, estimates.expected()[row]);
          assertThat(estimates.upper()[row])
              .isFinite()
              .isBetween(estimates.expected()[row], Bench.ceilingBps(model, topology, row));
        }
      }
    }
  }
}
