package netkrige.collector.source;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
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
import netkrige.collector.rates.SlowRates;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.Config;
import netkrige.config.InfluxConfig;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Takes the collectors' rates from InfluxDB. It is read on another thread, so that a hung server
 * delays no shutdown.
 */
public final class InfluxSource implements RatesSource {
  private static final Duration CHECK_EVERY = Duration.ofMillis(200);

  /** The last slot with rates of a router, and the time that those covered. */
  private record Heard(Instant end, Duration span, int ports) {}

  private final RatesFollower follower;
  private final Duration interval;
  private final ExecutorService reading =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "influxdb-reader"));
  private final Deque<RatesFollower.Rates> ready = new ArrayDeque<>();
  private final Map<String, Heard> lastHeard = new ConcurrentHashMap<>();
  private volatile List<Router> routers;
  private volatile @Nullable Instant latest;
  private volatile Instant first = Instant.MAX;
  private Future<List<RatesFollower.Rates>> fetch;
  private boolean isIdle;

  public InfluxSource(Config config, Instant lastStored, Clock clock) {
    // Older slots would age out of the store as soon as they were in it.
    Instant oldest = Instant.ofEpochMilli(clock.wallMillis()).minus(config.storage().retention());
    Instant resumeAfter =
        lastStored.equals(Instant.EPOCH) || lastStored.isAfter(oldest) ? lastStored : oldest;
    InfluxConfig influxdb = Objects.requireNonNull(config.storage().influxdb());
    follower = new RatesFollower(influxdb, config.network(), config.interval(), resumeAfter, clock);
    interval = config.interval();
    routers = config.network().polledRouters();
    fetch = reading.submit(follower::fetch);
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
    for (SlowRates slow : slot.slowRouters()) {
      note(slow.rates(), slot.end(), Duration.ofMillis(slow.longestSpanMillis()));
    }
    slot.routers().forEach(rates -> note(rates, slot.end(), interval));
    first = latest == null ? slot.end() : first;
    latest = slot.end();
    return new SlotRates(
        slot.end(), slot.routers(), slot.slowRouters(), List.of(), slot.isNew(), !ready.isEmpty());
  }

  private void note(RouterRates rates, Instant end, Duration span) {
    lastHeard.put(rates.router(), new Heard(end, span, rates.ports().size()));
  }

  @Override
  public void reconfigure(NetworkConfig network) {
    follower.reconfigure(network);
    routers = network.polledRouters();
  }

  Runnable prepareAccess(InfluxConfig next) {
    return follower.prepareAccess(next);
  }

  @Override
  public List<RouterStatus> statuses() {
    return routers.stream().map(this::status).toList();
  }

  private RouterStatus status(Router router) {
    Heard heard = lastHeard.get(router.name());
    Duration cadence =
        Objects.requireNonNullElse(Objects.requireNonNull(router.agent()).interval(), interval);
    cadence = heard != null && heard.span().compareTo(cadence) > 0 ? heard.span() : cadence;
    // A slow router is silent between its readings, and its first needs two polls.
    Duration allowed = cadence.equals(interval) ? Duration.ZERO : cadence.multipliedBy(2);
    Instant now = latest;
    RouterStatus.State state;
    if (heard != null) {
      state =
          heard.end().plus(allowed).isBefore(Objects.requireNonNullElse(now, heard.end()))
              ? RouterStatus.State.DOWN
              : RouterStatus.State.UP;
    } else {
      state =
          now == null || now.isBefore(first.plus(allowed))
              ? RouterStatus.State.STARTING
              : RouterStatus.State.DOWN;
    }
    return new RouterStatus(
        router.name(),
        state,
        state == RouterStatus.State.DOWN
            ? "InfluxDB had no rates of its links or edge in time"
            : null,
        heard == null ? null : heard.end(),
        Double.NaN,
        Double.NaN,
        heard == null ? Double.NaN : (double) cadence.toMillis() / 1000,
        heard != null && state == RouterStatus.State.UP ? heard.ports() : 0,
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
