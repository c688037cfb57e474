package netkrige.daemon.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import netkrige.datasource.source.SourceException;
import netkrige.kriging.anomaly.Sensitivity;
import netkrige.kriging.cancel.Cancellation;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.network.ModelKind;
import netkrige.network.NodeKind;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;

class SlotResultCacheTest {
  private final Topology pair =
      new Topology(
          List.of(new Topology.Node("a", NodeKind.ROUTER), new Topology.Node("b", NodeKind.ROUTER)),
          List.of(
              new Topology.Link("a->b", 0, 1, 1e9, 1, Double.NaN),
              new Topology.Link("b->a", 1, 0, 1e9, 1, Double.NaN)),
          List.of());
  private final Model model =
      new Model(
          new ModelSettings(ModelKind.DEFAULT, 0.9, 2, new Sensitivity(3, 0, 0.3, 4)),
          new Prior(pair, null),
          BitSet.valueOf(new long[] {1}),
          10,
          false,
          Worker.INLINE);
  private final Queue<Runnable> jobs = new ArrayDeque<>();
  private final ManualClock clock = new ManualClock(Instant.EPOCH);
  private Duration cost = Duration.ZERO;
  private Runnable duringJob = () -> {};
  private int finishedJobs;
  private final Cancellation cancellation = new Cancellation();
  private final SlotResultCache<Long> cache =
      new SlotResultCache<>("the sum", this::work, jobs::add, cancellation, Duration.ZERO, clock);

  private Long work(AnsweredSlot slot) {
    clock.advance(cost);
    duringJob.run();
    Cancellation.check();
    finishedJobs++;
    return slot.estimates().time().getEpochSecond();
  }

  private AnsweredSlot slot(long second) {
    return slot(second, false);
  }

  private AnsweredSlot slot(long second, boolean isCut) {
    Readings readings = Readings.blank(Instant.ofEpochSecond(second), pair.rowCount());
    readings.bps()[0] = isCut ? 0 : 1e8;
    readings.downLinks().set(0, 2, isCut);
    model.step(readings);
    return model.lastSlot().orElseThrow();
  }

  private void assertPending(AnsweredSlot slot) {
    assertThatThrownBy(() -> cache.of(slot))
        .isInstanceOf(SourceException.class)
        .hasMessageContaining("the sum is being worked out");
  }

  private void workOut(AnsweredSlot slot) {
    assertPending(slot);
    jobs.remove().run();
    assertThat(cache.of(slot)).isEqualTo(slot.estimates().time().getEpochSecond());
  }

  @Test
  void aRecentResultStandsInWhileOneJobRunsButAnOldOneDoesNot() {
    workOut(slot(1_000));
    assertThat(jobs).isEmpty();

    assertThat(cache.of(slot(1_010))).isEqualTo(1_000);
    assertPending(slot(1_400));
    assertThat(jobs).hasSize(1);
  }

  @Test
  void askingInEverySlotCostsATwentiethOfTheTimeAndAlwaysGetsAResult() {
    cost = Duration.ofSeconds(30);
    workOut(slot(10));
    while (clock.wallMillis() < 6_000_000) {
      clock.advance(Duration.ofSeconds(10));
      long second = clock.wallMillis() / 1000;
      assertThat(cache.of(slot(second))).isBetween(second - 660, second);
      Stream.ofNullable(jobs.poll()).forEach(Runnable::run);
    }
    assertThat(finishedJobs).isBetween(10, 11);
  }

  @Test
  void aCutAndItsRepairAreWorkedOutAtOnceButALinkThatFlapsMustWait() {
    cost = Duration.ofSeconds(30);
    workOut(slot(10));
    workOut(slot(20, true));
    workOut(slot(30));

    assertPending(slot(40, true));
    assertThat(jobs).isEmpty();
    clock.advance(Duration.ofMinutes(10));
    workOut(slot(640, true));
  }

  @Test
  void aFailedJobIsToldAndTriedAgainWithTheNextSlot() {
    duringJob =
        () -> {
          throw new ArithmeticException("singular");
        };
    AnsweredSlot first = slot(10);
    assertPending(first);
    jobs.remove().run();
    assertThatThrownBy(() -> cache.of(first))
        .hasMessageContainingAll("cannot be worked out", "singular");
    assertThat(jobs).isEmpty();

    duringJob = () -> {};
    AnsweredSlot second = slot(20);
    assertThatThrownBy(() -> cache.of(second)).hasMessageContaining("singular");
    jobs.remove().run();
    assertThat(cache.of(second)).isEqualTo(20);
  }

  @Test
  void cancellingEndsTheJobAndStartsNoOther() {
    duringJob = cancellation::request;
    assertPending(slot(10));
    jobs.remove().run();
    assertPending(slot(20));
    assertThat(finishedJobs).isZero();
    assertThat(jobs).isEmpty();
  }
}
