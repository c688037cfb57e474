package netkrige.config;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where slots are kept, and for how long.
 *
 * @param retention how long every slot is kept
 * @param rollupRetention how long hourly rollups and events are kept
 */
public record StorageConfig(
    Path stateDir,
    Duration retention,
    Duration rollupRetention,
    long maxBytes,
    @Nullable InfluxConfig influxdb) {
  public static final Duration DEFAULT_RETENTION = Duration.ofDays(7);
  public static final Duration DEFAULT_ROLLUP_RETENTION = Duration.ofDays(400);
  public static final long DEFAULT_MAX_BYTES = 10_000_000_000L;

  /** With the credentials of another, unless they are meant for another server or database. */
  StorageConfig reloadedFrom(StorageConfig other) {
    InfluxConfig next = other.influxdb;
    if (influxdb == null
        || next == null
        || !next.url().equals(influxdb.url())
        || !next.database().equals(influxdb.database())) {
      return this;
    }
    InfluxConfig taken = new InfluxConfig(next.server(), next.database(), influxdb.reading());
    return new StorageConfig(stateDir, retention, rollupRetention, maxBytes, taken);
  }

  public boolean readsTelegraf() {
    return influxdb != null && influxdb.reading().telegraf() != null;
  }
}
