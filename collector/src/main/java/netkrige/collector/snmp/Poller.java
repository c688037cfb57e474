package netkrige.collector.snmp;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import netkrige.network.time.Clock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls all routers at once. Thread-safe, but cycles must not overlap. */
public final class Poller implements AutoCloseable {
  private static final long DEADLINE_CHECK_MILLIS = 20;

  private final Client client;
  private final Duration interval;
  private final Clock clock;
  private final Logger log;
  private final BlockingQueue<SlowRates> slowRates = new LinkedBlockingQueue<>();

  /** For the client's thread. */
  private Map<String, Device> devices = new HashMap<>();

  private volatile List<RouterStatus> statuses = List.of();

  /** For a subset of the routers, see {@link NetworkConfig#pollingOnly}. */
  public Poller(NetworkConfig network, Duration interval, Clock clock) throws IOException {
    this(new Client(clock), network, interval, clock, LoggerFactory.getLogger(Poller.class));
  }

  Poller(Client client, NetworkConfig network, Duration interval, Clock clock, Logger log) {
    this(client, interval, clock, log);
    reconfigure(network);
  }

  /** With no routers yet. */
  Poller(Client client, Duration interval, Clock clock, Logger log) {
    this.log = log;
    this.client = client;
    this.interval = interval;
    this.clock = clock;
  }

  /** Routers with the same name and agent settings keep their baselines, and lose no slot. */
  public void reconfigure(NetworkConfig network) {
    reconfigure(network.polledRouters(), WantedPorts.of(network));
  }

  void reconfigure(List<Router> routers, Function<Router, WantedPorts> wanted) {
    statuses =
        withDevices(
            before -> {
              Map<String, Device> after = new LinkedHashMap<>();
              for (Router router : routers) {
                SnmpAgent agent = Objects.requireNonNull(router.agent());
                WantedPorts patterns = wanted.apply(router);
                Device device = before.get(router.name());
                if (device != null && device.agent.equals(agent)) {
                  device.table.choose(patterns);
                  before.remove(router.name());
                } else {
                  device =
                      new Device(
                          router.name(),
                          agent,
                          patterns,
                          client,
                          interval,
                          clock,
                          log,
                          slowRates::add);
                }
                after.put(router.name(), device);
              }
              before.values().forEach(Device::stop);
              devices = after;
              return after.values().stream().map(Device::status).toList();
            });
  }

  /** The rates of the fast routers that answer before a deadline inside the interval. */
  public List<RouterRates> poll() throws InterruptedException {
    return poll(interval.multipliedBy(7).dividedBy(10));
  }

  List<RouterRates> poll(Duration deadline) throws InterruptedException {
    long deadlineNanos = clock.monotonicNanos() + deadline.toNanos();
    CountDownLatch finished = new CountDownLatch(1);
    var unused = openSlot().whenComplete((done, failure) -> finished.countDown());
    boolean isOver = false;
    while (!isOver) {
      isOver =
          finished.await(DEADLINE_CHECK_MILLIS, TimeUnit.MILLISECONDS)
              || clock.monotonicNanos() >= deadlineNanos;
    }
    return closeSlot();
  }

  /** Starts the cycles that are due, and completes when the slot has none to wait for. */
  CompletableFuture<Void> openSlot() {
    return client.call(
        () ->
            CompletableFuture.allOf(
                devices.values().stream().map(Device::poll).toArray(CompletableFuture<?>[]::new)));
  }

  List<RouterRates> closeSlot() {
    return withDevices(
        all -> {
          List<RouterRates> rates =
              all.values().stream()
                  .flatMap(device -> Stream.ofNullable(device.takeRates()))
                  .toList();
          statuses = all.values().stream().map(Device::status).toList();
          return rates;
        });
  }

  /** The readings of slow routers that have ended since the last call, oldest first. */
  public List<SlowRates> takeSlowRates() {
    List<SlowRates> ended = new ArrayList<>();
    slowRates.drainTo(ended);
    return ended;
  }

  /** Each polled router as of the last cycle, in the config's order. Never blocks. */
  public List<RouterStatus> statuses() {
    return statuses;
  }

  /** Runs a query over a polled router's session, beside the polling. */
  <T> CompletableFuture<T> query(String router, Function<Session, CompletableFuture<T>> query) {
    return client.call(
        () -> {
          Device device = devices.get(router);
          return device == null
              ? CompletableFuture.failedFuture(new SnmpException("it is not polled"))
              : query.apply(device.session);
        });
  }

  <T> T withDevices(Function<Map<String, Device>, T> work) {
    return client.call(() -> CompletableFuture.completedFuture(work.apply(devices))).join();
  }

  @Override
  public void close() throws IOException {
    client.close();
  }
}
