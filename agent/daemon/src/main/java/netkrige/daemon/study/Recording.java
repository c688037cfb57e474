package netkrige.daemon.study;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import netkrige.config.InputException;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/**
 * Past readings, in order of time and evenly spaced but for gaps.
 *
 * @param source where they came from, for messages
 */
public record Recording(String source, BitSet measuredRows, Duration step, List<Readings> slots) {
  /** What to do with more slots than fit. */
  public enum Excess {
    /** Keep every second, fourth and so on, which keeps the time span. */
    THIN,
    /** Keep the newest, which keeps the step. */
    DROP_OLDEST
  }

  /**
   * Reads until {@code next} gives null. The newest slot is always kept. Thinning loses no slow
   * reading: it goes to the next slot that is kept.
   */
  public static Recording read(
      String source,
      BitSet measuredRows,
      Duration step,
      Supplier<@Nullable Readings> next,
      int maxSlots,
      Excess excess) {
    Deque<Readings> kept = new ArrayDeque<>();
    List<SlowReading> carried = new ArrayList<>();
    int stride = 1;
    long count = 0;
    Readings newest = null;
    for (Readings slot = next.get(); slot != null; slot = next.get()) {
      newest = slot;
      keepOrCarry(slot, count++ % stride == 0, kept, carried);
      if (kept.size() > maxSlots && excess == Excess.DROP_OLDEST) {
        kept.remove();
      } else if (kept.size() > maxSlots) {
        List<Readings> all = List.copyOf(kept);
        kept.clear();
        IntStream.range(0, all.size())
            .forEach(i -> keepOrCarry(all.get(i), i % 2 == 0, kept, carried));
        stride *= 2;
      }
    }
    if (newest != null && !newest.time().equals(kept.getLast().time())) {
      kept.add(newest.withSlow(carried));
    }
    return new Recording(source, measuredRows, step.multipliedBy(stride), List.copyOf(kept));
  }

  private static void keepOrCarry(
      Readings slot, boolean isKept, Deque<Readings> kept, List<SlowReading> carried) {
    if (isKept) {
      kept.add(slot.plus(carried));
      carried.clear();
    } else {
      carried.addAll(slot.slow());
    }
  }

  /** The rows that have an ordinary reading in some slot. */
  public BitSet rowsWithReadings() {
    BitSet rows = new BitSet();
    measuredRows.stream()
        .filter(row -> slots.stream().anyMatch(slot -> !Double.isNaN(slot.bps()[row])))
        .forEach(rows::set);
    return rows;
  }

  /** The rows that have a slow reading. */
  public BitSet slowRows() {
    BitSet rows = new BitSet();
    slots.forEach(slot -> slot.slow().forEach(reading -> rows.set(reading.row())));
    return rows;
  }

  /** Refuses a recording that is too short, and says how much is needed. */
  public void require(int slotCount, String purpose) {
    if (slots.size() < slotCount) {
      throw new InputException(
          "%s: has %d slots; %s needs %d, which is %s of history"
              .formatted(
                  source,
                  slots.size(),
                  purpose,
                  slotCount,
                  Units.formatDuration(step.multipliedBy(slotCount))));
    }
  }
}
