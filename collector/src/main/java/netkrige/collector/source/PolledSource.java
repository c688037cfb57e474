package netkrige.collector.source;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import netkrige.collector.grid.Grid;
import netkrige.collector.influx.PortNotes;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.Poller;
import netkrige.collector.snmp.PollerMetrics;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.Config;
import netkrige.config.NetworkConfig;
import netkrige.network.time.Clock;
import netkrige.storage.Metrics;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls a shard's routers at each tick of the grid. */
public final class PolledSource implements RatesSource {
  private static final Logger LOG = LoggerFactory.getLogger(PolledSource.class);

  private final Clock clock;
  private final Grid grid;
  private final Poller poller;
  private final Shard shard;
  private @Nullable PortNotes notes;
  private volatile Instant lastSlot;
  private boolean hasReportedClock;

  /** The notes are for an estimator on another machine. */
  public PolledSource(
      Config config,
      boolean writesNotes,
      Shard shard,
      Instant lastStored,
      Clock clock,
      Metrics metrics)
      throws IOException, InterruptedException {
    this.shard = shard;
    this.clock = clock;
    lastSlot = lastStored;
    poller = new Poller(share(config.network()), config.interval(), clock);
    notes = writesNotes ? new PortNotes(config.network()) : null;
    // Finds the interfaces now, so that the first tick need not wait for that.
    poller.poll();
    grid = new Grid(clock, config.interval(), lastStored);
    new PollerMetrics(poller, grid, metrics).register();
  }

  private NetworkConfig share(NetworkConfig network) {
    return network.pollingOnly(router -> shard.owns(router.name()));
  }

  @Override
  public Duration pause() {
    return grid.pause();
  }

  @Override
  public Optional<SlotRates> next() throws InterruptedException {
    Optional<Instant> tick = grid.takeTick();
    if (tick.isEmpty()) {
      if (!hasReportedClock && problem() != null) {
        LOG.warn("{}", problem());
        hasReportedClock = true;
      }
      return Optional.empty();
    }
    lastSlot = tick.get();
    hasReportedClock = false;
    List<RouterRates> rates = poller.poll();
    List<Block> blocks =
        Stream.concat(
                rates.stream().map(RouterRates::block),
                notes == null ? Stream.of() : notes.blocks(rates).stream())
            .toList();
    return Optional.of(new SlotRates(tick.get(), rates, List.of(), blocks, true, false));
  }

  @Override
  public void reconfigure(NetworkConfig network) {
    poller.reconfigure(share(network));
    notes = notes == null ? null : new PortNotes(network);
  }

  @Override
  public List<RouterStatus> statuses() {
    return poller.statuses();
  }

  @Override
  public @Nullable String problem() {
    Instant last = lastSlot;
    return clock.wallMillis() >= last.toEpochMilli() - 1000
        ? null
        : "the clock has stepped back; no slot is written twice, so polling goes on after " + last;
  }

  @Override
  public void close() throws IOException {
    poller.close();
  }
}
