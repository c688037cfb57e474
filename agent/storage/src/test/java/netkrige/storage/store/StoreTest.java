package netkrige.storage.store;

import static netkrige.storage.store.Slots.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import netkrige.config.InputException;
import netkrige.config.StorageConfig;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Field;
import netkrige.network.series.Series;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.EventBlocks;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.Slot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  @TempDir Path folder;

  private static Slot event(long time) {
    Layout layout =
        new Layout(
            EventBlocks.MEASUREMENT,
            List.of("link", "type"),
            List.of(Field.bool("open")),
            List.of(List.of("s0", "surge")));
    return new Slot(Instant.ofEpochSecond(time), List.of(new Block(layout, new float[] {1})));
  }

  /** The same reduction, done plainly on the slots themselves. */
  private static float[] expected(
      Layout layout, int series, Aggregate column, TimeRange window, LongPredicate isStored) {
    DoubleSummaryStatistics[] steps =
        Stream.generate(DoubleSummaryStatistics::new)
            .limit(window.steps())
            .toArray(DoubleSummaryStatistics[]::new);
    for (long time = TimeRange.roundUp(window.after() + 1, 10);
        time <= window.until();
        time += 10) {
      float value =
          Slots.noisy(layout, time)
              .blocks()
              .get(0)
              .get(series, layout.fields().indexOf(column.field()));
      if (isStored.test(time) && !Float.isNaN(value)) {
        steps[window.indexOf(time)].accept(value);
      }
    }
    float[] values = new float[steps.length];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          steps[i].getCount() == 0
              ? Float.NaN
              : (float)
                  switch (column.reduction()) {
                    case MEAN -> steps[i].getAverage();
                    case MIN -> steps[i].getMin();
                    case MAX -> steps[i].getMax();
                  };
    }
    return values;
  }

  @Test
  void anyWindowEqualsTheReductionOfItsSlotsAcrossGapsAndRestarts() {
    Layout layout = Slots.layout(70);
    try (Store store = new Store(Slots.config(folder))) {
      Slots.fill(store, layout, 7, 500);
    }
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      Slots.fill(store, layout, 900, 1517);
      LongPredicate isStored =
          time ->
              (time >= START + 70 && time <= START + 5000)
                  || (time >= START + 9000 && time <= START + 15_170);
      Random random = new Random(6);
      for (long step : new long[] {10, 60, 300, 900, 3600, 7200, 86_400}) {
        long after = START - 100 + random.nextInt(6000);
        TimeRange window = new TimeRange(after, after + 9000 + random.nextInt(3000), step);
        List<Series> values = reader.read(Slots.select("s3", "s69"), window);
        for (int column = 0; column < Slots.COLUMNS.size(); column++) {
          Slots.assertClose(
              values.get(0).values(Slots.COLUMNS.get(column)),
              expected(layout, 3, Slots.COLUMNS.get(column), window, isStored));
          Slots.assertClose(
              values.get(1).values(Slots.COLUMNS.get(column)),
              expected(layout, 69, Slots.COLUMNS.get(column), window, isStored));
        }
      }
    }
  }

  @Test
  void readsTheSlotsWhereTheirRollupsAreGone() {
    Layout layout = Slots.layout(1);
    try (Store store =
            new Store(
                new StorageConfig(
                    folder, Duration.ofDays(1), Duration.ofHours(2), 1L << 30, null));
        StoreReader reader = store.newReader()) {
      Slots.fill(store, layout, 1, 1800);
      for (long step : new long[] {300, 3600}) {
        TimeRange window = new TimeRange(START, START + 18_000, step);
        Slots.assertClose(
            reader.read(Slots.select("s0"), window).get(0).values(Aggregate.of(Slots.BPS)),
            expected(layout, 0, Slots.COLUMNS.get(0), window, time -> true));
      }
    }
  }

  @Test
  void followsASeriesAcrossLayoutsAndNeverRevisesASlot() {
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      Slots.write(
          store,
          new Slot(
              Instant.ofEpochSecond(10),
              List.of(new Block(Slots.layout(List.of("b")), new float[] {2, 0, 0, 0, 1}))));
      Layout wider = Slots.layout(List.of("a", "b"));
      Slots.write(
          store,
          new Slot(
              Instant.ofEpochSecond(20),
              List.of(new Block(wider, new float[] {4, 0, 0, 0, 1, 6, 0, 0, 0, 1}))));
      Slots.write(store, Slots.noisy(wider, 20));
      assertThat(
              reader
                  .read(Slots.select("b"), new TimeRange(0, 20, 10))
                  .get(0)
                  .values(Aggregate.of(Slots.BPS)))
          .containsExactly(2, 6);
      assertThat(store.status().waitingPoints()).isEqualTo(3);
    }
  }

  @Test
  void oldSlotsGoWhileTheirRollupsAndEventsStay() {
    Layout layout = Slots.layout(2);
    try (Store store = new Store(Slots.config(folder, Duration.ofHours(1), 1L << 30));
        StoreReader reader = store.newReader()) {
      Slots.write(store, event(START));
      Slots.fill(store, layout, 1, 1080);
      assertThat(reader.slotAfter(0)).hasValue(START + 7210);
      TimeRange hours = new TimeRange(START, START + 10_800, 3600);
      Slots.assertClose(
          reader.read(Slots.select("s1"), hours).get(0).values(Aggregate.of(Slots.BPS)),
          expected(layout, 1, Aggregate.of(Slots.BPS), hours, time -> true));
      assertThat(reader.slots(EventBlocks.MEASUREMENT, 0, START + 10_800))
          .extracting(Slot::end)
          .containsExactly(Instant.ofEpochSecond(START));
      assertThat(store.status().droppedPoints()).isEqualTo(1 + 2 * 720);
      assertThat(store.status().waitingPoints()).isEqualTo(2 * 360);
    }
  }

  @Test
  void aClockThatJumpsAheadAndBackCostsLittle() {
    Layout layout = Slots.layout(2);
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      Slots.fill(store, layout, 1, 720);
      Slots.fill(store, layout, 100_000_000, 100_000_002);
      Slots.fill(store, layout, 721, 1440);
      assertThat(reader.slotAfter(0).orElseThrow()).isLessThan(START + 200);
      TimeRange hours = new TimeRange(START + 7200, START + 14_400, 3600);
      Slots.assertClose(
          reader.read(Slots.select("s1"), hours).get(0).values(Aggregate.of(Slots.BPS)),
          expected(layout, 1, Aggregate.of(Slots.BPS), hours, time -> true));
    }
  }

  @Test
  void staysWithinItsSizeAlsoWhenTheLimitIsLowered() throws IOException {
    Layout layout = Slots.layout(1000);
    try (Store store = new Store(Slots.config(folder))) {
      Slots.fill(store, layout, 1, 1500);
    }
    assertThat(Files.size(folder.resolve("slots.db"))).isGreaterThan(20_000_000);
    try (Store store = new Store(Slots.config(folder, Duration.ofDays(7), 16_000_000));
        StoreReader reader = store.newReader()) {
      Slots.fill(store, layout, 1501, 2500);
      try (Stream<Path> files = Files.list(folder)) {
        assertThat(files.mapToLong(file -> file.toFile().length()).sum())
            .isBetween(10_000_000L, 16_000_000L);
      }
      assertThat(reader.lastSlotEnd().getEpochSecond()).isEqualTo(START + 25_000);
      assertThat(reader.heldAfter(3600)).isEqualTo(START);
      assertThat(store.status().waitingPoints() + store.status().droppedPoints())
          .isEqualTo(2500 * 1000);
    }
  }

  @Test
  void refusesANewerFormatAndLeavesItAlone() throws Exception {
    sql("PRAGMA user_version = 2");
    byte[] before = Files.readAllBytes(folder.resolve("slots.db"));
    assertThatThrownBy(() -> new Store(Slots.config(folder)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("format 2");
    assertThatThrownBy(() -> StoreReader.open(folder).lastSlotEnd())
        .hasMessageContaining("format 2");
    assertThat(folder.resolve("slots.db")).hasBinaryContent(before);
  }

  @Test
  void isNotWellUntilTheSlotsThatFailedAreWritten() throws SQLException {
    try (Store store = new Store(Slots.config(folder))) {
      Slots.fill(store, Slots.layout(1), 1, 1);
      sql("CREATE TRIGGER no_room BEFORE INSERT ON slot BEGIN SELECT RAISE(ABORT, 'no room'); END");
      Slots.fill(store, Slots.layout(1), 2, 2);
      assertThat(store.markShipped(List.of(START + 10), 1)).isTrue();
      assertThat(store.status().problem()).contains("no room");
      sql("DROP TRIGGER no_room");
      store.flush();
      assertThat(store.status().problem()).isNull();
    }
  }

  @Test
  void aStateDirectoryHasOneUser() {
    try (Store store = new Store(Slots.config(folder))) {
      assertThatThrownBy(() -> new Store(Slots.config(folder)))
          .hasMessageContaining("another netkrige");
    }
    new Store(Slots.config(folder)).close();
  }

  @Test
  void setsADamagedFileAsideAndGoesOn() throws IOException {
    Files.writeString(folder.resolve("slots.db"), "not a database ".repeat(1000));
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      Slots.fill(store, Slots.layout(1), 1, 1);
      assertThat(reader.slotAfter(0)).hasValue(START + 10);
      assertThat(store.status().damagedFiles()).isOne();
    }
    assertThat(folder.resolve("slots.db.damaged")).content().startsWith("not a database");
  }

  @Test
  void survivesDamageAnywhereInTheFile() throws IOException {
    Path original = folder.resolve("original");
    Layout layout = Slots.layout(20);
    try (Store store = new Store(Slots.config(original))) {
      Slots.fill(store, layout, 1, 100);
    }
    byte[] whole = Files.readAllBytes(original.resolve("slots.db"));
    for (int page = 0; page < whole.length / Database.PAGE_BYTES; page++) {
      byte[] damaged = whole.clone();
      Arrays.fill(
          damaged, page * Database.PAGE_BYTES, (page + 1) * Database.PAGE_BYTES, (byte) 0x55);
      Path copy = Files.createDirectory(folder.resolve("page" + page));
      Files.write(copy.resolve("slots.db"), damaged);
      try (Store store = new Store(Slots.config(copy));
          StoreReader reader = store.newReader()) {
        Slots.fill(store, layout, 101, 130);
        assertThat(store.status().problem()).as("page %d", page).isNull();
        assertThat(reader.lastSlotEnd().getEpochSecond()).isEqualTo(START + 1300);
      }
    }
  }

  @Test
  void aFlippedBitGivesAGapAndNeverAWrongNumber() throws Exception {
    try (Store store = new Store(Slots.config(folder))) {
      for (long time : new long[] {10, 20}) {
        Slots.write(
            store,
            new Slot(
                Instant.ofEpochSecond(time),
                List.of(new Block(Slots.layout(1), new float[] {5, 0, 0, 0, 1}))));
      }
    }
    sql(
        "UPDATE slot_block SET data = unhex(replace(hex(data), '40A00000', '40A00001')) WHERE id >> 28 = 10");
    try (StoreReader reader = StoreReader.open(folder)) {
      assertThat(
              reader
                  .read(Slots.select("s0"), new TimeRange(0, 20, 10))
                  .get(0)
                  .values(Aggregate.of(Slots.BPS)))
          .containsExactly(Float.NaN, 5);
    }
  }

  /** The fixture holds an event at START, and two series of {@link Slots#noisy} for 370 slots. */
  @Test
  void readsAndExtendsFormatOne() throws IOException {
    try (InputStream fixture =
        new GZIPInputStream(StoreTest.class.getResourceAsStream("format-1.db.gz"))) {
      Files.copy(fixture, folder.resolve("slots.db"));
    }
    Layout layout = Slots.layout(2);
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      assertThat(store.status().waitingPoints()).isEqualTo(741);
      Slots.fill(store, layout, 371, 400);
      for (long step : new long[] {10, 300, 3600}) {
        TimeRange window = new TimeRange(START, START + 4000, step);
        for (int column = 0; column < Slots.COLUMNS.size(); column++) {
          Slots.assertClose(
              reader.read(Slots.select("s1"), window).get(0).values(Slots.COLUMNS.get(column)),
              expected(layout, 1, Slots.COLUMNS.get(column), window, time -> true));
        }
      }
      assertThat(
              reader
                  .slots(EventBlocks.MEASUREMENT, 0, START)
                  .get(0)
                  .blocks()
                  .get(0)
                  .layout()
                  .series())
          .containsExactly(List.of("s0", "surge"));
    }
  }

  private void sql(String statement) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("slots.db"));
        Statement update = connection.createStatement()) {
      update.execute(statement);
    }
  }
}
