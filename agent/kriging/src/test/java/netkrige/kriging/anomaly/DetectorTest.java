package netkrige.kriging.anomaly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Bench;
import netkrige.kriging.ModelState;
import netkrige.kriging.Networks;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.network.Disagreement;
import netkrige.network.Event;
import netkrige.network.ModelKind;
import netkrige.network.Readings;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class DetectorTest {
  private static final int DAY = 288;
  private static final int FAULTY = 2;
  private final Topology mesh = Bench.mesh();
  private final BitSet all = Bench.linksExcept(mesh);
  private final Bench bench = new Bench(mesh, 300, 2);

  private Model trained(Sensitivity sensitivity) {
    Model model =
        new Model(
            new ModelSettings(ModelKind.DEFAULT, 0.9, 1.5, sensitivity),
            new Prior(mesh, null),
            all,
            300,
            false,
            Worker.INLINE);
    bench.run(model, all, 3 * DAY);
    return model;
  }

  private Bench.Tally fault(Model model, int slotCount, double factor) {
    Bench.Tally tally = new Bench.Tally();
    for (int slot = 0; slot < slotCount; slot++) {
      Readings readings = bench.next(all);
      readings.bps()[FAULTY] *= factor;
      tally.add(model.step(readings), bench.truth);
    }
    return tally;
  }

  @Test
  void pValuesAreUniformOnTrafficThatFollowsTheModel() {
    Model model = trained(Bench.SENSITIVITY);
    double[] pValues =
        IntStream.range(0, 6 * DAY)
            .boxed()
            .flatMapToDouble(
                slot -> DoubleStream.of(model.step(bench.next(all)).estimates().pValue()).limit(22))
            .toArray();

    for (double level : new double[] {0.05, 0.2, 0.5, 0.8}) {
      assertThat(DoubleStream.of(pValues).filter(p -> p < level).count() / (double) pValues.length)
          .isCloseTo(level, within(0.015));
    }
    assertThat(DoubleStream.of(pValues).filter(p -> p < 0.01).count() / (double) pValues.length)
        .isBetween(0.003, 0.012);
  }

  @Test
  void falseAlarmsStayWithinTheBudget() {
    assertThat(bench.run(trained(new Sensitivity(2, 0, 0, 3)), all, 10 * DAY).raised())
        .hasSizeLessThanOrEqualTo(30);
  }

  @Test
  void oneFaultOfFourHoursIsOneEventOnTheRightLink() {
    Model model = trained(Bench.SENSITIVITY);
    Instant start = Instant.ofEpochSecond(Bench.START_SECOND + (bench.slot + 1) * 300);

    Bench.Tally during = fault(model, 48, 0.4);
    Bench.Tally after = fault(model, 48, 1);

    assertThat(during.events)
        .extracting(Event::type, Event::link, Event::start)
        .containsExactly(tuple(Event.Type.DROP, mesh.rowNames().get(FAULTY), start));
    assertThat(after.events)
        .extracting(Event::start, Event::end)
        .containsExactly(tuple(start, start.plusSeconds(47 * 300)));
    assertThat(after.events.get(0).seenBps() / after.events.get(0).expectedBps())
        .isCloseTo(0.4, within(0.06));
  }

  @Test
  void virtualBandsHoldWhileAReadingIsFaulty() {
    BitSet polled = Bench.linksExcept(mesh, 2, 9);
    Model model = bench.model(bench.surveyed(), polled);
    bench.run(model, polled, 3 * DAY);
    Bench.Tally tally = new Bench.Tally();
    for (int slot = 0; slot < 24; slot++) {
      Readings readings = bench.next(polled);
      readings.bps()[FAULTY] *= 3;
      tally.add(model.step(readings), bench.truth, 4, 18);
    }
    assertThat(tally.coverage()).isGreaterThan(0.9);
  }

  @Test
  void aFaultOutlastsAFlapElsewhere() {
    Topology withSpare = Networks.of("a-b", "b-c", "c-d", "d-a", "a-c:3", "d-e", "d-e");
    Bench source = new Bench(withSpare, 300, 2);
    BitSet polled = Bench.linksExcept(withSpare);
    Model model = source.model(source.surveyed(), polled);
    source.run(model, polled, 3 * DAY);
    for (int slot = 0; slot < 24; slot++) {
      source.takeDown(slot == 10 ? new int[] {6} : new int[0]);
      Readings readings = source.next(polled);
      readings.bps()[FAULTY] *= 0.2;
      model.step(readings);
    }
    assertThat(model.openEvents())
        .extracting(Event::type, Event::link)
        .containsExactly(tuple(Event.Type.DROP, mesh.rowNames().get(FAULTY)));
  }

  @Test
  void aLinkThatReturnsAfterDaysAtAnotherHourIsNoEvent() {
    Model model = trained(Bench.SENSITIVITY);
    bench.run(model, Bench.linksExcept(mesh, 1), 5 * DAY / 2);

    assertThat(bench.run(model, all, DAY / 4).raised()).isEmpty();
  }

  @Test
  void aLastingChangeStopsAlarming() {
    Model model = trained(Bench.SENSITIVITY);

    Bench.Tally tally = fault(model, 2 * DAY, 2);

    assertThat(tally.raised())
        .extracting(Event::type, Event::link)
        .containsOnly(tuple(Event.Type.SURGE, mesh.rowNames().get(FAULTY)));
    assertThat(model.openEvents()).isEmpty();
    assertThat(fault(model, 2 * DAY, 2).raised())
        .hasSizeLessThan(2 * (int) Bench.SENSITIVITY.falseAlarmsPerDay());
  }

  @Test
  void aLargerBudgetRaisesMoreAndIsStillKept() {
    int raisedBefore = -1;
    for (int perDay : new int[] {1, 10, 50}) {
      int raised =
          bench.run(trained(new Sensitivity(1, 0, 0, perDay)), all, 4 * DAY).raised().size();
      assertThat(raised).isGreaterThan(raisedBefore).isLessThanOrEqualTo(4 * perDay);
      raisedBefore = raised;
    }
  }

  @Test
  void aLinkThatFallsToZeroIsOneDropAndThenAFinding() {
    Model model = trained(Bench.SENSITIVITY);

    Bench.Tally tally = fault(model, 3 * DAY, 0);

    assertThat(tally.events)
        .filteredOn(event -> event.link().equals(mesh.rowNames().get(FAULTY)))
        .extracting(Event::type, Event::seenBps, event -> event.end() != null)
        .containsExactly(tuple(Event.Type.DROP, 0.0, false), tuple(Event.Type.DROP, 0.0, true));
    assertThat(tally.raised()).hasSizeLessThanOrEqualTo(2);
    assertThat(model.openEvents()).isEmpty();
    assertThat(model.disagreements())
        .extracting(Disagreement::subject)
        .containsExactly(mesh.rowNames().get(FAULTY));
  }

  @Test
  void aLinkThatAlwaysReadsZeroRaisesNoEvent() {
    assertThat(fault(bench.model(new Prior(mesh, null), all), 3 * DAY, 0).events)
        .extracting(Event::link)
        .doesNotContain(mesh.rowNames().get(FAULTY));
  }

  @Test
  void anIdleLinkRaisesNothingUntilItCarriesTraffic() {
    Model model = bench.model(new Prior(mesh, null), all);

    assertThat(fault(model, 3 * DAY, 1e-7).events)
        .extracting(Event::link)
        .doesNotContain(mesh.rowNames().get(FAULTY));
    assertThat(fault(model, 6, 1e-5).events).isEmpty();
    assertThat(fault(model, 6, 1).events)
        .extracting(Event::type, Event::link)
        .containsExactly(tuple(Event.Type.SURGE, mesh.rowNames().get(FAULTY)));
  }

  @Test
  void everyEventAgreesWithItsRatesWhileLinksComeAndGo() {
    Sensitivity eager = new Sensitivity(1, 1e8, 0.2, 200);
    Model model = trained(eager);
    Random random = new Random(1);
    double[] factors = DoubleStream.generate(() -> 1).limit(mesh.linkCount()).toArray();
    Bench.Tally tally = new Bench.Tally();
    for (int slot = 0; slot < 3 * DAY; slot++) {
      if (slot % 10 == 0) {
        factors[random.nextInt(6)] = random.nextInt(3);
      }
      Readings readings = bench.next(all);
      IntStream.range(0, factors.length).forEach(link -> readings.bps()[link] *= factors[link]);
      tally.add(model.step(readings), bench.truth);
    }

    assertThat(tally.events)
        .hasSizeGreaterThan(20)
        .allSatisfy(
            event ->
                assertThat(
                        (event.type() == Event.Type.SURGE ? 1 : -1)
                            * (event.seenBps() - event.expectedBps()))
                    .isGreaterThanOrEqualTo(eager.leastBps())
                    .isGreaterThanOrEqualTo(eager.leastShare() * event.expectedBps()));
  }

  @Test
  void countersReadEarlyOrLateRaiseLittleAtTenSeconds() {
    Bench fast = new Bench(mesh, 10, 2);
    Model model = fast.model(new Prior(mesh, null), all);
    Random random = new Random(1);
    double[] lateSeconds = new double[mesh.nodes().size()];
    Bench.Tally tally = new Bench.Tally();
    int faultSlot = 8_000;
    for (int slot = 0; slot < faultSlot + 6; slot++) {
      double[] beforeSeconds = lateSeconds.clone();
      Arrays.setAll(lateSeconds, router -> 0.5 * random.nextGaussian());
      Readings readings = fast.next(all);
      for (int link = 0; link < mesh.linkCount(); link++) {
        int router = mesh.links().get(link).from();
        readings.bps()[link] *= 1 + (lateSeconds[router] - beforeSeconds[router]) / 10;
      }
      readings.bps()[FAULTY] *= slot < faultSlot ? 1 : 0.2;
      tally.add(model.step(readings), fast.truth);
    }

    assertThat(tally.raised()).hasSizeLessThanOrEqualTo(2);
    assertThat(model.openEvents())
        .extracting(Event::type, Event::link)
        .containsExactly(tuple(Event.Type.DROP, mesh.rowNames().get(FAULTY)));
  }

  @Test
  void bandsHoldOnEveryLinkFromTenMegabitsToFourHundredGigabits() {
    double[] capacitiesBps = {4e11, 4e11, 1e11, 1e10, 1e9, 1e8, 1e7};
    Topology tree = Networks.of("a-b", "b-c", "c-d", "a-e", "b-f", "c-g", "d-h");
    List<Topology.Link> links = new ArrayList<>();
    for (Topology.Link link : tree.links()) {
      double capacityBps = capacitiesBps[links.size() / 2];
      links.add(new Topology.Link(link.name(), link.from(), link.to(), capacityBps, 1, Double.NaN));
    }
    Bench mixed = new Bench(new Topology(tree.nodes(), links, List.of()), 300, 2);
    BitSet polled = Bench.linksExcept(tree);
    Model model = mixed.model(new Prior(mixed.topology, null), polled);
    mixed.run(model, polled, DAY);

    for (int link = 0; link < links.size(); link += 2) {
      Bench.Tally tally = mixed.run(model, polled, 2 * DAY, link);
      assertThat(tally.coverage()).isBetween(0.9, 0.99);
      assertThat(tally.width()).isLessThan(1);
      assertThat(tally.raised()).hasSizeLessThanOrEqualTo(1);
    }
  }

  @Test
  void aRestartedModelKnowsItsNoiseAndEndsItsEvent() {
    Model before = trained(Bench.SENSITIVITY);
    Event raised = fault(before, 6, 0.4).raised().get(0);
    Map<String, float[]> saved = new TreeMap<>();
    before.save(new ModelState(saved, mesh));
    Model after = bench.model(new Prior(mesh, null), all);
    after.restore(new ModelState(saved, mesh));

    assertThat(fault(after, 18, 0.4).events).isEmpty();
    assertThat(fault(after, 18, 1).events)
        .extracting(Event::start, Event::end)
        .containsExactly(tuple(raised.start(), raised.start().plusSeconds(23 * 300)));
    assertThat(fault(after, 6, 0.4).raised()).hasSize(1);
  }

  @Test
  void aFaultTooShortOrTooSmallIsNoEvent() {
    assertThat(fault(trained(new Sensitivity(6, 0, 0.1, 4)), 5, 0.4).events).isEmpty();
    assertThat(fault(trained(new Sensitivity(3, 9e9, 0.1, 4)), 12, 0.4).events).isEmpty();
    assertThat(fault(trained(new Sensitivity(3, 0, 0.8, 4)), 12, 0.4).events).isEmpty();
  }
}
