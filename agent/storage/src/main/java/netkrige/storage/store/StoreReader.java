package netkrige.storage.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import netkrige.config.InputException;
import netkrige.network.series.Series;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.EventBlocks;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.Selection;
import netkrige.storage.slot.Slot;
import org.jspecify.annotations.Nullable;

/**
 * Reads the local store, also while a daemon writes it. Methods throw {@link StoreException}. Times
 * are Unix seconds. Thread-safe; calls take turns.
 */
public final class StoreReader implements AutoCloseable {
  /** Slots that are this little ahead of the clock are waited for. Later ones are set aside. */
  public static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);

  private static final int MAX_CACHED_LAYOUTS = 4096;

  /** A block, and what its reader made of its layout. */
  public record Prepared<T>(T layout, PackedBlock values) {}

  /** What a reader makes of layouts, kept while they are in use. For one thread. */
  public static final class LayoutCache<T> {
    private final Function<Layout, T> prepare;
    private Map<Long, T> recent = new HashMap<>();
    private int generation;

    public LayoutCache(Function<Layout, T> prepare) {
      this.prepare = prepare;
    }
  }

  private interface Lookup<T> {
    T run(Database database) throws SQLException;
  }

  private final Path file;
  private final IntSupplier currentGeneration;
  private final LongSupplier present;
  private final Map<Long, Layout> layouts = new HashMap<>();
  private @Nullable Database database;
  private int generation;

  /** The generation changes when the writer replaces the file. */
  StoreReader(Path file, IntSupplier currentGeneration, LongSupplier present) {
    this.present = present;
    this.file = file;
    this.currentGeneration = currentGeneration;
  }

  /**
   * Opens the store of a daemon that may be running.
   *
   * @throws InputException if there is none
   */
  public static StoreReader open(Path stateDir) {
    Path file = stateDir.resolve(Database.FILE_NAME);
    if (!Files.isReadable(file)) {
      throw new InputException(
          file
              + (Files.notExists(file)
                  ? ": there is no local store yet; netkrige run makes it"
                  : ": cannot read the local store: permission denied"));
    }
    return new StoreReader(file, () -> 0, () -> Instant.now().plus(LONGEST_PAUSE).getEpochSecond());
  }

  /** The end of the newest slot that is not in the future; the epoch if there is none. */
  public Instant lastSlotEnd() {
    return Instant.ofEpochSecond(lastSlotUntil(present.getAsLong()));
  }

  /** The end of the newest slot up to a time; 0 if there is none. */
  public long lastSlotUntil(long time) {
    return read(opened -> opened.newest(Tier.SLOTS, time));
  }

  /** The end of the first slot later than the given time. */
  public OptionalLong slotAfter(long time) {
    long end = read(opened -> opened.oldest(Tier.SLOTS, time));
    return end == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(end);
  }

  /** The time after which steps of this length can be read; {@code Long.MAX_VALUE} for never. */
  public long heldAfter(long stepSeconds) {
    Tier tier = Tier.forStep(stepSeconds);
    return read(
        opened -> {
          long slot = opened.oldest(Tier.SLOTS, 0);
          long rollup = opened.oldest(tier, 0);
          if (slot == Long.MAX_VALUE) {
            return slot;
          }
          // The first rollup of a young store begins before its first slot.
          return rollup < slot ? rollup - tier.stepSeconds : slot - 1;
        });
  }

  public List<Series> read(Selection selection, TimeRange range) {
    return read(
        opened ->
            new RangeScan(opened, selection, range)
                .run(layoutsOf(opened, selection.measurement(), range.after(), range.until())));
  }

  /** The slots in a range that have blocks of a measurement, with only those blocks, in order. */
  public List<Slot> slots(String measurement, long after, long until) {
    return read(
        opened -> {
          SortedMap<Long, List<Block>> found = new TreeMap<>();
          Database.BlockReader collect =
              (time, id, block) ->
                  found
                      .computeIfAbsent(time, key -> new ArrayList<>())
                      .add(block.unpack(layout(opened, id)));
          if (measurement.equals(EventBlocks.MEASUREMENT)) {
            opened.scan(Tier.EVENTS, after, until, collect);
          } else {
            for (long id : layoutsOf(opened, measurement, after, until).keySet()) {
              opened.scan(Tier.SLOTS, id, after, until, collect);
            }
          }
          return found.entrySet().stream()
              .map(slot -> new Slot(Instant.ofEpochSecond(slot.getKey()), slot.getValue()))
              .toList();
        });
  }

  /** For each link and type of event, its last point up to a time, as a slot of one block. */
  public List<Slot> lastEventPoints(long until) {
    return read(
        opened -> {
          Map<Long, Long> lastUses = new TreeMap<>();
          opened.query(
              "SELECT id, last FROM layout WHERE measurement = ? AND first <= ?",
              row -> lastUses.put(row.getLong(1), row.getLong(2)),
              EventBlocks.MEASUREMENT,
              until);
          List<Slot> points = new ArrayList<>();
          for (Map.Entry<Long, Long> use : lastUses.entrySet()) {
            opened.scanNewest(
                Tier.EVENTS,
                use.getKey(),
                Math.min(until, use.getValue()),
                (time, id, block) ->
                    points.add(
                        new Slot(
                            Instant.ofEpochSecond(time),
                            List.of(block.unpack(layout(opened, id))))));
          }
          return points;
        });
  }

  /** The slots that InfluxDB has yet to get, from one end, until they have this many points. */
  public List<Long> unshipped(boolean isNewestFirst, long points, int mostSlots) {
    return read(
        opened -> {
          List<Long> times = new ArrayList<>();
          long[] taken = {0};
          opened.query(
              "SELECT time, points FROM outbox WHERE time <= ? ORDER BY time "
                  + (isNewestFirst ? "DESC" : "ASC")
                  + " LIMIT ?",
              row -> {
                if (taken[0] < points) {
                  times.add(row.getLong(1));
                  taken[0] += row.getLong(2);
                }
              },
              present.getAsLong(),
              mostSlots);
          return times;
        });
  }

  /** All blocks of one slot, still packed. */
  public <T> List<Prepared<T>> blocksAt(long time, LayoutCache<T> cache) {
    return read(
        opened -> {
          Map<Long, T> known = cache.generation == generation ? cache.recent : Map.of();
          Map<Long, T> used = new HashMap<>();
          List<Prepared<T>> blocks = new ArrayList<>();
          opened.scan(
              Tier.SLOTS,
              time - 1,
              time,
              (at, id, block) -> {
                T prepared = known.get(id);
                if (prepared == null) {
                  prepared = cache.prepare.apply(Layouts.read(opened, id));
                }
                used.put(id, prepared);
                blocks.add(new Prepared<>(prepared, block));
              });
          cache.recent = used;
          cache.generation = generation;
          return blocks;
        });
  }

  private Map<Long, Layout> layoutsOf(Database opened, String measurement, long after, long until)
      throws SQLException {
    List<Long> ids = new ArrayList<>();
    opened.query(
        "SELECT id FROM layout WHERE measurement = ? AND last > ? AND first <= ?",
        row -> ids.add(row.getLong(1)),
        measurement,
        after,
        until);
    Map<Long, Layout> found = new TreeMap<>();
    for (long id : ids) {
      found.put(id, layout(opened, id));
    }
    return found;
  }

  private Layout layout(Database opened, long id) throws SQLException {
    Layout layout = layouts.get(id);
    if (layout == null) {
      if (layouts.size() >= MAX_CACHED_LAYOUTS) {
        layouts.clear();
      }
      layout = Layouts.read(opened, id);
      layouts.put(id, layout);
    }
    return layout;
  }

  private synchronized <T> T read(Lookup<T> work) {
    try {
      if (generation != currentGeneration.getAsInt()) {
        close();
        generation = currentGeneration.getAsInt();
      }
      if (database == null) {
        database = Database.forReading(file);
      }
      T result = work.run(database);
      database.commit();
      return result;
    } catch (SQLException e) {
      close();
      throw new StoreException(file, e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public synchronized void close() {
    layouts.clear();
    if (database != null) {
      database.close();
      database = null;
    }
  }
}
