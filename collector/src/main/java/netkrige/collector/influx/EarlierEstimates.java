package netkrige.collector.influx;

import java.time.Duration;
import netkrige.config.InfluxConfig;
import netkrige.storage.influx.InfluxClient;
import netkrige.storage.influx.InfluxException;
import netkrige.storage.influx.RangeReads;
import netkrige.storage.slot.LinkBlocks;

/** Finds the estimates that InfluxDB has from before a first start, which are never revised. */
public final class EarlierEstimates {
  private EarlierEstimates() {}

  /** The end of the last estimated slot in a range, in Unix seconds; 0 if there is none. */
  public static long lastSlot(InfluxConfig config, Duration timeout, long after, long until)
      throws InfluxException {
    try (InfluxClient client = new InfluxClient(config, timeout)) {
      return lastSlot(client, config.database(), after, until);
    }
  }

  static long lastSlot(InfluxClient client, String database, long after, long until)
      throws InfluxException {
    String select = "SELECT last(bps) FROM " + LinkBlocks.MEASUREMENT + " WHERE ";
    try {
      RangeReads.PartQuery last =
          (from, to) -> client.query(database, select + InfluxClient.between(from, to));
      return RangeReads.latest(after, until, last).stream()
          .mapToLong(series -> PortQuery.millis(series.getValues().get(0)) / 1000)
          .max()
          .orElse(0);
    } catch (InfluxException e) {
      if (e.mentions("database not found")) {
        return 0;
      }
      throw e;
    }
  }
}
