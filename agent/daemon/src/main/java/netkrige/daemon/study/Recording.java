package netkrige.daemon.study;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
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

  /** A slot, and how many came before it. */
  private record Numbered(long number, Readings slot) {}

  /**
   * Reads until {@code next} gives null. The newest slot is always kept, and so are those that the
   * choice needs. Thinning loses no slow reading: it goes to the next slot that is kept.
   */
  public static Recording read(
      String source,
      BitSet measuredRows,
      Duration step,
      Supplier<@Nullable Readings> next,
      int maxSlots,
      Excess excess,
      SlotChoice choice) {
    Deque<Numbered> kept = new ArrayDeque<>();
    int stride = 1;
    long count = 0;
    for (Readings slot = next.get(); slot != null; slot = next.get()) {
      choice.see(slot, step);
      kept.add(new Numbered(count++, slot));
      if (count > maxSlots && excess == Excess.DROP_OLDEST) {
        kept.remove();
      } else if (count > (long) maxSlots * stride) {
        stride *= 2;
      }
      if (excess == Excess.THIN && count % maxSlots == 0) {
        kept = thinned(kept, stride, choice.needed());
      }
    }
    List<Readings> slots =
        thinned(kept, stride, choice.needed()).stream().map(Numbered::slot).toList();
    return new Recording(source, measuredRows, step.multipliedBy(stride), slots);
  }

  private static Deque<Numbered> thinned(Deque<Numbered> all, int stride, Set<Instant> needed) {
    Deque<Numbered> kept = new ArrayDeque<>();
    List<SlowReading> carried = new ArrayList<>();
    for (Numbered each : all) {
      if (each.number() % stride == 0
          || each.number() == all.getLast().number()
          || needed.contains(each.slot().time())) {
        kept.add(new Numbered(each.number(), each.slot().plus(carried)));
        carried.clear();
      } else {
        carried.addAll(each.slot().slow());
      }
    }
    return kept;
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
                  Units.formatAtLeast(step.multipliedBy(slotCount))));
    }
  }
}
