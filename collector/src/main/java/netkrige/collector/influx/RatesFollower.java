package netkrige.collector.influx;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import netkrige.collector.outside.Patience;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.InfluxConfig;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.influx.InfluxClient;
import netkrige.storage.influx.InfluxException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads slot after slot of the collectors' rates from InfluxDB, each once its delay has passed, and
 * as fast as it can while it is behind. A router whose rates are not there by then is left out. For
 * one thread, except where noted.
 */
public final class RatesFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RatesFollower.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final Duration RETRY = Duration.ofSeconds(2);
  private static final int ROWS_PER_READ = 50_000;
  private static final int MAX_SLOTS_PER_READ = 2000;

  /**
   * One slot's rates.
   *
   * @param isNew false if InfluxDB already has estimates for it, which are never revised
   */
  public record Rates(
      Instant end, List<RouterRates> routers, List<SlowRates> slowRouters, boolean isNew) {}

  private final InfluxConfig config;
  private final Duration interval;

  private final Clock clock;
  private final InfluxClient client;
  private final Patience patience;
  private volatile CollectedRates reader;
  private volatile @Nullable String problem;
  private long readUntil;
  private long estimatedUntil;
  private int slotsPerRead = 1;
  private Set<String> lastRouters;

  private long retryAtNanos;

  /**
   * Goes on after {@code resumeAfter}; if that is the epoch, it starts with the history that is
   * there.
   */
  public RatesFollower(
      InfluxConfig config,
      NetworkConfig network,
      Duration interval,
      Instant resumeAfter,
      Clock clock) {
    this.config = config;
    this.interval = interval;

    this.clock = clock;
    client = new InfluxClient(config, TIMEOUT);
    reader = readerFor(network);
    readUntil = TimeRange.roundUp(resumeAfter.getEpochSecond(), interval.toSeconds());
    lastRouters =
        readUntil == 0
            ? Set.of()
            : meteredPorts(network).keySet().stream()
                .filter(name -> network.router(name).mayKeepUp())
                .collect(Collectors.toSet());
    retryAtNanos = clock.monotonicNanos();
    patience = new Patience(clock);
    if (readUntil > 0 && dueUntil() - readUntil > Patience.LENGTH.toSeconds()) {
      patience.renew();
    }
  }

  /** Thread-safe. */
  public void reconfigure(NetworkConfig network) {
    reader = readerFor(network);
  }

  /** As {@link InfluxClient#prepareAccess}. Thread-safe. */
  public Runnable prepareAccess(InfluxConfig next) {
    return client.prepareAccess(next);
  }

  private CollectedRates readerFor(NetworkConfig network) {
    return new CollectedRates(client, config.database(), meteredPorts(network));
  }

  /** The ports that links and edges name, for the polled routers that have any. */
  private static Map<String, List<PortPattern>> meteredPorts(NetworkConfig network) {
    Map<String, List<PortPattern>> metered = new TreeMap<>(network.meteredPorts());
    metered
        .keySet()
        .retainAll(network.polledRouters().stream().map(Router::name).collect(Collectors.toSet()));
    metered.values().removeIf(List::isEmpty);
    return metered;
  }

  /** Why the last read failed; null if it did not. Thread-safe. */
  public @Nullable String problem() {
    return problem;
  }

  /** The next slots, in order; none if none is due, or InfluxDB cannot be read now. */
  public List<Rates> fetch() {
    if (clock.monotonicNanos() - retryAtNanos < 0 || dueUntil() <= readUntil) {
      return List.of();
    }
    try {
      if (readUntil == 0) {
        start();
      }
      List<Rates> slots = readDue();
      if (problem != null) {
        LOG.info("reading rates from InfluxDB at {}", config.url());
      }
      problem = null;
      return slots;
    } catch (InfluxException e) {
      if (!Objects.equals(problem, e.getMessage())) {
        LOG.warn(
            "cannot read rates from InfluxDB at {}, and will go on trying: {}",
            config.url(),
            e.getMessage());
      }
      problem = e.getMessage();
      slotsPerRead = 1;
      retryAtNanos = clock.monotonicNanos() + RETRY.toNanos();
      if (readUntil > 0) {
        patience.renew();
      }
      return List.of();
    }
  }

  private long dueUntil() {
    return TimeRange.roundDown(
        (clock.wallMillis() - config.reading().delay().toMillis()) / 1000, interval.toSeconds());
  }

  private void start() throws InfluxException {
    long now = clock.wallMillis() / 1000;
    long after = dueUntil() - config.reading().history().plus(interval).toSeconds();
    long first = reader.firstSlot(after, now);
    estimatedUntil = EarlierEstimates.lastSlot(client, config.database(), after, now);
    readUntil = TimeRange.roundUp(first, interval.toSeconds()) - interval.toSeconds();
    LOG.info("first start: learning from the history since {}", Instant.ofEpochSecond(readUntil));
  }

  private List<Rates> readDue() throws InfluxException {
    long step = interval.toSeconds();
    TimeRange window =
        new TimeRange(readUntil, Math.min(dueUntil(), readUntil + slotsPerRead * step), step);
    List<Rates> slots = new ArrayList<>();
    int mostPorts = 0;
    for (RatesTable.TableSlot slot :
        window.steps() == 0 ? List.<RatesTable.TableSlot>of() : reader.read(window)) {
      List<RouterRates> routers = slot.rates();
      if (!accept(routers.stream().map(RouterRates::router).collect(Collectors.toSet()))) {
        break;
      }
      readUntil += step;
      slots.add(
          new Rates(
              Instant.ofEpochSecond(readUntil),
              routers,
              slot.slowRates(),
              readUntil > estimatedUntil));
      mostPorts =
          Math.max(mostPorts, routers.stream().mapToInt(rates -> rates.ports().size()).sum());
    }
    // After slots with no rows nothing is known of how many will follow, so the size then grows no
    // further.
    int fitting =
        mostPorts == 0
            ? Math.max(slotsPerRead, 30)
            : Math.min(MAX_SLOTS_PER_READ, ROWS_PER_READ / mostPorts);
    slotsPerRead = Math.max(1, Math.min(4 * slots.size(), fitting));
    return slots;
  }

  private boolean accept(Set<String> routers) {
    long now = clock.monotonicNanos();
    boolean isWhole = routers.containsAll(lastRouters);
    boolean isPatient = patience.lasts();
    if (isPatient && !isWhole) {
      retryAtNanos = now + RETRY.toNanos();
      return false;
    }
    if (isPatient && readUntil + 2 * interval.toSeconds() < dueUntil()) {
      patience.renew();
    }
    lastRouters = routers;
    return true;
  }

  /** Also ends a read that is under way. Thread-safe. */
  @Override
  public void close() {
    client.close();
  }
}
