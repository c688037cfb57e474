package netkrige.kriging.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import netkrige.kriging.Bench;
import netkrige.network.Disagreement;
import netkrige.network.Estimates;
import netkrige.network.FindingType;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

/** Fits that take longer than a slot: each waits in a queue until the test runs it. */
class RefitsTest {
  private static final int UNPOLLED_LINK = 16;

  private final Topology mesh = Bench.mesh();
  private final Bench bench = new Bench(mesh, 60, 1);
  private final BitSet polled = Bench.linksExcept(mesh, 8);
  private final Queue<Runnable> jobs = new ArrayDeque<>();
  private final Model model =
      new Model(
          Bench.DEFAULT, bench.surveyed(), polled, 60, false, (job, isUrgent) -> jobs.add(job));

  private Estimates slotWithout(int... cables) {
    bench.takeDown(cables);
    return model.step(bench.next(polled)).estimates();
  }

  private void runJobs() {
    while (!jobs.isEmpty()) {
      jobs.remove().run();
    }
  }

  private List<String> failures() {
    return model.disagreements().stream()
        .filter(each -> each.type() == FindingType.MODEL_FAILURE)
        .map(Disagreement::message)
        .toList();
  }

  @Test
  void aFailureCancelsTheFitForTheOldRoutesAndStartsItsOwnAtOnce() {
    slotWithout();
    slotWithout(1);
    assertThat(jobs).hasSize(2);
    runJobs();

    assertThat(slotWithout(1).bps()[UNPOLLED_LINK]).isNotNaN();
    assertThat(failures()).isEmpty();
    slotWithout();
    assertThat(jobs).as("the first routes are still to be fitted").hasSize(1);
  }

  @Test
  void aFitForThePresentRoutesIsLeftToEnd() {
    slotWithout();
    slotWithout();
    assertThat(jobs).hasSize(1);
  }

  @Test
  void endlessFailuresDoNotCancelEveryFit() {
    for (int cable = 0; cable < 8; cable++) {
      slotWithout(cable);
    }
    assertThat(jobs).hasSize(3);
    runJobs();
    slotWithout(9);

    assertThat(model.flows()).isPresent();
  }

  @Test
  void routesThatOutrunEveryFitAreReportedUntilTheySettle() {
    for (int cable = 0; cable < 3; cable++) {
      slotWithout(cable);
      assertThat(failures()).isEmpty();
      runJobs();
    }
    slotWithout(3);
    assertThat(failures()).singleElement().asString().contains("flapping");

    runJobs();
    slotWithout(3);
    assertThat(failures()).isEmpty();
  }

  @Test
  void aStoppedModelCancelsItsFitAndStartsNoOther() {
    slotWithout();
    model.stopFitting();
    runJobs();
    slotWithout(1);

    assertThat(jobs).isEmpty();
    assertThat(model.flows()).isEmpty();
    assertThat(failures()).isEmpty();
  }
}
