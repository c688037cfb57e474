package netkrige.collector.flows;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import netkrige.collector.flows.AddressOwners.Owner;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.network.NodeKind;

/** Tells where traffic leaves the network: at its BGP next hop, or else by its prefix. */
final class Exits {
  private record Way(Owner destination, int nextHop) {}

  private final List<Router> routers;
  private final Map<Integer, Set<Integer>> upstreams = new HashMap<>();
  private final Set<Way> named = new HashSet<>();
  private final Set<Integer> toOutside = new HashSet<>();
  private final Map<Owner, SortedSet<Integer>> bordersByOwner = new HashMap<>();

  Exits(NetworkConfig network, Set<ExporterView> views) {
    routers = network.routers();
    List<String> names = new ArrayList<>(routers.stream().map(Router::name).toList());
    network
        .cables()
        .forEach(
            cable -> {
              int from = names.indexOf(cable.from().router());
              int to = names.indexOf(cable.to().router());
              noteIfUpstream(from, to);
              noteIfUpstream(to, from);
            });
    for (ExporterView view : views) {
      if (view.nextHop() >= 0) {
        named.add(new Way(view.destination(), view.nextHop()));
        if (view.destination().isOutside()) {
          toOutside.add(of(view));
        }
      }
    }
  }

  private void noteIfUpstream(int router, int neighbour) {
    if (isUpstream(neighbour)) {
      upstreams.computeIfAbsent(router, unused -> new HashSet<>()).add(neighbour);
    }
  }

  private boolean isUpstream(int router) {
    return router >= 0 && routers.get(router).kind() == NodeKind.UPSTREAM;
  }

  /** The router, or -1. */
  int of(ExporterView view) {
    Owner listed = view.destination();
    if (!isByNextHop(view)) {
      return listed.router();
    }
    int border = view.nextHop() >= 0 ? view.nextHop() : view.exporter();
    int exit = listed.isOutside() || isUpstream(listed.router()) ? beyond(border, listed) : border;
    return routers.get(exit).transit() && listed.router() >= 0 ? listed.router() : exit;
  }

  /**
   * At the exit itself the next hop is a neighbour's address, or none. So a router that others name
   * for a destination keeps what it does not hand on to a router.
   */
  boolean isByNextHop(ExporterView view) {
    return view.nextHop() >= 0 || named.contains(new Way(view.destination(), view.exporter()));
  }

  /** The upstream behind a border router, if it is plain which; else that router. */
  int beyond(int border, Owner listed) {
    Set<Integer> behind = upstreams.getOrDefault(border, Set.of());
    return behind.contains(listed.router())
        ? listed.router()
        : behind.size() == 1 ? behind.iterator().next() : border;
  }

  /** Where traffic to the outside leaves: routers, or the upstreams behind them. */
  SortedSet<Integer> borders(Owner outside) {
    return bordersByOwner.computeIfAbsent(outside, this::findBorders);
  }

  private SortedSet<Integer> findBorders(Owner outside) {
    SortedSet<Integer> borders = new TreeSet<>(toOutside);
    borders.add(outside.router());
    borders.remove(-1);
    return borders;
  }
}
