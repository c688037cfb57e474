package netkrige.storage.store;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import netkrige.config.StorageConfig;
import netkrige.network.series.Field;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.EventBlocks;
import netkrige.storage.slot.Slot;

/**
 * Appends slots, rolls them up, and keeps the limits of age and size. It is thrown away after any
 * failure, with its transaction, so its totals never disagree with the file. Not thread-safe.
 */
final class SlotWriter implements AutoCloseable {
  /** Enough for last month's 95th percentile on any day of this one. */
  private static final Duration FIVE_MINUTE_RETENTION = Duration.ofDays(62);

  /** Bounds the time of a write after the retention was lowered. */
  private static final int MAX_AGED_PER_WRITE = 4;

  private static final long MAX_LOG_BYTES = 4_000_000;
  private static final long MAX_RESERVE_BYTES = 200_000_000;
  private static final int MAX_EVICTED_PER_SLOT = 1000;

  private final StorageConfig config;
  private final Database database;
  private final Layouts layouts;
  private final EnumMap<Tier, Long> tierBytes = new EnumMap<>(Tier.class);
  private final EnumMap<Tier, Long> tierCounts = new EnumMap<>(Tier.class);
  private final EnumMap<Tier, Long> rolledUntil = new EnumMap<>(Tier.class);
  private long lastTime = Long.MAX_VALUE;
  private long lastSpacingSeconds;

  /** The spacing that was last seen twice in a row, which a jump of the clock is not. */
  private long intervalSeconds;

  private long waitingPoints;
  private long futurePoints;
  private long futureSlots;
  private long droppedPoints;
  private long fileBytes;

  SlotWriter(Path file, StorageConfig config) throws SQLException {
    this.config = config;
    database = Database.forWriting(file, Math.min(MAX_LOG_BYTES, config.maxBytes() / 32));
    layouts = new Layouts(database);
    try {
      // The size limit relies on this count, which SQLite takes from the header unchecked.
      long freePages = pages("freelist_count");
      if (freePages < 0 || freePages >= pages("page_count")) {
        throw StoreException.damage("its header gives " + freePages + " free pages");
      }
      for (Tier tier : Tier.values()) {
        tierBytes.put(tier, database.number("SELECT sum(bytes) FROM " + tier.times, 0));
        tierCounts.put(tier, database.number("SELECT count(*) FROM " + tier.times, 0));
      }
      waitingPoints = database.number("SELECT sum(points) FROM outbox", 0);
      commit(Long.MAX_VALUE);
    } catch (SQLException e) {
      database.close();
      throw e;
    }
  }

  /** Adds a slot. If its time is taken, the stored one stays, unless that was set aside. */
  void append(Slot slot, boolean mayReplace) throws SQLException {
    long time = slot.end().getEpochSecond();
    if (time <= lastTime) {
      for (Tier tier : List.of(Tier.FIVE_MINUTES, Tier.HOURS)) {
        rolledUntil.put(tier, database.newest(tier, time - 1));
      }
    }
    if (time - lastTime == lastSpacingSeconds) {
      intervalSeconds = lastSpacingSeconds;
    }
    lastSpacingSeconds = time - lastTime;
    lastTime = time;
    if (!mayReplace && database.newest(Tier.SLOTS, time) == time) {
      return;
    }
    for (Tier tier : Tier.values()) {
      // A rollup over this slot was made while the clock was ahead, and is made again.
      long end = TimeRange.roundUp(time, tier.stepSeconds);
      if (database.newest(tier, end) == end) {
        remove(tier, end);
      }
    }
    write(Tier.SLOTS, time, slot.blocks());
    List<Block> events =
        slot.blocks().stream()
            .filter(block -> block.layout().measurement().equals(EventBlocks.MEASUREMENT))
            .toList();
    if (!events.isEmpty()) {
      write(Tier.EVENTS, time, events);
    }
    long points = slot.points();
    database.update("REPLACE INTO outbox VALUES (?, ?)", time, points);
    waitingPoints += points;
    rollUp(Tier.FIVE_MINUTES, time);
    rollUp(Tier.HOURS, time);
    age(Tier.SLOTS, time);
  }

  private void write(Tier tier, long time, List<Block> blocks) throws SQLException {
    String insert = "REPLACE INTO " + tier.blocks + " VALUES (?, ?)";
    // In order of key, so that SQLite fills each page before it starts the next.
    SortedMap<Long, byte[]> packed = new TreeMap<>();
    for (Block block : blocks) {
      for (Layouts.LayoutPart part : layouts.parts(block.layout(), time)) {
        packed.put(
            part.id(),
            PackedBlock.pack(
                block.values(), block.layout().fields().size(), part.first(), part.count()));
      }
    }
    long bytes = 0;
    for (Map.Entry<Long, byte[]> part : packed.entrySet()) {
      database.update(insert, Tier.firstId(time) | part.getKey(), part.getValue());
      bytes += part.getValue().length;
    }
    note(tier, time, bytes);
  }

  private void note(Tier tier, long time, long bytes) throws SQLException {
    database.update("REPLACE INTO " + tier.times + " VALUES (?, ?)", time, bytes);
    tierBytes.merge(tier, bytes, Long::sum);
    tierCounts.merge(tier, 1L, Long::sum);
  }

  /** Rollups are made from what is stored, not from memory, so a crash leaves none half made. */
  private void rollUp(Tier tier, long now) throws SQLException {
    for (long done = rolledUntil.getOrDefault(tier, 0L); now >= done + tier.stepSeconds; ) {
      long first = database.oldest(tier.finer(), done);
      if (first > now || TimeRange.roundUp(first, tier.stepSeconds) > now) {
        return;
      }
      done = TimeRange.roundUp(first, tier.stepSeconds);
      rolledUntil.put(tier, done);
      if (database.newest(tier, done) == done) {
        continue;
      }
      writeRollup(tier, done);
      age(tier, now);
      if (tier == Tier.HOURS) {
        age(Tier.EVENTS, now);
        layouts.sweep(oldestTime(), now);
      }
    }
  }

  private void writeRollup(Tier tier, long end) throws SQLException {
    long start = end - tier.stepSeconds;
    Map<String, List<Field>> parsed = new HashMap<>();
    SortedMap<Long, List<Field>> used = new TreeMap<>();
    database.query(
        "SELECT id, CASE WHEN json_valid(json) THEN json_extract(json, '$.fields') END FROM layout"
            + " WHERE id IN (SELECT id FROM layout WHERE measurement != ? AND last > ? AND first <= ?)",
        row -> {
          String json = Objects.requireNonNullElse(row.getString(2), "");
          if (!parsed.containsKey(json)) {
            parsed.put(json, List.of(Layouts.fromJson(json, Field[].class)));
          }
          used.put(row.getLong(1), parsed.get(json));
        },
        EventBlocks.MEASUREMENT,
        start,
        end);
    long bytes = 0;
    for (Map.Entry<Long, List<Field>> layout : used.entrySet()) {
      Rollup rollup = new Rollup(tier.finer(), layout.getValue());
      database.scan(
          tier.finer(), layout.getKey(), start, end, (time, id, block) -> rollup.add(block));
      if (!rollup.isEmpty()) {
        byte[] data = rollup.pack();
        database.update(
            "REPLACE INTO " + tier.blocks + " VALUES (?, ?)",
            Tier.firstId(end) | layout.getKey(),
            data);
        bytes += data.length;
      }
    }
    note(tier, end, bytes);
  }

  private long oldestTime() throws SQLException {
    long oldest = Long.MAX_VALUE;
    for (Tier tier : Tier.values()) {
      oldest = Math.min(oldest, database.oldest(tier, 0));
    }
    return oldest;
  }

  private void age(Tier tier, long now) throws SQLException {
    long keptSeconds =
        switch (tier) {
          case SLOTS -> config.retention().toSeconds();
          case FIVE_MINUTES ->
              Math.min(FIVE_MINUTE_RETENTION.toSeconds(), config.rollupRetention().toSeconds());
          case HOURS, EVENTS -> config.rollupRetention().toSeconds();
        };
    int most = tier == Tier.EVENTS ? MAX_EVICTED_PER_SLOT : MAX_AGED_PER_WRITE;
    for (int i = 0;
        i < most && database.oldest(tier, 0) <= now - keptSeconds && hasSurplus(tier, keptSeconds);
        i++) {
      removeOldest(tier);
    }
  }

  /** Whether a tier holds more than its retention by count, which no clock can get wrong. */
  private boolean hasSurplus(Tier tier, long keptSeconds) throws SQLException {
    if (tier == Tier.EVENTS) {
      return database.oldest(tier, 0) <= database.oldest(Tier.HOURS, 0) - Tier.HOURS.stepSeconds;
    }
    long stepSeconds = Math.max(tier.stepSeconds, intervalSeconds);
    return tierCounts.getOrDefault(tier, 0L) * stepSeconds > keptSeconds;
  }

  private void removeOldest(Tier tier) throws SQLException {
    long time = database.oldest(tier, 0);
    if (time == Long.MAX_VALUE) {
      tierBytes.put(tier, 0L);
    } else {
      remove(tier, time);
    }
  }

  private void remove(Tier tier, long time) throws SQLException {
    tierCounts.merge(tier, -1L, Long::sum);
    tierBytes.merge(
        tier,
        -database.number("SELECT bytes FROM " + tier.times + " WHERE time = ?", 0, time),
        Long::sum);
    database.update("DELETE FROM " + tier.times + " WHERE time = ?", time);
    database.update(
        "DELETE FROM " + tier.blocks + " WHERE id >= ? AND id < ?",
        Tier.firstId(time),
        Tier.firstId(time + 1));
    if (tier == Tier.SLOTS) {
      droppedPoints += takeFromOutbox(time);
    }
  }

  /** Evicts from the tier that is furthest over its share, until there is room for the log. */
  void keepSizeLimit() throws SQLException {
    long mostPages =
        (config.maxBytes() - Math.min(config.maxBytes() / 4, MAX_RESERVE_BYTES))
            / Database.PAGE_BYTES;
    for (int i = 0;
        i < MAX_EVICTED_PER_SLOT && pages("page_count") - pages("freelist_count") > mostPages;
        i++) {
      removeOldest(
          Collections.max(
              tierBytes.keySet(),
              Comparator.comparingLong(tier -> tierBytes.getOrDefault(tier, 0L) / tier.share)));
    }
    long excess = pages("page_count") - mostPages;
    if (excess > mostPages / 100) {
      database.execute("PRAGMA incremental_vacuum(" + excess + ")");
    }
  }

  private long pages(String pragma) throws SQLException {
    return database.number("PRAGMA " + pragma, 0);
  }

  /** Returns the points that were waiting at that time. */
  long takeFromOutbox(long time) throws SQLException {
    long points = database.number("SELECT points FROM outbox WHERE time = ?", 0, time);
    database.update("DELETE FROM outbox WHERE time = ?", time);
    waitingPoints -= points;
    return points;
  }

  /**
   * Returns the points that the limits removed, since the last commit, before they were shipped.
   */
  long commit(long present) throws SQLException {
    futureSlots = database.number("SELECT count(*) FROM slot WHERE time > ?", 0, present);
    futurePoints = database.number("SELECT sum(points) FROM outbox WHERE time > ?", 0, present);
    fileBytes = pages("page_count") * Database.PAGE_BYTES;
    database.commit();
    long dropped = droppedPoints;
    droppedPoints = 0;
    return dropped;
  }

  long waitingPoints() {
    return waitingPoints - futurePoints;
  }

  long futureSlots() {
    return futureSlots;
  }

  long fileBytes() {
    return fileBytes;
  }

  @Override
  public void close() {
    database.close();
  }
}
