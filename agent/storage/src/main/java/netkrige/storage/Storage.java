package netkrige.storage;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import netkrige.config.Config;
import netkrige.config.InfluxConfig;
import netkrige.network.time.Clock;
import netkrige.storage.history.History;
import netkrige.storage.influx.InfluxHistory;
import netkrige.storage.influx.Shipper;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.Store;
import netkrige.storage.store.StoreException;
import netkrige.storage.store.StoreReader;
import org.jspecify.annotations.Nullable;

/** The local store, with the shipper that follows it and the queries that read it. Thread-safe. */
public final class Storage implements AutoCloseable {
  private final Store store;
  private final @Nullable Shipper shipper;
  private final History history;

  /** {@code onlyInInfluxDb} names the measurements that other daemons write. */
  public Storage(Config config, Set<String> onlyInInfluxDb, Clock clock) {
    InfluxConfig influxdb = config.storage().influxdb();
    InfluxHistory older = influxdb == null ? null : new InfluxHistory(influxdb);
    store = new Store(config.storage());
    shipper = influxdb == null ? null : new Shipper(influxdb, store, clock);
    history = new History(store, older, onlyInInfluxDb, config.interval(), clock);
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

  /** The end of the newest stored slot; the epoch if there is none, or the store cannot be read. */
  public Instant lastSlotEnd() {
    store.flush();
    try (StoreReader reader = store.newReader()) {
      return reader.lastSlotEnd();
    } catch (StoreException e) {
      return Instant.EPOCH;
    }
  }

  public void startShipping() {
    if (shipper != null) {
      shipper.start();
    }
  }

  /** Stores a slot. If more follow at once, it may wait to be written with them. */
  public void append(Slot slot, boolean isMoreToCome) {
    store.appendInBatch(slot);
    if (!isMoreToCome) {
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
