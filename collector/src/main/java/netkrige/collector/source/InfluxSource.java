package netkrige.collector.source;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import netkrige.collector.influx.RatesFollower;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.Config;
import netkrige.config.InfluxConfig;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.network.time.Clock;
import netkrige.storage.Metrics;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;

/**
 * Takes rates from InfluxDB. It is read on another thread, so that a hung server delays no
 * shutdown.
 */
public final class InfluxSource implements RatesSource {
  private static final Duration CHECK_EVERY = Duration.ofMillis(200);

  private final RatesFollower follower;
  private final boolean storesRates;
  private final ExecutorService reading =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "influxdb-reader"));
  private final Deque<RatesFollower.Rates> ready = new ArrayDeque<>();
  private final Map<String, Instant> lastSeen = new ConcurrentHashMap<>();
  private volatile List<Router> routers;
  private volatile RatesFollower.@Nullable Rates latest;
  private Future<List<RatesFollower.Rates>> fetch;
  private boolean isIdle;

  public InfluxSource(Config config, Instant lastStored, Clock clock, Metrics metrics) {
    // Older slots would age out of the store as soon as they were in it.
    Instant oldest = Instant.ofEpochMilli(clock.wallMillis()).minus(config.storage().retention());
    Instant resumeAfter =
        lastStored.equals(Instant.EPOCH) || lastStored.isAfter(oldest) ? lastStored : oldest;
    InfluxConfig influxdb = Objects.requireNonNull(config.storage().influxdb());
    follower = new RatesFollower(influxdb, config.network(), config.interval(), resumeAfter, clock);
    storesRates = config.storage().readsTelegraf();
    routers = config.network().routers().stream().filter(Router::isRead).toList();
    fetch = reading.submit(follower::fetch);
    metrics.gauge(
        "netkrige_estimator_lag_seconds",
        "Time since the end of the last slot that was read from InfluxDB",
        () -> {
          RatesFollower.Rates last = latest;
          return last == null
              ? Double.NaN
              : (clock.wallMillis() - last.end().toEpochMilli()) / 1000.0;
        });
  }

  @Override
  public Duration pause() {
    return isIdle ? CHECK_EVERY : Duration.ZERO;
  }

  @Override
  public Optional<SlotRates> next() throws InterruptedException {
    if (ready.isEmpty()) {
      fetch = isIdle ? reading.submit(follower::fetch) : fetch;
      isIdle = false;
      try {
        ready.addAll(fetch.get(CHECK_EVERY.toMillis(), TimeUnit.MILLISECONDS));
      } catch (TimeoutException e) {
        return Optional.empty();
      } catch (ExecutionException e) {
        throw new IllegalStateException(e.getCause());
      }
      isIdle = ready.isEmpty();
      // The next slots are read while these are estimated.
      fetch = isIdle ? fetch : reading.submit(follower::fetch);
    }
    return Optional.ofNullable(ready.poll()).map(this::input);
  }

  private SlotRates input(RatesFollower.Rates slot) {
    slot.routers().forEach(rates -> lastSeen.put(rates.router(), slot.end()));
    latest = slot;
    List<Block> blocks =
        storesRates ? slot.routers().stream().map(RouterRates::block).toList() : List.of();
    return new SlotRates(
        slot.end(), slot.routers(), List.of(), blocks, slot.isNew(), !ready.isEmpty());
  }

  @Override
  public void reconfigure(NetworkConfig network) {
    follower.reconfigure(network);
    routers = network.routers().stream().filter(Router::isRead).toList();
  }

  @Override
  public List<RouterStatus> statuses() {
    RatesFollower.Rates slot = latest;
    Map<String, Integer> ports = new HashMap<>();
    if (slot != null) {
      slot.routers().forEach(rates -> ports.put(rates.router(), rates.ports().size()));
    }
    RouterStatus.State absent =
        slot == null ? RouterStatus.State.STARTING : RouterStatus.State.DOWN;
    return routers.stream().map(router -> status(router.name(), ports, absent)).toList();
  }

  private RouterStatus status(String name, Map<String, Integer> ports, RouterStatus.State absent) {
    RouterStatus.State state = ports.containsKey(name) ? RouterStatus.State.UP : absent;
    String error =
        state == RouterStatus.State.DOWN
            ? "InfluxDB had no rates of its links or edge in time"
            : null;
    int count = ports.getOrDefault(name, 0);
    return new RouterStatus(
        name,
        state,
        error,
        lastSeen.get(name),
        Double.NaN,
        Double.NaN,
        Double.NaN,
        count,
        0,
        0,
        0,
        List.of());
  }

  @Override
  public @Nullable String problem() {
    return follower.problem();
  }

  @Override
  public void close() {
    reading.shutdownNow();
    follower.close();
  }
}
