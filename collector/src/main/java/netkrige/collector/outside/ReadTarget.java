package netkrige.collector.outside;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.config.Address;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;

/**
 * Ports that a source reads together, and so with one cadence: a router's, or that of one file.
 *
 * @param key what its rates go by; for a router, its name
 * @param names what the source may call it
 * @param takesAnyPort whether a name may be followed by any {@code :port}
 * @param isSlow whether its readings are slow however often they come
 * @param counterRefresh how often the device refreshes its counters; zero if always
 */
public record ReadTarget(
    String key,
    String router,
    List<String> names,
    boolean takesAnyPort,
    List<PortPattern> ports,
    boolean isSlow,
    Duration counterRefresh) {

  /** The routers of a source, each found by its name, its address or its address's host. */
  public static List<ReadTarget> routersOf(NetworkConfig network, String source) {
    List<Router> routers = network.routersOf(source);
    Map<String, Integer> uses = new HashMap<>();
    for (Router router : routers) {
      namesOf(router).forEach(name -> uses.merge(name, 1, Integer::sum));
    }
    Map<String, List<PortPattern>> ports = network.recordedPorts();
    List<ReadTarget> targets = new ArrayList<>();
    for (Router router : routers) {
      Router.Feed feed = requireNonNull(router.feed());
      // A host that several routers share says nothing about which of them is meant.
      List<String> names =
          namesOf(router)
              .filter(name -> name.equals(router.name()) || uses.getOrDefault(name, 0) == 1)
              .toList();
      targets.add(
          new ReadTarget(
              router.name(),
              router.name(),
              names,
              feed.address() == null || feed.address().port() == SnmpAgent.DEFAULT_PORT,
              ports.getOrDefault(router.name(), List.of()),
              feed.isSlow(),
              feed.counterRefresh()));
    }
    return targets;
  }

  private static Stream<String> namesOf(Router router) {
    Address address = router.address();
    return address == null
        ? Stream.of(router.name())
        : Stream.of(router.name(), address.host(), address.toString()).distinct();
  }

  public boolean isCalled(String name) {
    return names.contains(name)
        || (takesAnyPort && names.contains(name.replaceFirst("^\\[?(.*?)]?:\\d+$", "$1")));
  }

  public boolean wants(String port) {
    return ports.stream().anyMatch(pattern -> pattern.matches(port));
  }

  public ReadTarget withPorts(List<PortPattern> others) {
    return new ReadTarget(key, router, names, takesAnyPort, others, isSlow, counterRefresh);
  }
}
