package netkrige.storage.history;

import static netkrige.storage.store.Slots.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.atIndex;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Field;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.Selection;
import netkrige.storage.slot.Slot;
import netkrige.storage.slot.SlowBlocks;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Slow readings through the store, and back as a recording and as a chart's steps. */
class SlowStorageTest {
  private static final Duration INTERVAL = Duration.ofSeconds(10);

  @TempDir Path folder;
  private Config config;
  private Topology topology;

  @BeforeEach
  void configure() throws IOException {
    config =
        ConfigFile.read(
            Files.writeString(
                folder.resolve("n.yaml"),
                "state_dir: .\nrouters: {a: {}, b: {}}\nlinks: [{from: a, to: b, capacity: 1G}]"),
            Map.of());
    topology = config.network().topology();
  }

  private static SlowReading reading(int row, double startSecond, double endSecond, double bps) {
    return new SlowReading(
        row,
        1000 * START + Math.round(1000 * startSecond),
        1000 * START + Math.round(1000 * endSecond),
        bps);
  }

  /** Stores an hour of slots, with the readings that became known at some of its seconds. */
  private Store stored(Map<Integer, List<SlowReading>> known) {
    Store store = new Store(config.storage());
    SlowBlocks blocks = new SlowBlocks(topology, INTERVAL);
    Block other = Block.blank(Slots.layout(1));
    for (int second = 10; second <= 3600; second += 10) {
      Readings slot =
          Readings.blank(Instant.ofEpochSecond(START + second), topology.rowCount())
              .plus(known.getOrDefault(second, List.of()));
      store.appendInBatch(
          new Slot(
              slot.time(), Stream.concat(Stream.of(other), blocks.pack(slot).stream()).toList()));
    }
    store.flush();
    return store;
  }

  private List<SlowReading> readBack(Map<Integer, List<SlowReading>> known) {
    stored(known).close();
    try (StoredReadings stored = new StoredReadings(config, topology, Instant.EPOCH, Instant.MAX)) {
      return Stream.generate(stored::next)
          .takeWhile(Objects::nonNull)
          .flatMap(slot -> slot.slow().stream())
          .toList();
    }
  }

  @Test
  void readingsComeBackWholeEvenIfSeveralOfALinkCameInOneSlot() {
    List<SlowReading> first = List.of(reading(1, 0.25, 300.5, 7));
    List<SlowReading> backlog =
        List.of(
            reading(0, -86_400, 0, 1),
            reading(0, 0, 300, 2),
            reading(0, 300, 600, 3),
            reading(topology.ingressRow(1), 0, 600, 4));

    assertThat(readBack(Map.of(300, first, 900, backlog)))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(first.stream(), backlog.stream()).toList());
  }

  @Test
  void readingsShorterThanASlotAreJoined() {
    assertThat(
            readBack(
                Map.of(
                    20,
                    List.of(reading(0, 0, 2, 100), reading(0, 2, 10, 50), reading(0, 10, 15, 1)))))
        .containsExactly(reading(0, 0, 10, 60), reading(0, 10, 15, 1));
  }

  @Test
  void aPortsSlowReadingsFillTheirSpansBesideItsOrdinaryOnes() {
    List<List<String>> port = List.of(List.of("a", "e0"));
    List<String> tags = List.of("router", "interface");
    Layout layout =
        new Layout("ports", tags, List.of(Field.IN_BPS, SlowBlocks.SPAN, SlowBlocks.AGE), port);
    float none = Float.NaN;
    Map<Integer, float[]> values =
        Map.of(
            10, new float[] {7, none, none},
            50, new float[] {1, 30, 10},
            90, new float[] {2, 30, 10},
            100, new float[] {8, none, none});
    Aggregate in = Aggregate.of(Field.IN_BPS);
    Selection selection = new Selection("ports", tags, port, List.of(in));
    try (Store store = new Store(config.storage());
        History history = new History(store, null, Set.of(), INTERVAL, Clock.SYSTEM)) {
      for (int second = 10; second <= 100; second += 10) {
        Block block =
            new Block(layout, values.getOrDefault(second, new float[] {none, none, none}));
        store.appendInBatch(new Slot(Instant.ofEpochSecond(START + second), List.of(block)));
      }
      store.flush();

      assertThat(
              SlowSteps.readMixed(history, selection, new TimeRange(START, START + 100, 10))
                  .series()
                  .get(0)
                  .values(in))
          .containsExactly(7, 1, 1, 1, none, 2, 2, 2, none, 8);
      assertThat(
              SlowSteps.readMixed(history, selection, new TimeRange(START, START + 30, 10))
                  .series()
                  .get(0)
                  .values(in))
          .as("a reading that was stored after the range")
          .containsExactly(7, 1, 1);
    }
  }

  @Test
  void aChartHasEachReadingOverItsOwnSpanHoweverLateItCame() {
    try (Store store =
            stored(
                Map.of(
                    300,
                    List.of(reading(0, 0, 300, 1)),
                    3000,
                    List.of(reading(0, 300, 480, 2), reading(0, 600, 900, 3))));
        History history = new History(store, null, Set.of(), INTERVAL, Clock.SYSTEM)) {
      float none = Float.NaN;

      assertThat(SlowSteps.read(history, "a->b", new TimeRange(START + 180, START + 720, 10)))
          .startsWith(1, 1)
          .contains(1, atIndex(11))
          .contains(2, atIndex(12))
          .contains(2, atIndex(29))
          .contains(none, atIndex(30))
          .endsWith(3);
      assertThat(SlowSteps.read(history, "a->b", new TimeRange(START, START + 300, 60)))
          .containsExactly(1, 1, 1, 1, 1);
      assertThat(SlowSteps.read(history, "b->a", new TimeRange(START, START + 120, 60)))
          .containsExactly(none, none);
    }
  }
}
