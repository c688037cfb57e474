package netkrige.daemon.service;

import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import netkrige.collector.grid.Clock;
import netkrige.collector.influx.Archive;
import netkrige.collector.influx.Shipper;
import netkrige.collector.slot.Slot;
import netkrige.collector.store.Store;
import netkrige.collector.store.StoreException;
import netkrige.collector.store.StoreReader;
import netkrige.config.Config;
import netkrige.config.InfluxConfig;
import netkrige.daemon.serve.History;
import org.jspecify.annotations.Nullable;

/** The local store, with the shipper that follows it and the queries that read it. Thread-safe. */
final class Storage implements AutoCloseable {
  private final Store store;
  private final @Nullable Shipper shipper;
  private final History history;

  /** {@code onlyInInfluxDb} names the measurements that other daemons write. */
  Storage(Config config, Set<String> onlyInInfluxDb, Clock clock) {
    InfluxConfig influxdb = config.storage().influxdb();
    Archive archive = influxdb == null ? null : new Archive(influxdb);
    store = new Store(config.storage());
    shipper = influxdb == null ? null : new Shipper(influxdb, store, clock);
    history = new History(store, archive, onlyInInfluxDb, config.interval(), clock);
  }

  History history() {
    return history;
  }

  Store.Status storeStatus() {
    return store.status();
  }

  /** Empty if there is no InfluxDB. */
  Optional<Shipper.Status> shipperStatus() {
    return Optional.ofNullable(shipper).map(Shipper::status);
  }

  /** The end of the newest stored slot; the epoch if there is none, or the store cannot be read. */
  Instant lastSlotEnd() {
    store.flush();
    try (StoreReader reader = store.newReader()) {
      return reader.lastSlotEnd();
    } catch (StoreException e) {
      return Instant.EPOCH;
    }
  }

  void startShipping() {
    if (shipper != null) {
      shipper.start();
    }
  }

  /** Stores a slot. If more follow at once, it may wait to be written with them. */
  void append(Slot slot, boolean isMoreToCome) {
    store.appendInBatch(slot);
    if (!isMoreToCome) {
      store.flush();
      if (shipper != null) {
        shipper.wake();
      }
    }
  }

  void register(PrometheusRegistry metrics) {
    gauge(
        metrics,
        "netkrige_store_size_bytes",
        "Size of the local store's file",
        () -> store.status().fileBytes());
    gauge(
        metrics,
        "netkrige_store_up",
        "1 if the last write to the local store succeeded",
        () -> store.status().problem() == null ? 1 : 0);
    counter(
        metrics,
        "netkrige_store_lost_slots",
        "Slots that could not be stored",
        () -> store.status().lostSlots());
    counter(
        metrics,
        "netkrige_store_damaged_files",
        "Damaged store files that were set aside",
        () -> store.status().damagedFiles());
    if (shipper == null) {
      return;
    }
    Shipper present = shipper;
    gauge(
        metrics,
        "netkrige_influxdb_up",
        "1 if InfluxDB took all of the last write",
        () -> present.status().problem() == null ? 1 : 0);
    gauge(
        metrics,
        "netkrige_influxdb_waiting_points",
        "Stored points that InfluxDB has yet to get",
        () -> store.status().waitingPoints());
    CounterWithCallback.builder()
        .name("netkrige_influxdb_points")
        .help(
            "Points that InfluxDB took, that it refused for good, and that were lost before it had them")
        .labelNames("outcome")
        .callback(
            out -> {
              out.call((double) present.status().writtenPoints(), "written");
              out.call((double) present.status().rejectedPoints(), "rejected");
              out.call((double) store.status().droppedPoints(), "dropped");
            })
        .register(metrics);
  }

  private static void gauge(
      PrometheusRegistry metrics, String name, String help, LongSupplier value) {
    GaugeWithCallback.builder()
        .name(name)
        .help(help)
        .callback(out -> out.call((double) value.getAsLong()))
        .register(metrics);
  }

  private static void counter(
      PrometheusRegistry metrics, String name, String help, LongSupplier value) {
    CounterWithCallback.builder()
        .name(name)
        .help(help)
        .callback(out -> out.call((double) value.getAsLong()))
        .register(metrics);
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
