package netkrige.config;

import java.util.List;
import java.util.stream.Stream;

/** The routers, the cables between them, and the paths that do not follow the metrics. */
public record NetworkConfig(List<Router> routers, List<Cable> cables, List<Route> routes) {
  /** The routers that one direction of a router pair passes, both ends included. */
  public record Route(List<String> path) {}

  public List<Router> polledRouters() {
    return routers.stream().filter(router -> router.agent() != null).toList();
  }

  /** The cable ends that can be measured: those with an interface name on a polled router. */
  public List<Cable.End> polledEnds(Cable cable) {
    return Stream.of(cable.from(), cable.to())
        .filter(end -> end.port() != null && isPolled(end.router()))
        .toList();
  }

  private boolean isPolled(String name) {
    return routers.stream()
        .anyMatch(router -> router.name().equals(name) && router.agent() != null);
  }
}
