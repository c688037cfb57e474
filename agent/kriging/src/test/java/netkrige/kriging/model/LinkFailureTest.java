package netkrige.kriging.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import netkrige.kriging.Bench;
import netkrige.kriging.Event;
import netkrige.kriging.routing.Topology;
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
        .extracting(Event::type, Event::row)
        .containsExactly(tuple(Event.Type.LINK_DOWN, 2), tuple(Event.Type.LINK_DOWN, 3));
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
        new Worker() {
          @Override
          public <T> Job<T> start(Supplier<T> work, boolean isUrgent) {
            jobs.add(isUrgent);
            return INLINE.start(work, isUrgent);
          }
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
        new Worker() {
          @Override
          public <T> Job<T> start(Supplier<T> work, boolean isUrgent) {
            return new Job<>() {
              @Override
              public boolean isDone() {
                return !isStalled[0];
              }

              @Override
              public Optional<T> result() {
                return Optional.of(work.get());
              }
            };
          }
        };
    BitSet polled = Bench.linksExcept(mesh, 8, 10);
    Model model = new Model(Bench.DEFAULT, bench.surveyed(), polled, 300, false, stalling);
    bench.run(model, polled, DAY);
    isStalled[0] = true;
    bench.takeDown(1);

    assertThat(bench.run(model, polled, 10, 16, 17, 20, 21).coverage()).isEqualTo(1);
  }
}
