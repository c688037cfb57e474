package netkrige.config.yaml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;

/** Reads {@code routes}: paths that one direction of a router pair takes whatever the metrics. */
final class RouteReader {
  private RouteReader() {}

  static List<NetworkConfig.Route> read(
      List<Value> items, Set<String> routers, List<Cable> cables) {
    Set<Set<String>> adjacent = cables.stream().map(Cable::routers).collect(Collectors.toSet());
    Map<List<String>, Value> pinned = new HashMap<>();
    List<NetworkConfig.Route> routes = new ArrayList<>();
    for (Value item : items) {
      Value value = item.section().get("path").required();
      List<String> path =
          value.items().stream().flatMap(hop -> hop.reference(routers, "router").stream()).toList();
      if (!value.isPresent() || path.size() < value.items().size()) {
        continue;
      }
      if (path.size() < 2 || Set.copyOf(path).size() < path.size()) {
        value.problem("expected two or more routers from source to destination, each once");
        continue;
      }
      for (int hop = 1; hop < path.size(); hop++) {
        if (!adjacent.contains(Set.of(path.get(hop - 1), path.get(hop)))) {
          value.problem("no link joins " + path.get(hop - 1) + " and " + path.get(hop));
        }
      }
      Value first = pinned.putIfAbsent(List.of(path.get(0), path.get(path.size() - 1)), value);
      if (first != null) {
        value.problem("this pair already has a route at " + first.place());
      }
      routes.add(new NetworkConfig.Route(path));
    }
    return List.copyOf(routes);
  }
}
