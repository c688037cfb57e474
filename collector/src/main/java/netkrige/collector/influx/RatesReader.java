package netkrige.collector.influx;

import java.util.List;
import netkrige.collector.rates.RouterRates;
import netkrige.network.time.TimeRange;
import netkrige.storage.influx.InfluxException;

/**
 * Interface rates that another process has put into InfluxDB. Times are Unix seconds. For one
 * thread.
 */
interface RatesReader {
  /**
   * The end of the first slot in a range that may have rates; throws, saying why, if there is none.
   */
  long firstSlot(long after, long until) throws InfluxException;

  /** For each slot of the window, the routers that have anything in it. */
  List<List<RouterRates>> read(TimeRange slots) throws InfluxException;
}
