package netkrige.storage.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import netkrige.config.InputException;
import netkrige.config.StorageConfig;
import netkrige.storage.slot.Slot;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The writing side of the local store. Writing never throws: while the disk is full, slots wait in
 * memory as far as they fit, and a damaged file is set aside for a new one. Thread-safe.
 */
public final class Store implements AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(Store.class);
  private static final long MAX_HELD_VALUES = 2_000_000;
  private static final int MAX_HELD_SLOTS = 8640;
  private static final long BATCH_VALUES = 50_000;
  private static final int BATCH_SLOTS = 200;

  /**
   * The store's health. Counts are since the start.
   *
   * @param problem why the last write failed; null if it did not
   * @param lostSlots those that could be neither written nor held in memory
   * @param waitingPoints those that InfluxDB has yet to get
   * @param droppedPoints those that it will never get
   * @param futureSlots those that are set aside, since they are dated after the present
   */
  public record StoreStatus(
      @Nullable String problem,
      long fileBytes,
      long lostSlots,
      long damagedFiles,
      long waitingPoints,
      long droppedPoints,
      long futureSlots) {}

  private interface Update {
    void run(SlotWriter writer) throws SQLException;
  }

  private final StorageConfig config;
  private final Path file;
  private final StateLock lock;
  private final Deque<Slot> held = new ArrayDeque<>();
  private @Nullable SlotWriter writer;

  /** Then a smaller write that passes, such as the shipper's, does not make the store well. */
  private boolean hasFailedSlots;

  private long heldValues;
  private long lostSlots;
  private long droppedPoints;
  private volatile int damagedFiles;
  private volatile StoreStatus status = new StoreStatus(null, 0, 0, 0, 0, 0, 0);
  private long resumedAfter = Long.MAX_VALUE;

  /** Later slots stay in the file, but are neither served nor shipped. */
  private volatile long present = Long.MAX_VALUE;

  /**
   * Opens or makes the store.
   *
   * @throws InputException if the directory is unusable or in use, or the format is newer
   */
  public Store(StorageConfig config) {
    this.config = config;
    file = config.stateDir().resolve(Database.FILE_NAME);
    lock = new StateLock(config.stateDir());
    try {
      StoreException failure = attempt(opened -> {});
      if (failure != null && (failure.isDamage() || failure.isDamagedHead(file))) {
        replaceDamaged(failure);
      }
      failure = transact(opened -> {});
      if (failure != null && !failure.isDiskFault()) {
        throw new InputException("cannot open the local store " + failure.getMessage());
      }
    } catch (InputException e) {
      lock.close();
      throw e;
    }
  }

  /** A reader with a connection of its own, which never waits for the writer. */
  public StoreReader newReader() {
    return new StoreReader(file, () -> damagedFiles, () -> present);
  }

  /**
   * Sets aside the slots after a time. A new slot replaces one of those that has its end, and the
   * rest count again once a later call has passed them.
   */
  public synchronized void resumeAfter(long time) {
    resumedAfter = time;
    present = time;
    if (held.isEmpty()) {
      transact(opened -> {});
    }
  }

  /** The end of the newest slot up to a time that waits in memory; 0 if there is none. */
  public synchronized long lastHeldUntil(long time) {
    return held.stream()
        .mapToLong(slot -> slot.end().getEpochSecond())
        .filter(end -> end <= time)
        .max()
        .orElse(0);
  }

  /** Takes a slot. Slots are written many at a time, and the rest by {@link #flush}. */
  public synchronized void appendInBatch(Slot slot) {
    present = Math.max(present, slot.end().getEpochSecond());
    held.add(slot);
    heldValues += values(slot);
    if (status.problem() == null && (heldValues >= BATCH_VALUES || held.size() >= BATCH_SLOTS)) {
      flush();
    }
    while (held.size() > 1 && (heldValues > MAX_HELD_VALUES || held.size() > MAX_HELD_SLOTS)) {
      Slot lost = held.remove();
      heldValues -= values(lost);
      lostSlots++;
      droppedPoints += lost.points();
    }
  }

  public synchronized void flush() {
    while (!held.isEmpty()) {
      // After a failure one slot is tried alone, so that a full disk costs little in each slot.
      List<Slot> batch = held.stream().limit(status.problem() == null ? BATCH_SLOTS : 1).toList();
      hasFailedSlots = false;
      StoreException failure =
          transact(
              opened -> {
                for (Slot slot : batch) {
                  opened.append(slot, slot.end().getEpochSecond() > resumedAfter);
                }
                opened.keepSizeLimit();
              });
      if (failure != null) {
        hasFailedSlots = true;
        return;
      }
      batch.forEach(slot -> heldValues -= values(held.remove()));
    }
  }

  private static long values(Slot slot) {
    return slot.blocks().stream().mapToLong(block -> block.values().length).sum();
  }

  /**
   * Notes that InfluxDB has answered for these slots, and says whether the note is on disk.
   *
   * @param sentPoints how many points they gave; any that they lack were damaged, and count as
   *     dropped
   */
  public synchronized boolean markShipped(List<Long> times, long sentPoints) {
    long[] storedPoints = {0};
    StoreException failure =
        transact(
            opened -> {
              storedPoints[0] = 0;
              for (long time : times) {
                storedPoints[0] += opened.takeFromOutbox(time);
              }
            });
    if (failure == null) {
      // Negative if a limit removed a slot, and counted it as dropped, while it was on its way.
      droppedPoints = Math.max(0, droppedPoints + storedPoints[0] - sentPoints);
      publish(status.problem());
    }
    return failure == null;
  }

  /** Sets the file aside and starts a new one. For damage that a reader cannot get past. */
  public synchronized void replaceDamaged(StoreException damage) {
    closeWriter();
    try {
      Path aside = file.resolveSibling(Database.FILE_NAME + ".damaged");
      for (int n = 2; Files.exists(aside); n++) {
        aside = file.resolveSibling(Database.FILE_NAME + ".damaged-" + n);
      }
      for (String suffix : List.of("-wal", "-shm", "")) {
        if (Files.exists(Path.of(file + suffix))) {
          Files.move(
              Path.of(file + suffix), Path.of(aside + suffix), StandardCopyOption.REPLACE_EXISTING);
        }
      }
      damagedFiles = damagedFiles + 1;
      droppedPoints += status.waitingPoints();
      LOG.error(
          "the local store is damaged ({}); it is kept as {}, and a new one starts",
          damage.getMessage(),
          aside);
    } catch (IOException e) {
      LOG.error(
          "the local store is damaged ({}), and cannot be moved: {}",
          damage.getMessage(),
          InputException.reason(e));
    }
  }

  /** Returns the failure, if there is one. */
  private @Nullable StoreException transact(Update work) {
    StoreException failure = attempt(work);
    if (failure != null && failure.isDamage()) {
      replaceDamaged(failure);
      failure = attempt(work);
    }
    if (failure == null && hasFailedSlots) {
      publish(status.problem());
      return null;
    }
    if (failure != null && status.problem() == null) {
      LOG.error(
          "cannot write to the local store; polling and live estimates go on: {}",
          failure.getMessage());
    } else if (failure == null && status.problem() != null) {
      LOG.info(
          "the local store can be written again; {} slots were lost since the start", lostSlots);
    }
    publish(failure == null ? null : failure.getMessage());
    return failure;
  }

  private @Nullable StoreException attempt(Update work) {
    try {
      if (writer == null) {
        writer = new SlotWriter(file, config);
      }
      work.run(writer);
      long dropped = writer.commit(present);
      if (dropped > 0 && droppedPoints == 0 && config.influxdb() != null) {
        LOG.warn(
            "the local store is at its limit, and drops its oldest slots before InfluxDB has them; raise store.max_size or store.retention");
      }
      droppedPoints += dropped;
      return null;
    } catch (SQLException e) {
      closeWriter();
      return new StoreException(file, e);
    }
  }

  private void publish(@Nullable String problem) {
    status =
        new StoreStatus(
            problem,
            writer == null ? status.fileBytes() : writer.fileBytes(),
            lostSlots,
            damagedFiles,
            writer == null ? status.waitingPoints() : writer.waitingPoints(),
            droppedPoints,
            writer == null ? status.futureSlots() : writer.futureSlots());
  }

  public StoreStatus status() {
    return status;
  }

  private void closeWriter() {
    if (writer != null) {
      writer.close();
      writer = null;
    }
  }

  @Override
  public synchronized void close() {
    flush();
    if (!held.isEmpty()) {
      LOG.error("{} slots could not be written to the local store, and are lost", held.size());
    }
    closeWriter();
    lock.close();
  }
}
