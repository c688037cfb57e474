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
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;

/**
 * Where a daemon's slots of interface rates come from. For the slot's thread, except where noted.
 */
public interface RatesSource extends AutoCloseable {
  /**
   * One slot.
   *
   * @param slowRates the readings of slow routers that became known in it, oldest first
   * @param blocks what to store of it besides the estimates
   * @param isNew false if it is only to be learned from, and not stored
   * @param isMoreToCome whether the next slot follows at once
   */
  record SlotRates(
      Instant end,
      List<RouterRates> rates,
      List<SlowRates> slowRates,
      List<Block> blocks,
      boolean isNew,
      boolean isMoreToCome) {}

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
