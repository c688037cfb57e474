package netkrige.kriging.anomaly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Bench;
import netkrige.kriging.Networks;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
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
  void aFaultTooShortOrTooSmallIsNoEvent() {
    assertThat(fault(trained(new Sensitivity(6, 0, 0.1, 4)), 5, 0.4).events).isEmpty();
    assertThat(fault(trained(new Sensitivity(3, 9e9, 0.1, 4)), 12, 0.4).events).isEmpty();
    assertThat(fault(trained(new Sensitivity(3, 0, 0.8, 4)), 12, 0.4).events).isEmpty();
  }
}
