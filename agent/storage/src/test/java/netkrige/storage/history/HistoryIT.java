package netkrige.storage.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.config.InfluxConfig;
import netkrige.config.StorageConfig;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Field;
import netkrige.network.series.Samples;
import netkrige.network.time.Clock;
import netkrige.storage.influx.InfluxHistory;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.Selection;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.Store;
import netkrige.testbed.Influxd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryIT {
  private static final long START = Instant.parse("2026-03-01T00:00:00Z").getEpochSecond();
  private static final Duration INTERVAL = Duration.ofSeconds(10);
  private static final Field BPS = Field.number("bps");
  private static final Layout LAYOUT =
      new Layout("m", List.of("link"), List.of(BPS), List.of(List.of("a")));
  private static final Selection A =
      new Selection("m", List.of("link"), LAYOUT.series(), List.of(Aggregate.of(BPS)));

  @TempDir Path folder;

  private Store storeOfAnHour() {
    return new Store(
        new StorageConfig(folder, Duration.ofHours(1), Duration.ofDays(9), 1L << 30, null));
  }

  /** Slot i has the value i. */
  private static void fill(Store store, int first, int last) {
    IntStream.rangeClosed(first, last)
        .forEach(
            i -> store.appendInBatch(new Slot(at(i), List.of(new Block(LAYOUT, new float[] {i})))));
    store.flush();
  }

  private static Samples read(History history, Instant from, Instant to, int maxPoints) {
    return history.read(
        A, QuerySteps.range(from.getEpochSecond(), to.getEpochSecond(), 10, 0, maxPoints));
  }

  private static float[] bps(Samples samples) {
    return samples.series().get(0).values(Aggregate.of(BPS));
  }

  private static Instant at(int slot) {
    return Instant.ofEpochSecond(START + 10L * slot);
  }

  @Test
  void readsInfluxDbForWhatHasAgedOutAndRollupsWhenItIsDown() throws Exception {
    try (Influxd influxd = new Influxd(folder);
        Store store = storeOfAnHour()) {
      fill(store, 1, 1080);
      influxd.write(
          "db",
          IntStream.rangeClosed(301, 900)
              .mapToObj(i -> "m,link=a bps=" + i + " " + at(i).toEpochMilli())
              .collect(Collectors.joining("\n")));
      InfluxConfig config =
          new InfluxConfig(URI.create(influxd.url()), "db", null, null, null, null, null);
      try (History history =
          new History(store, new InfluxHistory(config), Set.of(), INTERVAL, Clock.SYSTEM)) {
        float[] values = bps(read(history, at(601), at(1080), 1000));
        assertThat(IntStream.range(0, values.length).map(i -> (int) values[i]).toArray())
            .isEqualTo(IntStream.rangeClosed(601, 1080).toArray());
        assertThat(bps(read(history, at(61), at(120), 1000)))
            .as("InfluxDB lacks these")
            .containsExactly(75.5f, 105.5f);
        influxd.close();
        Samples rolledUp = read(history, at(301), at(360), 1000);
        assertThat(rolledUp.range().stepSeconds()).isEqualTo(300);
        assertThat(bps(rolledUp)).containsExactly(315.5f, 345.5f);
      }
    }
  }

  @Test
  void aRefreshEqualsAFirstReadAndKeepsToItsPoints() {
    Random random = new Random(6);
    try (Store store = storeOfAnHour();
        History warm = new History(store, null, Set.of(), INTERVAL, Clock.SYSTEM)) {
      fill(store, 1, 200);
      for (int last = 201; last < 330; last++) {
        fill(store, last, last);
        int maxPoints = List.of(1, 7, 60, 110, 1000).get(random.nextInt(5));
        Instant from = at(last - 190).plusMillis(random.nextInt(20_000));
        Instant to = at(last).plusMillis(random.nextInt(40_000) - 20_000);
        try (History cold = new History(store, null, Set.of(), INTERVAL, Clock.SYSTEM)) {
          float[] values = bps(read(warm, from, to, maxPoints));
          assertThat(values).isEqualTo(bps(read(cold, from, to, maxPoints)));
          assertThat(values.length).isBetween(Math.max(1, Math.min(maxPoints, 180) / 4), maxPoints);
        }
      }
      assertThat(bps(read(warm, at(11), at(300), 1))).containsExactly(155.5f);
    }
  }
}
