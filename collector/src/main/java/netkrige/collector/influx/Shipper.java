package netkrige.collector.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import netkrige.collector.slot.Slot;
import netkrige.collector.store.Store;
import netkrige.collector.store.StoreException;
import netkrige.config.InfluxConfig;
import okhttp3.OkHttpClient;
import org.influxdb.InfluxDB;
import org.influxdb.InfluxDBException;
import org.influxdb.InfluxDBFactory;
import org.influxdb.dto.Query;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the local store on a thread of its own, and writes each slot to InfluxDB. */
public final class Shipper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Shipper.class);

  private final InfluxConfig config;
  private final Store store;
  private final InfluxDB client;
  private final ExecutorService thread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(1),
          new ThreadPoolExecutor.DiscardPolicy());
  private boolean isFailing;

  public Shipper(InfluxConfig config, Store store) {
    this.config = config;
    this.store = store;
    String authorization = authorization(config);
    client =
        InfluxDBFactory.connect(
                config.url().toString().replaceFirst("/?$", "/"),
                new OkHttpClient.Builder()
                    .addInterceptor(
                        chain ->
                            chain.proceed(
                                authorization == null
                                    ? chain.request()
                                    : chain
                                        .request()
                                        .newBuilder()
                                        .header("Authorization", authorization)
                                        .build())))
            .enableGzip();
  }

  private static @Nullable String authorization(InfluxConfig config) {
    if (config.username() != null && config.password() != null) {
      return okhttp3.Credentials.basic(config.username(), config.password().reveal(), UTF_8);
    }
    return config.token() == null ? null : "Token " + config.token().reveal();
  }

  /** Says that the store has a new slot. Never blocks. */
  public void wake() {
    thread.execute(this::catchUp);
  }

  private void catchUp() {
    try {
      for (Optional<Slot> slot = store.slotAfter(store.shippedUntil());
          slot.isPresent();
          slot = store.slotAfter(slot.get().end())) {
        write(LineProtocol.lines(slot.get()));
        store.markShipped(slot.get().end());
      }
      if (isFailing) {
        LOG.info("InfluxDB at {} takes points again", config.url());
      }
      isFailing = false;
    } catch (InfluxDBException | StoreException e) {
      if (!isFailing) {
        LOG.warn(
            "cannot write to InfluxDB at {}; slots wait in the local store: {}",
            config.url(),
            e.getMessage());
      }
      isFailing = true;
    }
  }

  private void write(List<String> lines) {
    if (lines.isEmpty()) {
      return;
    }
    Runnable write =
        () ->
            client.write(
                config.database(),
                null,
                InfluxDB.ConsistencyLevel.ONE,
                TimeUnit.MILLISECONDS,
                lines);
    try {
      write.run();
    } catch (InfluxDBException.DatabaseNotFoundException e) {
      client.query(
          new Query(
              "CREATE DATABASE \"" + config.database().replaceAll("[\"\\\\]", "\\\\$0") + "\"",
              null,
              true));
      write.run();
    }
  }

  @Override
  public void close() {
    thread.shutdown();
    try {
      thread.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    client.close();
  }
}
