package netkrige.storage.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.config.StorageConfig;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Field;
import netkrige.network.series.Reduction;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.Selection;
import netkrige.storage.slot.Slot;

/** Slots and stores for tests. */
public final class Slots {
  public static final long START = Instant.parse("2026-03-01T00:00:00Z").getEpochSecond();
  public static final Field BPS = Field.number("bps");
  public static final Field LOWER = Field.number("lower");
  public static final Field UPPER = Field.number("upper");
  public static final Field KIND = Field.label("kind", List.of("measured", "filled", "virtual"));
  public static final Field UP = Field.bool("up");
  public static final List<Aggregate> COLUMNS =
      List.of(
          Aggregate.of(BPS),
          new Aggregate(BPS, Reduction.MAX),
          Aggregate.of(LOWER),
          Aggregate.of(UPPER),
          Aggregate.of(KIND),
          Aggregate.of(UP));

  private Slots() {}

  public static Layout layout(List<String> names) {
    return new Layout(
        "m",
        List.of("link"),
        List.of(BPS, LOWER, UPPER, KIND, UP),
        names.stream().map(List::of).toList());
  }

  public static Layout layout(int series) {
    return layout(IntStream.range(0, series).mapToObj(i -> "s" + i).toList());
  }

  /** Values that depend on the time alone, with one reading in ten missing. */
  public static Slot noisy(Layout layout, long time) {
    SplittableRandom random = new SplittableRandom(time);
    Block block = Block.blank(layout);
    for (int series = 0; series < layout.series().size(); series++) {
      double bps = random.nextInt(10) == 0 ? Double.NaN : 1e9 * random.nextDouble();
      block.set(series, 0, bps);
      block.set(series, 1, bps * 0.5);
      block.set(series, 2, bps * 1.5);
      block.set(series, 3, random.nextInt(50) == 0 ? 1 : 0);
      block.set(series, 4, random.nextInt(50) == 0 ? 0 : 1);
    }
    return new Slot(Instant.ofEpochSecond(time), List.of(block));
  }

  /**
   * Appends the slots that end at {@code START + 10 i}, for i from {@code first} to {@code last}.
   */
  public static void fill(Store store, Layout layout, int first, int last) {
    IntStream.rangeClosed(first, last)
        .forEach(i -> store.appendInBatch(noisy(layout, START + 10L * i)));
    store.flush();
  }

  /** As the daemon writes a live slot. */
  public static void write(Store store, Slot slot) {
    store.appendInBatch(slot);
    store.flush();
  }

  public static Selection select(String... names) {
    return new Selection("m", List.of("link"), Stream.of(names).map(List::of).toList(), COLUMNS);
  }

  public static StorageConfig config(Path folder) {
    return config(folder, StorageConfig.DEFAULT_RETENTION, StorageConfig.DEFAULT_MAX_BYTES);
  }

  public static StorageConfig config(Path folder, Duration retention, long maxBytes) {
    return new StorageConfig(
        folder, retention, StorageConfig.DEFAULT_ROLLUP_RETENTION, maxBytes, null);
  }

  public static void assertClose(float[] actual, float[] expected) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      if (Float.isNaN(expected[i])) {
        assertThat(actual[i]).as("step %d", i).isNaN();
      } else {
        assertThat(actual[i])
            .as("step %d", i)
            .isCloseTo(expected[i], within(1e-6f * Math.abs(expected[i])));
      }
    }
  }
}
