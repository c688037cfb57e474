package netkrige.collector.following;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.following.LiveRouting.RoutingReport;
import netkrige.collector.snmp.protocol.Client;
import netkrige.config.NetworkConfig;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the live routing again and again on a thread of its own, and tells a listener when the
 * links' states change. While the database cannot be read or trusted, the last states stay.
 */
public final class RoutingFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RoutingFollower.class);

  /** How the last read went, in words for the operator. */
  public record RoutingStatus(boolean isWell, String detail) {}

  /** More than the protocols send on a link that carries no routes. */
  private static final double IN_USE_BPS = 100_000;

  private final Client client;
  private final LiveRouting routing;
  private final Consumer<RoutingState> listener;
  private final Thread thread = new Thread(this::loop, "routing");
  private volatile RoutingStatus status = new RoutingStatus(true, "reading the database");
  private volatile boolean isClosed;
  private volatile List<Integer> inheritedLinks = List.of();
  private final Set<Integer> settledByPorts = ConcurrentHashMap.newKeySet();
  private List<String> warnings = List.of();
  private @Nullable String summary;
  private @Nullable RoutingState state;

  /** Reads nothing yet. The listener gets at once what {@code previous} knew. */
  RoutingFollower(
      NetworkConfig network,
      Clock clock,
      Consumer<RoutingState> listener,
      @Nullable RoutingFollower previous) {
    try {
      client = new Client(clock);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    LinkMemory memory =
        previous == null ? new LinkMemory(network) : previous.routing.memory.carriedTo(network);
    routing = new LiveRouting(network, client, clock, memory);
    this.listener = listener;
    if (previous != null && previous.state != null) {
      publish();
    }
  }

  /**
   * Starts to follow a config whose routing is not static.
   *
   * @param previous the closed follower of the config before a reload
   * @param stored the newest slot from before a restart, whose routes count until a database speaks
   */
  public static RoutingFollower start(
      NetworkConfig network,
      Clock clock,
      Consumer<RoutingState> listener,
      @Nullable RoutingFollower previous,
      @Nullable Readings stored) {
    RoutingFollower follower = new RoutingFollower(network, clock, listener, previous);
    if (stored != null) {
      follower.inherit(stored);
    }
    follower.thread.setDaemon(true);
    follower.thread.start();
    return follower;
  }

  void inherit(Readings stored) {
    RoutingState configured = routing.memory.state();
    routing.memory.inherit(stored);
    // The listener takes its first report for how things are, and later ones for changes.
    if (!routing.memory.state().equals(configured)) {
      publish();
    }
  }

  /**
   * A stored slot does not say whether a link was down by its port or by the database. So such a
   * link is left to its port once that says down itself, or shows traffic. For any thread.
   */
  public void observe(Readings slot) {
    for (int link : inheritedLinks) {
      if (slot.downLinks().get(link)
          || slot.bps()[link] > IN_USE_BPS
          || slot.slow().stream().anyMatch(each -> each.row() == link && each.bps() > IN_USE_BPS)) {
        settledByPorts.add(link);
      }
    }
  }

  /** For any thread. */
  public RoutingStatus status() {
    return status;
  }

  private void loop() {
    try {
      while (!isClosed) {
        check();
        Thread.sleep(routing.source.period().toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  void check() throws InterruptedException {
    try {
      if (!inheritedLinks.isEmpty()) {
        settledByPorts.forEach(routing.memory::disinherit);
        publish();
      }
      RoutingReport report = routing.read();
      publish();
      if (!report.summary().equals(summary)) {
        summary = report.summary();
        LOG.info("following {}", summary);
      }
      List<String> faults =
          report.faults().stream()
              .map(fault -> "a part of the routing may stay as it was: " + fault)
              .toList();
      warn(Stream.concat(faults.stream(), report.remarks().stream()).toList());
      status =
          new RoutingStatus(
              faults.isEmpty(),
              Stream.concat(Stream.of("following " + summary), warnings.stream().limit(3))
                  .collect(Collectors.joining("; ")));
    } catch (IOException e) {
      fail(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      // A fault of our own must not end the following unseen.
      if (status.isWell()) {
        LOG.error("following the routing failed", e);
      }
      fail(e.toString());
    }
  }

  private void fail(String cause) {
    // To close the follower interrupts its reading of a file.
    if (!isClosed) {
      summary = null;
      status =
          new RoutingStatus(false, "cannot follow the routing, so it stays as it was: " + cause);
      warn(List.of(status.detail()));
    }
  }

  /** Each is logged once for as long as it lasts. */
  private void warn(List<String> current) {
    current.stream().filter(each -> !warnings.contains(each)).forEach(each -> LOG.warn("{}", each));
    warnings = current;
  }

  private void publish() {
    inheritedLinks = routing.memory.inheritedLinks();
    RoutingState current = routing.memory.state();
    if (!current.equals(state)) {
      state = current;
      listener.accept(current);
    }
  }

  @Override
  public void close() {
    isClosed = true;
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    client.close();
  }
}
