package netkrige.config.loads;

import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import netkrige.network.Readings;

/** Sorts samples into slots. It has room only for the rows that the file names. */
final class SlotBuffer {
  /** Stands where a rate is an estimate, whether the rate comes before its mark or after. */
  private static final double ESTIMATE = -1;

  /** A tree's node, its key and an array's header. */
  private static final int SLOT_OVERHEAD_BYTES = 96;

  private final NavigableMap<Long, double[]> slots = new TreeMap<>();
  private final int[] placeOfRow;
  private int width;

  SlotBuffer(int rowCount) {
    placeOfRow = new int[rowCount];
    Arrays.fill(placeOfRow, -1);
  }

  /** False if the slot already has a reading of that row. */
  boolean add(long second, FileSample sample) {
    if (placeOfRow[sample.row()] < 0) {
      placeOfRow[sample.row()] = width++;
    }
    int place = placeOfRow[sample.row()];
    double[] slot = slots.get(second);
    if (slot == null || slot.length <= place) {
      int length = slot == null ? 0 : slot.length;
      int room = Math.min(placeOfRow.length, Math.max(width, length + length / 4));
      slot = slot == null ? new double[room] : Arrays.copyOf(slot, room);
      Arrays.fill(slot, length, room, Double.NaN);
      slots.put(second, slot);
    }
    if (sample.isEstimate()) {
      slot[place] = ESTIMATE;
    } else if (Double.isNaN(slot[place])) {
      slot[place] = sample.bps();
    } else {
      return slot[place] == ESTIMATE || Double.isNaN(sample.bps());
    }
    return true;
  }

  void addBlank(long second) {
    slots.putIfAbsent(second, new double[0]);
  }

  long bytes() {
    return slots.size() * (SLOT_OVERHEAD_BYTES + (long) Double.BYTES * width);
  }

  /** The slots' times. Removing one removes its slot. */
  NavigableSet<Long> seconds() {
    return slots.navigableKeySet();
  }

  /** The times at which a row has a reading. */
  long[] secondsOf(int row) {
    return slots.entrySet().stream()
        .filter(slot -> valueIn(slot.getValue(), row) >= 0)
        .mapToLong(Map.Entry::getKey)
        .toArray();
  }

  double[] readingsOf(int row) {
    return slots.values().stream()
        .mapToDouble(slot -> valueIn(slot, row))
        .filter(bps -> bps >= 0)
        .toArray();
  }

  /** Takes out the oldest slot, with the readings of some rows. */
  Readings removeFirst(BitSet rows) {
    Map.Entry<Long, double[]> first = slots.pollFirstEntry();
    Readings slot = Readings.blank(Instant.ofEpochSecond(first.getKey()), placeOfRow.length);
    rows.stream()
        .filter(row -> valueIn(first.getValue(), row) >= 0)
        .forEach(row -> slot.bps()[row] = valueIn(first.getValue(), row));
    return slot;
  }

  private double valueIn(double[] slot, int row) {
    int place = placeOfRow[row];
    return place < 0 || place >= slot.length ? Double.NaN : slot[place];
  }
}
