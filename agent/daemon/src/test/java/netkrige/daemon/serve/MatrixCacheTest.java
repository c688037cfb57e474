package netkrige.daemon.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import netkrige.datasource.source.SourceException;
import netkrige.kriging.anomaly.Sensitivity;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.network.ModelKind;
import netkrige.network.NodeKind;
import netkrige.network.Readings;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class MatrixCacheTest {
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
  private final MatrixCache cache = new MatrixCache(jobs::add, Duration.ZERO);

  private AnsweredSlot slot(long second) {
    Readings readings = Readings.blank(Instant.ofEpochSecond(second), pair.rowCount());
    readings.bps()[0] = 1e8;
    model.step(readings);
    return model.lastSlot().orElseThrow();
  }

  @Test
  void aRecentMatrixStandsInWhileOneJobRunsButAnOldOneDoesNot() {
    AnsweredSlot first = slot(1_000);
    assertThatThrownBy(() -> cache.of(first)).isInstanceOf(SourceException.class);
    jobs.remove().run();
    assertThat(cache.of(first).flows()).hasSize(2);
    assertThat(jobs).isEmpty();

    assertThat(cache.of(slot(1_010)).time().getEpochSecond()).isEqualTo(1_000);
    assertThatThrownBy(() -> cache.of(slot(1_400))).hasMessageContaining("ask again");
    assertThat(jobs).hasSize(1);
  }
}
