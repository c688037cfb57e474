package netkrige.collector.flows;

import java.util.HashMap;
import java.util.Map;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;

/** The lengths of the shortest paths between routers, by the config's metrics. */
final class Distances {
  private static final long UNREACHABLE = Long.MAX_VALUE;

  private final NetworkConfig network;
  private final Map<Integer, Map<String, Long>> distancesTo = new HashMap<>();

  Distances(NetworkConfig network) {
    this.network = network;
  }

  /** Whether a router is known to lie on no shortest path between two others. */
  boolean isOffPath(int router, int from, int to) {
    return between(from, router) != UNREACHABLE
        && between(router, to) != UNREACHABLE
        && between(from, router) + between(router, to) > between(from, to);
  }

  long between(int from, int to) {
    return distancesTo
        .computeIfAbsent(to, this::distancesTo)
        .getOrDefault(network.routers().get(from).name(), UNREACHABLE);
  }

  private Map<String, Long> distancesTo(int destination) {
    Map<String, Long> distances =
        new HashMap<>(Map.of(network.routers().get(destination).name(), 0L));
    for (boolean hasShortened = true; hasShortened; ) {
      hasShortened = false;
      for (Cable cable : network.cables()) {
        hasShortened |= shorten(distances, cable.from(), cable.to());
        hasShortened |= shorten(distances, cable.to(), cable.from());
      }
    }
    return distances;
  }

  private static boolean shorten(Map<String, Long> distances, Cable.End near, Cable.End far) {
    Long rest = distances.get(far.router());
    boolean isShorter =
        rest != null && rest + near.metric() < distances.getOrDefault(near.router(), UNREACHABLE);
    if (rest != null && isShorter) {
      distances.put(near.router(), rest + near.metric());
    }
    return isShorter;
  }
}
