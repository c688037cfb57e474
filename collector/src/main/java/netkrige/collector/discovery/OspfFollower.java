package netkrige.collector.discovery;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the OSPF database of one polled router, and tells a listener when the links' states
 * change. It turns to the next router when that one fails or is cut off from most of the network.
 * While none answers, the last states stay.
 */
public final class OspfFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OspfFollower.class);
  private static final Duration PERIOD = Duration.ofSeconds(10);

  /** How many routers are tried in one period. */
  private static final int MAX_TRIES = 3;

  private final NetworkConfig network;
  private final Topology topology;
  private final Consumer<RoutingState> listener;
  private final Client client;
  private final Map<String, Integer> ids;
  private final List<Router> candidates;
  private final Map<Integer, Cable> lastSeen = new HashMap<>();
  private Set<String> complaints = Set.of();
  private int turn;
  private int failedChecks;
  private @Nullable OspfReader reader;
  private @Nullable RoutingState states;

  /** The listener is called on a thread of the follower's. */
  public OspfFollower(NetworkConfig network, Clock clock, Consumer<RoutingState> listener) {
    this(network, open(clock), listener);
  }

  private static Client open(Clock clock) {
    try {
      return new Client(clock);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  OspfFollower(NetworkConfig network, Client client, Consumer<RoutingState> listener) {
    this.network = network;
    topology = network.topology();
    this.client = client;
    this.listener = listener;
    ids = LinkStates.routerIds(network);
    // A router with an interval of its own is to be spared, so it is asked last.
    candidates =
        network.snmpRouters().stream()
            .filter(router -> ids.containsKey(router.name()))
            .sorted(
                Comparator.comparing(
                    router -> Objects.requireNonNull(router.agent()).interval() != null))
            .toList();
    if (candidates.isEmpty()) {
      LOG.warn("routing: ospf has no effect, since no router has both an address and a router_id");
    } else {
      var unused = client.call(this::check);
    }
  }

  private CompletableFuture<Boolean> check() {
    return read(Math.min(MAX_TRIES, candidates.size()))
        .handle(
            (area, failure) -> {
              client.after(
                  PERIOD,
                  () -> {
                    var unused = check();
                  });
              if (failure == null) {
                publish(area);
              } else if (failedChecks++ == 0) {
                LOG.warn(
                    "cannot follow OSPF, so routes stay as they were: {}",
                    SnmpException.of(failure).getMessage());
              }
              return true;
            });
  }

  private CompletableFuture<Area> read(int triesLeft) {
    Router router = candidates.get(turn % candidates.size());
    if (reader == null) {
      reader = new OspfReader(new Session(client, Objects.requireNonNull(router.agent()), PERIOD));
    }
    return reader
        .read()
        .thenApply(areas -> ownArea(router, areas, triesLeft == 1))
        .exceptionallyCompose(
            failure -> {
              reader = null;
              turn++;
              return triesLeft > 1
                  ? read(triesLeft - 1)
                  : CompletableFuture.failedFuture(
                      new SnmpException(
                          router.name() + ": " + SnmpException.of(failure).getMessage()));
            });
  }

  /**
   * The area with most of the config's routers. A small island's view is taken only as a last
   * resort.
   */
  private Area ownArea(Router router, List<Area> areas, boolean isLastResort) {
    Area area =
        areas.stream()
            .max(Comparator.comparingLong(each -> countOwn(each.routers.keySet())))
            .filter(each -> countOwn(each.routers.keySet()) > 0)
            .orElseThrow(() -> new SnmpException("it shows no OSPF database with these routers"));
    Set<Integer> reachable = area.reachableFrom(Objects.requireNonNull(ids.get(router.name())));
    if (!isLastResort && 2 * countOwn(reachable) < countOwn(area.routers.keySet())) {
      throw new SnmpException("it is cut off");
    }
    return area;
  }

  private long countOwn(Set<Integer> routerIds) {
    return ids.values().stream().filter(routerIds::contains).count();
  }

  private void publish(Area area) {
    if (failedChecks > 0 || states == null) {
      LOG.info(
          "following OSPF area {} at {}",
          Area.dotted(area.id),
          candidates.get(turn % candidates.size()).name());
    }
    failedChecks = 0;
    Set<String> now = new LinkedHashSet<>();
    area.problems.forEach(problem -> now.add("skipped " + problem));
    Set<Integer> known = Set.copyOf(ids.values());
    List<String> strangers =
        area.adjacencies.stream()
            .flatMap(each -> Stream.of(each.first().routerId(), each.second().routerId()))
            .filter(id -> !known.contains(id))
            .distinct()
            .limit(10)
            .map(Area::dotted)
            .toList();
    if (!strangers.isEmpty()) {
      now.add(
          "OSPF has routers that the config lacks, such as "
              + String.join(", ", strangers)
              + "; see netkrige discover --diff");
    }
    now.stream()
        .filter(complaint -> !complaints.contains(complaint))
        .limit(20)
        .forEach(complaint -> LOG.warn("{}", complaint));
    complaints = now;
    RoutingState current = LinkStates.of(network, topology, area, lastSeen);
    if (!current.equals(states)) {
      states = current;
      listener.accept(current);
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
