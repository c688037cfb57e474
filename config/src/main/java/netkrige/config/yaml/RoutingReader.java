package netkrige.config.yaml;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import netkrige.config.NetworkConfig.LsdbFiles;
import netkrige.config.NetworkConfig.Routing;
import netkrige.config.Router;

/** Reads the keys that say where the live routing comes from. */
final class RoutingReader {
  private RoutingReader() {}

  static Routing routing(Section root) {
    return root.get("routing").choice(Routing.class).orElse(Routing.STATIC);
  }

  static LsdbFiles lsdb(Section root, Routing routing) {
    Value files = root.get("lsdb");
    List<Path> paths =
        files.items().stream().flatMap(item -> item.path().stream()).distinct().toList();
    if (routing == Routing.LSDB && files.items().isEmpty()) {
      root.get("routing").problem("lsdb needs the files to follow, as in lsdb: [isis.txt]");
    } else if (routing != Routing.LSDB && !paths.isEmpty()) {
      files.warning("only discover reads these files, unless routing is lsdb");
    }
    Value age = root.get("lsdb_max_age");
    Duration maxAge = age.duration().orElse(LsdbFiles.NONE.maxAge());
    if (maxAge.isZero()) {
      age.problem("expected a time above zero, such as 15m");
    }
    return new LsdbFiles(paths, maxAge);
  }

  /** Segments and upstreams have no ID. */
  static void checkRouterIds(Section root, Collection<Router> routers) {
    List<String> unknown =
        routers.stream()
            .filter(each -> each.kind().isOwnRouter())
            .filter(each -> each.addressing().routerId() == null)
            .map(Router::name)
            .toList();
    Value value = root.get("routing");
    if (routers.stream().allMatch(each -> each.addressing().routerId() == null)) {
      value.problem("ospf needs each router's router_id, which netkrige discover fills in");
    } else if (!unknown.isEmpty()) {
      value.warning(
          "links stay as configured at routers without a router_id: " + String.join(", ", unknown));
    }
  }
}
