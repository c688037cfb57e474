package netkrige.kriging.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import netkrige.kriging.Bench;
import netkrige.kriging.Networks;
import netkrige.kriging.flows.Prior;
import netkrige.network.Event;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class LinkFailureTest {
  private static final int DAY = 288;
  private final Topology mesh = Bench.mesh();
  private final Bench bench = new Bench(mesh, 300, 1);

  @Test
  void trafficMovesInTheSlotThatALinkFailsAndSetsOffNoOtherLink() {
    BitSet polled = Bench.linksExcept(mesh, 8, 10);
    Model model = bench.model(bench.surveyed(), polled);
    bench.run(model, polled, 2 * DAY);
    double beforeBps = bench.truth[20];

    bench.takeDown(1);
    Bench.Tally first = bench.run(model, polled, 1, 16, 17, 20, 21);
    assertThat(bench.truth[20]).isGreaterThan(1.5 * beforeBps);
    Bench.Tally later = bench.run(model, polled, DAY / 4, 16, 17, 20, 21);
    bench.takeDown();
    Bench.Tally repaired = bench.run(model, polled, DAY / 4, 16, 17, 20, 21);

    assertThat(first.error()).isLessThan(0.15);
    assertThat(first.raised())
        .extracting(Event::type, Event::link)
        .containsExactly(
            tuple(Event.Type.LINK_DOWN, mesh.rowNames().get(2)),
            tuple(Event.Type.LINK_DOWN, mesh.rowNames().get(3)));
    assertThat(later.coverage()).isGreaterThan(0.85);
    assertThat(later.events).isEmpty();
    assertThat(repaired.raised()).isEmpty();
    assertThat(repaired.events).hasSize(2);
  }

  @Test
  void aFlappingLinkCausesNoStormOfRefits() {
    Bench fast = new Bench(mesh, 10, 1);
    List<Boolean> jobs = new ArrayList<>();
    Worker counting =
        (job, isUrgent) -> {
          jobs.add(isUrgent);
          job.run();
        };
    BitSet polled = Bench.linksExcept(mesh, 8);
    Model model = new Model(Bench.DEFAULT, fast.surveyed(), polled, 10, false, counting);
    fast.run(model, polled, 1000);
    jobs.clear();
    Bench.Tally tally = new Bench.Tally();

    for (int slot = 0; slot < 360; slot++) {
      fast.takeDown(slot % 2 == 0 ? new int[] {1} : new int[0]);
      tally.add(model.step(fast.next(polled)), fast.truth, 16, 17);
    }

    assertThat(jobs).hasSizeLessThan(12).containsOnlyOnce(true);
    assertThat(tally.coverage()).isGreaterThan(0.9);
  }

  @Test
  void bandsAdmitTheMovedTrafficWhileAFitIsUnderWay() {
    boolean[] isStalled = {false};
    Worker stalling =
        (job, isUrgent) -> {
          if (!isStalled[0]) {
            job.run();
          }
        };
    BitSet polled = Bench.linksExcept(mesh, 8, 10);
    Model model = new Model(Bench.DEFAULT, bench.surveyed(), polled, 300, false, stalling);
    bench.run(model, polled, DAY);
    isStalled[0] = true;
    bench.takeDown(1);

    assertThat(bench.run(model, polled, 10, 16, 17, 20, 21).coverage()).isEqualTo(1);
  }

  @Test
  void aRepairWhileTheDaemonWasOffRaisesNoAnomaly() {
    BitSet all = Bench.linksExcept(mesh);
    Model before = bench.model(bench.surveyed(), all);
    bench.run(before, all, 3 * DAY);
    bench.takeDown(1);
    bench.run(before, all, DAY / 4);
    bench.takeDown();

    Model after =
        DefaultEstimatorTest.restored(before, mesh, bench.model(bench.surveyed(), all), mesh);

    // Stale levels would alarm at once; over hours, chance alone may.
    assertThat(bench.run(after, all, 12).raised()).isEmpty();
  }

  @Test
  void historyFromOtherMetricsDoesNotNarrowTheBands() {
    BitSet all = Bench.linksExcept(mesh);
    Model before = bench.model(bench.surveyed(), all);
    bench.run(before, all, 3 * DAY);
    Topology edited =
        Networks.of(
            "a-b:3", "b-c:40", "c-d:3", "d-e:5", "e-f:3", "f-g:4", "g-h:3", "h-a:5", "b-f:7",
            "c-g:6", "a-d:8");
    Bench rerouted = new Bench(edited, 300, bench.simulation);
    rerouted.slot = bench.slot;
    BitSet rest = Bench.linksExcept(mesh, 10);

    Model after =
        DefaultEstimatorTest.restored(
            before, mesh, rerouted.model(rerouted.surveyed(), rest), edited);
    Bench.Tally tally = rerouted.run(after, rest, DAY / 2, 20, 21);

    assertThat(tally.coverage()).isGreaterThan(0.9);
    assertThat(tally.raised()).isEmpty();
  }

  @Test
  void aRouterThatWasCutOffFromTheStartGetsTrafficOnceItIsBack() {
    BitSet polled = Bench.linksExcept(mesh, 6, 7);
    Model model = bench.model(new Prior(mesh, null), polled);
    bench.takeDown(6, 7);
    bench.run(model, polled, DAY);
    bench.takeDown();

    assertThat(bench.run(model, polled, 24, 12, 13, 14, 15).coverage()).isGreaterThan(0.9);
  }
}
