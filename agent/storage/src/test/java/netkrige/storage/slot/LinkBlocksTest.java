package netkrige.storage.slot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.NodeKind;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.network.series.Field;
import netkrige.network.series.LinkField;
import netkrige.network.series.LinkSeries;
import netkrige.network.series.Reduction;
import netkrige.network.series.Series;
import netkrige.network.time.TimeRange;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import netkrige.storage.store.StoreReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkBlocksTest {
  private static final Topology PAIR =
      new Topology(
          List.of(new Topology.Node("a", NodeKind.ROUTER), new Topology.Node("b", NodeKind.ROUTER)),
          List.of(
              new Topology.Link("a->b", 0, 1, 1000, 1, Double.NaN),
              new Topology.Link("b->a", 1, 0, 1000, 1, Double.NaN)),
          List.of());
  private static final BitSet FORWARD = BitSet.valueOf(new long[] {1});

  /** a->b has this reading, or else a fill of 300. b->a has no estimate. */
  private static Slot slot(int second, double bps) {
    Readings readings = Readings.blank(Instant.ofEpochSecond(second), PAIR.rowCount());
    readings.bps()[0] = bps;
    Estimates estimates = Estimates.of(readings, FORWARD);
    estimates.predict(0, 300, 200 + second, 400 + second, 1000);
    estimates.restOn(0, Evidence.HISTORY);
    return new Slot(
        readings.time(),
        new LinkBlocks(PAIR, FORWARD).pack(estimates, new BitSet(), Overrides.NONE));
  }

  /** Stored slots and rollups are read by these, so they can be added to and not changed. */
  @Test
  void keepsTheReleasedFields() {
    List<Field> fields = slot(10, 100).blocks().get(0).layout().fields();

    assertThat(fields)
        .extracting(Field::name, Reduction::of)
        .startsWith(
            tuple("bps", Reduction.MEAN),
            tuple("lower", Reduction.MIN),
            tuple("upper", Reduction.MAX),
            tuple("kind", Reduction.MAX),
            tuple("utilization", Reduction.MEAN),
            tuple("expected", Reduction.MEAN),
            tuple("p_value", Reduction.MIN),
            tuple("evidence", Reduction.MAX),
            tuple("up", Reduction.MIN));
    assertThat(LinkField.KIND.field().labels()).startsWith("measured", "filled", "virtual");
    assertThat(LinkField.EVIDENCE.field().labels())
        .containsSubsequence("history", "survey", "typical", "topology");
  }

  @Test
  void aWordThatWasStoredBeforeAnotherWasAddedKeepsItsMeaning(@TempDir Path folder) {
    Field released = Field.label("evidence", List.of("history", "survey", "typical", "topology"));
    Block block =
        new Block(
            new Layout(
                LinkBlocks.MEASUREMENT,
                List.of("link"),
                List.of(released),
                List.of(List.of("a->b"))),
            new float[] {released.valueOf("survey")});
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      Slots.write(store, new Slot(Instant.ofEpochSecond(10), List.of(block)));
      Selection selection =
          new Selection(
              LinkBlocks.MEASUREMENT,
              List.of("link"),
              List.of(List.of("a->b")),
              LinkField.aggregates(LinkField.EVIDENCE));

      assertThat(
              new LinkSeries(reader.read(selection, new TimeRange(0, 10, 10)).get(0))
                  .get(LinkField.EVIDENCE, 0))
          .isEqualTo(LinkField.EVIDENCE.field().valueOf("survey"));
    }
  }

  @Test
  void readsBackAsATypedSeries(@TempDir Path folder) {
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      List.of(slot(10, 100), slot(20, 500), slot(30, 100), slot(40, Double.NaN))
          .forEach(slot -> Slots.write(store, slot));
      Selection both =
          new Selection(
              LinkBlocks.MEASUREMENT,
              List.of("link"),
              List.of(List.of("a->b"), List.of("b->a")),
              LinkSeries.withPeak(LinkField.values()));

      List<Series> read = reader.read(both, new TimeRange(0, 60, 20));

      LinkSeries series = new LinkSeries(read.get(0));
      assertThat(Stream.of(0, 1, 2).map(series::kind))
          .containsExactly(Kind.MEASURED, Kind.FILLED, null);
      assertThat(Stream.of(0, 1, 2).map(series::isEstimate)).containsExactly(false, true, false);
      assertThat(
              Stream.of(LinkField.BPS, LinkField.LOWER, LinkField.UPPER, LinkField.UP)
                  .map(field -> series.get(field, 0)))
          .containsExactly(300f, 210f, 420f, 1f);
      assertThat(series.peakBps(0)).isEqualTo(500);
      assertThat(read.get(1).hasValue(0)).isFalse();
    }
  }
}
