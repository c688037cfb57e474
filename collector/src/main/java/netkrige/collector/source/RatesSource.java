package netkrige.collector.source;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.NetworkConfig;
import netkrige.network.SlowReading;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;

/**
 * Where the rates of our own routers come from: the poller, or the collectors. For the slot's
 * thread, except where noted.
 */
public interface RatesSource extends AutoCloseable {
  /**
   * One slot.
   *
   * @param slowRates the readings of slow routers that became known in it, oldest first
   * @param slowReadings readings of links that became known in it, and have no ports
   * @param blocks what to store of it besides the estimates
   * @param isNew false if it is only to be learned from, and not stored
   * @param isMoreToCome whether the next slot follows at once
   */
  record SlotRates(
      Instant end,
      List<RouterRates> rates,
      List<SlowRates> slowRates,
      List<SlowReading> slowReadings,
      List<Block> blocks,
      boolean isNew,
      boolean isMoreToCome) {
    public SlotRates(
        Instant end,
        List<RouterRates> rates,
        List<SlowRates> slowRates,
        List<Block> blocks,
        boolean isNew,
        boolean isMoreToCome) {
      this(end, rates, slowRates, List.of(), blocks, isNew, isMoreToCome);
    }
  }

  /** How long to wait before asking again. */
  Duration pause();

  /** The slot that is due now, if any. */
  Optional<SlotRates> next() throws InterruptedException;

  void reconfigure(NetworkConfig network);

  /** Each router that rates are expected from. Thread-safe. */
  List<RouterStatus> statuses();

  /** Why no slots come; null if they do. Thread-safe. */
  @Nullable String problem();

  @Override
  void close() throws IOException;
}
