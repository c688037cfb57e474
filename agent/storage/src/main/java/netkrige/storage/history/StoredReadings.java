package netkrige.storage.history;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.network.Kind;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.network.series.LinkField;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.slot.OverrideBlocks;
import netkrige.storage.slot.Slot;
import netkrige.storage.slot.SlowBlocks;
import netkrige.storage.store.StoreException;
import netkrige.storage.store.StoreReader;
import org.jspecify.annotations.Nullable;

/**
 * Streams the readings in a daemon's local store, slot by slot, also while it runs. Estimates are
 * never among them. Not thread-safe.
 */
public final class StoredReadings implements AutoCloseable {
  private static final int VALUES_PER_READ = 200_000;

  private final StoreReader reader;
  private final Map<String, Integer> rowOfName;
  private final BitSet measuredRows;
  private final long until;
  private final long secondsPerRead;
  private final Deque<Readings> ahead = new ArrayDeque<>();
  private final IdentityHashMap<Layout, int[]> rowsOfLayout = new IdentityHashMap<>();
  private long readUntil;

  /**
   * The slots that end from {@code from} to {@code to}, both included, and are stored by now.
   *
   * @throws InputException if there is no store
   */
  public StoredReadings(Config config, Topology topology, Instant from, Instant to) {
    rowOfName = topology.rowsByName();
    measuredRows = config.network().measuredRows();
    reader = StoreReader.open(config.storage().stateDir());
    until = Math.min(to.getEpochSecond(), reader.lastSlotEnd().getEpochSecond());
    readUntil = from.getEpochSecond() - (from.getNano() == 0 ? 1 : 0);
    secondsPerRead =
        config.interval().toSeconds()
            * Math.max(1, VALUES_PER_READ / LinkField.values().length / topology.rowCount());
  }

  /** The last slot of the store; null if there is none, or the store cannot be read. */
  public static @Nullable Readings newest(Config config, Topology topology) {
    try (StoreReader store = StoreReader.open(config.storage().stateDir())) {
      Instant end = store.lastSlotEnd();
      try (StoredReadings slots = new StoredReadings(config, topology, end, end)) {
        return slots.next();
      }
    } catch (InputException | StoreException e) {
      // The store's own health check names the cause, and a daemon runs without it.
      return null;
    }
  }

  /** The rows that the config measures. Only those have ordinary readings. */
  public BitSet measured() {
    return (BitSet) measuredRows.clone();
  }

  /** The next slot, or null at the end. */
  public @Nullable Readings next() {
    while (ahead.isEmpty()) {
      long first = reader.slotAfter(readUntil).orElse(Long.MAX_VALUE);
      if (first > until) {
        return null;
      }
      readUntil = Math.min(until, first + secondsPerRead);
      SortedMap<Instant, Readings> slots = new TreeMap<>();
      Function<Slot, Readings> readingsOf =
          slot -> slots.computeIfAbsent(slot.end(), end -> Readings.blank(end, rowOfName.size()));
      for (Slot slot : reader.slots(LinkBlocks.MEASUREMENT, first - 1, readUntil)) {
        Readings readings = readingsOf.apply(slot);
        slot.blocks().forEach(block -> copyReadings(block, readings.bps(), readings.downLinks()));
      }
      for (Slot slot : reader.slots(SlowBlocks.MEASUREMENT, first - 1, readUntil)) {
        for (Block block : slot.blocks()) {
          slots.put(
              slot.end(),
              readingsOf.apply(slot).plus(SlowBlocks.unpack(block, rowsOf(block), slot.end())));
        }
      }
      for (Slot slot : reader.slots(OverrideBlocks.MEASUREMENT, first - 1, readUntil)) {
        for (Block block : slot.blocks()) {
          Readings readings = readingsOf.apply(slot);
          slots.put(
              slot.end(),
              readings.with(OverrideBlocks.unpack(block, rowsOf(block), readings.overrides())));
        }
      }
      ahead.addAll(slots.values());
    }
    return ahead.remove();
  }

  private void copyReadings(Block block, double[] bps, BitSet downLinks) {
    Layout layout = block.layout();
    int[] rows = rowsOf(block);
    int rate = layout.fieldIndex(LinkField.BPS.storedName);
    int up = layout.fieldIndex(LinkField.UP.storedName);
    int kind = layout.fieldIndex(LinkField.KIND.storedName);
    float measured = layout.fields().get(kind).valueOf(Kind.MEASURED.label());
    for (int series = 0; series < rows.length; series++) {
      if (rows[series] >= 0 && up >= 0 && block.get(series, up) == 0) {
        downLinks.set(rows[series]);
      }
      if (rows[series] >= 0
          && measuredRows.get(rows[series])
          && block.get(series, kind) == measured) {
        bps[rows[series]] = block.get(series, rate);
      }
    }
  }

  private int[] rowsOf(Block block) {
    return rowsOfLayout.computeIfAbsent(
        block.layout(),
        layout ->
            layout.series().stream()
                .mapToInt(tags -> rowOfName.getOrDefault(tags.get(0), -1))
                .toArray());
  }

  @Override
  public void close() {
    reader.close();
  }
}
