package netkrige.kriging.routing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/** The links that traffic takes to a destination, split equally at each hop. Not thread-safe. */
final class ShortestPaths {
  private static final long UNREACHABLE = Long.MAX_VALUE;

  /** The links of one flow, and the share of the flow that each carries. */
  record Spread(int[] links, double[] shares) {}

  private record Reached(int node, long distance) {}

  private final Topology topology;
  private final long[] metrics;
  private final List<List<Integer>> leaving = new ArrayList<>();
  private final List<List<Integer>> arriving = new ArrayList<>();
  private final double[] shareOfLink;
  private final int[] touchedLinks;
  private int touchedCount;

  ShortestPaths(Topology topology, RoutingState routes) {
    this.topology = topology;
    metrics = routes.metrics().stream().mapToLong(Long::longValue).toArray();
    shareOfLink = new double[topology.linkCount()];
    touchedLinks = new int[shareOfLink.length];
    for (int node = 0; node < topology.nodes().size(); node++) {
      leaving.add(new ArrayList<>());
      arriving.add(new ArrayList<>());
    }
    for (int link = 0; link < shareOfLink.length; link++) {
      if (!routes.isDown(link)) {
        leaving.get(link(link).from()).add(link);
        arriving.get(link(link).to()).add(link);
      }
    }
  }

  /**
   * Dijkstra's search from the destination backwards. Sources that cannot reach it are left out.
   */
  Map<Integer, Spread> towards(int destination) {
    long[] distance = new long[topology.nodes().size()];
    Arrays.fill(distance, UNREACHABLE);
    distance[destination] = 0;
    Map<Integer, Spread> spreads = new HashMap<>();
    PriorityQueue<Reached> queue = new PriorityQueue<>(Comparator.comparingLong(Reached::distance));
    queue.add(new Reached(destination, 0));
    while (!queue.isEmpty()) {
      int node = queue.remove().node();
      if (spreads.containsKey(node)) {
        continue;
      }
      spreads.put(node, spreadFrom(node, distance, spreads));
      for (int link : arriving.get(node)) {
        int previous = link(link).from();
        if (distance[node] + metrics[link] < distance[previous]) {
          distance[previous] = distance[node] + metrics[link];
          queue.add(new Reached(previous, distance[previous]));
        }
      }
    }
    return spreads;
  }

  private Spread spreadFrom(int node, long[] distance, Map<Integer, Spread> nearer) {
    List<Integer> nextHops =
        leaving.get(node).stream()
            .filter(link -> distance[link(link).to()] == distance[node] - metrics[link])
            .toList();
    for (int hop : nextHops) {
      add(hop, 1.0 / nextHops.size());
      Spread onward = requireNonNull(nearer.get(link(hop).to()));
      for (int i = 0; i < onward.links().length; i++) {
        add(onward.links()[i], onward.shares()[i] / nextHops.size());
      }
    }
    return takeSpread();
  }

  /** A pinned path over the cheapest live cables of each hop; empty if a hop has none. */
  Optional<Spread> along(List<Integer> path) {
    boolean isWhole = true;
    for (int hop = 1; hop < path.size(); hop++) {
      int next = path.get(hop);
      List<Integer> parallel =
          leaving.get(path.get(hop - 1)).stream().filter(link -> link(link).to() == next).toList();
      long least = parallel.stream().mapToLong(link -> metrics[link]).min().orElse(0);
      List<Integer> cheapest = parallel.stream().filter(link -> metrics[link] == least).toList();
      cheapest.forEach(link -> add(link, 1.0 / cheapest.size()));
      isWhole &= !cheapest.isEmpty();
    }
    Spread spread = takeSpread();
    return isWhole ? Optional.of(spread) : Optional.empty();
  }

  private Topology.Link link(int link) {
    return topology.links().get(link);
  }

  private void add(int link, double share) {
    if (shareOfLink[link] == 0) {
      touchedLinks[touchedCount++] = link;
    }
    shareOfLink[link] += share;
  }

  private Spread takeSpread() {
    int[] links = Arrays.copyOf(touchedLinks, touchedCount);
    Arrays.sort(links);
    double[] shares = new double[links.length];
    for (int i = 0; i < links.length; i++) {
      shares[i] = shareOfLink[links[i]];
      shareOfLink[links[i]] = 0;
    }
    touchedCount = 0;
    return new Spread(links, shares);
  }
}
