package netkrige.storage;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import netkrige.config.Config;
import netkrige.config.InfluxConfig;
import netkrige.network.time.Clock;
import netkrige.storage.history.History;
import netkrige.storage.history.LastEvents;
import netkrige.storage.influx.InfluxHistory;
import netkrige.storage.influx.Shipper;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.Store;
import netkrige.storage.store.StoreException;
import netkrige.storage.store.StoreReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The local store, with the shipper that follows it and the queries that read it. Thread-safe. */
public final class Storage implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Storage.class);

  private final Store store;
  private final @Nullable Shipper shipper;
  private final History history;
  private final long intervalSeconds;
  private final AtomicBoolean isShipping = new AtomicBoolean();
  private volatile boolean isBatchOpen;

  /** {@code onlyInInfluxDb} names the measurements that other daemons write. */
  public Storage(Config config, Set<String> onlyInInfluxDb, Clock clock) {
    InfluxConfig influxdb = config.storage().influxdb();
    InfluxHistory older = influxdb == null ? null : new InfluxHistory(influxdb);
    intervalSeconds = config.interval().toSeconds();
    store = new Store(config.storage());
    shipper = influxdb == null ? null : new Shipper(influxdb, store, clock);
    history = new History(store, older, onlyInInfluxDb, config.interval(), clock);
  }

  /** As {@link Shipper#prepareAccess}, for writes and queries. */
  public Runnable prepareAccess(InfluxConfig next) {
    Runnable writes = shipper == null ? () -> {} : shipper.prepareAccess(next);
    Runnable queries = history.prepareAccess(next);
    return () -> {
      writes.run();
      queries.run();
    };
  }

  public History history() {
    return history;
  }

  public Store.StoreStatus storeStatus() {
    return store.status();
  }

  /** Empty if there is no InfluxDB. */
  public Optional<Shipper.ShipperStatus> shipperStatus() {
    return Optional.ofNullable(shipper).map(Shipper::status);
  }

  /** A store that cannot be read counts as empty. */
  public ResumePoint resumePoint(Instant now) {
    store.flush();
    ResumePoint stored;
    try (StoreReader reader = store.newReader()) {
      stored = ResumePoint.of(reader, now.getEpochSecond(), intervalSeconds);
    } catch (StoreException e) {
      stored = ResumePoint.FIRST_START;
    }
    long held = store.lastHeldUntil(now.plus(StoreReader.LONGEST_PAUSE).getEpochSecond());
    return held > stored.lastSlotEnd().getEpochSecond()
        ? new ResumePoint(Instant.ofEpochSecond(held), stored.doubt())
        : stored;
  }

  /** Sets aside the slots after this one, and ships the others. */
  public void resumeAfter(Instant lastSlotEnd) {
    store.resumeAfter(lastSlotEnd.getEpochSecond());
    history.forgetAnswers();
    if (store.status().futureSlots() > 0) {
      LOG.warn(
          "{} stored slots are dated in the future; they stay in the store, but are neither served nor sent to InfluxDB",
          store.status().futureSlots());
    }
    if (shipper != null && !isShipping.getAndSet(true)) {
      shipper.start();
    }
  }

  /** The last stored event of each link and type; none if the store cannot be read. */
  public List<LastEvents.LastEvent> lastEvents() {
    try (StoreReader reader = store.newReader()) {
      return LastEvents.read(reader);
    } catch (StoreException e) {
      LOG.warn("cannot read the stored events: {}", e.getMessage());
      return List.of();
    }
  }

  /** Stores a slot. If more follow at once, it may wait to be written with them. */
  public void append(Slot slot, boolean isMoreToCome) {
    store.appendInBatch(slot);
    isBatchOpen = true;
    if (!isMoreToCome) {
      finishBatch();
    }
  }

  /** Writes the slots that wait for others to follow. */
  public void finishBatch() {
    if (isBatchOpen) {
      isBatchOpen = false;
      store.flush();
      if (shipper != null) {
        shipper.wake();
      }
    }
  }

  public void register(Metrics metrics) {
    metrics.gauge(
        "netkrige_store_size_bytes",
        "Size of the local store's file",
        () -> (double) store.status().fileBytes());
    metrics.flag(
        "netkrige_store_up",
        "1 if the last write to the local store succeeded",
        () -> store.status().problem() == null);
    metrics.counter(
        "netkrige_store_lost_slots",
        "Slots that could not be stored",
        () -> store.status().lostSlots());
    metrics.counter(
        "netkrige_store_damaged_files",
        "Damaged store files that were set aside",
        () -> store.status().damagedFiles());
    metrics.gauge(
        "netkrige_store_future_slots",
        "Stored slots that are set aside, since they are dated in the future",
        () -> (double) store.status().futureSlots());
    Shipper present = shipper;
    if (present == null) {
      return;
    }
    metrics.flag(
        "netkrige_influxdb_up",
        "1 if InfluxDB took all of the last write",
        () -> present.status().problem() == null);
    metrics.gauge(
        "netkrige_influxdb_waiting_points",
        "Stored points that InfluxDB has yet to get",
        () -> (double) store.status().waitingPoints());
    metrics.counters(
        "netkrige_influxdb_points",
        "Points that InfluxDB took, that it refused for good, and that were lost before it had them",
        "outcome",
        () ->
            Map.of(
                "written",
                present.status().writtenPoints(),
                "rejected",
                present.status().rejectedPoints(),
                "dropped",
                store.status().droppedPoints()));
  }

  @Override
  public void close() {
    history.close();
    store.flush();
    if (shipper != null) {
      shipper.close();
    }
    store.close();
  }
}
