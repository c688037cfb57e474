package netkrige.collector.source;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import netkrige.collector.influx.EarlierEstimates;
import netkrige.collector.source.RatesSource.SlotRates;
import netkrige.config.Config;
import netkrige.config.InfluxConfig;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.influx.InfluxException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The past that a daemon goes through when it starts: the sources' history at its first start, and
 * later the time for which it was down. For the slot's thread.
 */
final class Backfill {
  private static final Logger LOG = LoggerFactory.getLogger(Backfill.class);
  private static final Duration INFLUX_TIMEOUT = Duration.ofSeconds(5);

  /** The end of the slot before its first, and that of its last. */
  final long startMillis;

  final long endMillis;
  final boolean isFirstStart;
  private final Config config;
  private long estimatedUntilMillis = -1;

  Backfill(Config config, Instant lastStored, Clock clock) {
    this.config = config;
    long slotMillis = config.interval().toMillis();
    isFirstStart = lastStored.equals(Instant.EPOCH);
    endMillis = TimeRange.roundDown(clock.wallMillis(), slotMillis);
    // After a restart, slots beyond the retention would age out as soon as they were stored.
    Duration reach = isFirstStart ? config.outside().history() : config.storage().retention();
    startMillis =
        TimeRange.roundUp(
            Math.max(lastStored.toEpochMilli(), endMillis - reach.toMillis()), slotMillis);
  }

  /** A slot with nothing in it yet. */
  SlotRates emptySlot(long slotEndMillis) {
    if (estimatedUntilMillis < 0) {
      estimatedUntilMillis = isFirstStart ? askEstimatedUntil() : 0;
      if (slotEndMillis < endMillis) {
        LOG.info("learning from the history since {}", Instant.ofEpochMilli(slotEndMillis));
      }
    }
    boolean isNew = slotEndMillis > estimatedUntilMillis;
    return new SlotRates(
        Instant.ofEpochMilli(slotEndMillis), List.of(), List.of(), List.of(), isNew, false);
  }

  private long askEstimatedUntil() {
    InfluxConfig influxdb = config.storage().influxdb();
    try {
      return influxdb == null
          ? 0
          : 1000
              * EarlierEstimates.lastSlot(
                  influxdb, INFLUX_TIMEOUT, startMillis / 1000, endMillis / 1000);
    } catch (InfluxException e) {
      LOG.warn("cannot ask InfluxDB for earlier estimates, so assuming none: {}", e.getMessage());
      return 0;
    }
  }
}
