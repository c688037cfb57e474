package netkrige.storage.slot;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import netkrige.network.series.Field;
import netkrige.network.series.LinkField;

/**
 * Packs the slow readings of links and edge totals. A point's time less its {@code age_seconds} is
 * the end of its span. A slot has room for one reading of each row, so those that come together are
 * stored in the slots that follow. Not thread-safe.
 */
public final class SlowBlocks {
  public static final String MEASUREMENT = "netkrige_slow";
  public static final Field BPS = LinkField.BPS.field();
  public static final Field SPAN = Field.number("span_seconds");
  public static final Field AGE = Field.number("age_seconds");

  /** Beyond this many readings of a row, the oldest are not stored. */
  private static final int MAX_WAITING = 4096;

  private final List<String> rowNames;
  private final SortedMap<Integer, Deque<SlowReading>> waiting = new TreeMap<>();
  private final long intervalMillis;
  private Layout layout;

  public SlowBlocks(Topology topology, Duration interval) {
    rowNames = topology.rowNames();
    intervalMillis = interval.toMillis();
    layout = layout();
  }

  private Layout layout() {
    return new Layout(
        MEASUREMENT,
        LinkBlocks.TAGS,
        List.of(BPS, SPAN, AGE),
        waiting.keySet().stream().map(row -> LinkBlocks.tags(rowNames.get(row))).toList());
  }

  public List<Block> pack(Readings slot) {
    for (SlowReading reading : slot.slow()) {
      Deque<SlowReading> queue = waiting.computeIfAbsent(reading.row(), row -> new ArrayDeque<>());
      queue.add(reading);
      if (queue.size() > MAX_WAITING) {
        queue.remove();
      }
    }
    if (waiting.values().stream().allMatch(Deque::isEmpty)) {
      return List.of();
    }
    layout = layout.series().size() == waiting.size() ? layout : layout();
    Block block = Block.blank(layout);
    int series = 0;
    for (Deque<SlowReading> queue : waiting.values()) {
      if (!queue.isEmpty()) {
        SlowReading reading = take(queue);
        block.set(series, 0, reading.bps());
        block.set(series, 1, reading.spanSeconds());
        block.set(series, 2, (slot.time().toEpochMilli() - reading.endMillis()) / 1000.0);
      }
      series++;
    }
    return List.of(block);
  }

  /** Readings that come more often than the slots are joined, or they could never all be stored. */
  private SlowReading take(Deque<SlowReading> queue) {
    SlowReading taken = queue.remove();
    while (!queue.isEmpty()
        && taken.endMillis() - taken.startMillis() < intervalMillis
        && queue.element().startMillis() == taken.endMillis()) {
      SlowReading next = queue.remove();
      double bits = taken.bps() * taken.spanSeconds() + next.bps() * next.spanSeconds();
      taken =
          new SlowReading(
              taken.row(),
              taken.startMillis(),
              next.endMillis(),
              bits / (taken.spanSeconds() + next.spanSeconds()));
    }
    return taken;
  }

  /** A block's readings. {@code rows} has the row of each series, or -1 to leave it out. */
  public static List<SlowReading> unpack(Block block, int[] rows, Instant slotEnd) {
    List<SlowReading> readings = new ArrayList<>();
    for (int series = 0; series < rows.length; series++) {
      if (rows[series] >= 0 && !Float.isNaN(block.get(series, 0))) {
        long endMillis = slotEnd.toEpochMilli() - Math.round(1000.0 * block.get(series, 2));
        readings.add(
            new SlowReading(
                rows[series],
                endMillis - Math.round(1000.0 * block.get(series, 1)),
                endMillis,
                block.get(series, 0)));
      }
    }
    return readings;
  }
}
