package netkrige.collector.source;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import netkrige.collector.grid.Grid;
import netkrige.collector.influx.PortNotes;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowPortBlocks;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.snmp.Poller;
import netkrige.collector.snmp.PollerMetrics;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.Config;
import netkrige.config.NetworkConfig;
import netkrige.network.time.Clock;
import netkrige.storage.Metrics;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;

/** Polls a shard's routers at each tick of the grid, or at those of their own intervals. */
public final class PolledSource implements RatesSource {
  private final Grid grid;
  private final Poller poller;
  private final Shard shard;
  private final SlowPortBlocks slowBlocks = new SlowPortBlocks();
  private @Nullable PortNotes notes;

  /** The notes are for an estimator on another machine. */
  public PolledSource(
      Config config,
      boolean writesNotes,
      Shard shard,
      Grid grid,
      Instant lastStored,
      Clock clock,
      Metrics metrics)
      throws IOException, InterruptedException {
    this.shard = shard;
    this.grid = grid;
    poller = new Poller(share(config.network()), config.interval(), clock);
    notes = writesNotes ? new PortNotes(config.network()) : null;
    // Finds the interfaces now, so that the first tick need not wait for that.
    poller.poll();
    grid.startAfter(lastStored);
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
      return Optional.empty();
    }
    // Before the poll, so that a slow reading's slot does not depend on how long the others take.
    List<SlowRates> slowRates = poller.takeSlowRates();
    List<RouterRates> rates = poller.poll();
    List<Block> blocks = blocks(tick.get(), rates, slowRates);
    return Optional.of(new SlotRates(tick.get(), rates, slowRates, blocks, true, false));
  }

  /** A router that has just become fast again has both kinds of rates; the newer is stored. */
  private List<Block> blocks(Instant end, List<RouterRates> rates, List<SlowRates> slowRates) {
    Map<String, RouterRates> newest = new LinkedHashMap<>();
    rates.forEach(each -> newest.put(each.router(), each));
    List<SlowRates> stored =
        slowRates.stream().filter(slow -> !newest.containsKey(slow.rates().router())).toList();
    stored.forEach(slow -> newest.put(slow.rates().router(), slow.rates()));
    List<Block> blocks = new ArrayList<>(slowBlocks.blocks(end, stored));
    rates.forEach(each -> blocks.add(each.block()));
    if (notes != null) {
      blocks.addAll(notes.blocks(List.copyOf(newest.values())));
    }
    return blocks;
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
    return null;
  }

  @Override
  public void close() throws IOException {
    poller.close();
  }
}
