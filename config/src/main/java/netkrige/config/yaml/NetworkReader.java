package netkrige.config.yaml;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import netkrige.config.Cable;
import netkrige.config.Credentials;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.SourceConfig;
import netkrige.network.AreaExit;

/** Reads credentials, routers, links and routes from the main file and the included ones. */
final class NetworkReader {
  private NetworkReader() {}

  static NetworkConfig read(List<Section> files, Duration interval) {
    Map<String, Optional<Credentials>> credentials = new LinkedHashMap<>();
    named(files, "credentials")
        .forEach((name, value) -> credentials.put(name, CredentialsReader.read(value.section())));
    Section root = files.get(0);
    RouterReader reader =
        new RouterReader(
            credentials,
            root.get("sources").entries().keySet(),
            root.get("influxdb").entries().containsKey("telegraf")
                ? SourceConfig.INFLUXDB_TELEGRAF
                : null,
            interval);
    Map<String, Router> routers = new LinkedHashMap<>();
    Map<String, String> owners = new HashMap<>();
    named(files, "routers")
        .forEach(
            (name, value) -> {
              Router router = reader.read(name, value);
              routers.put(name, router);
              claimAddresses(router, value, owners);
            });
    if (routers.isEmpty()) {
      root.get("routers").problem("expected at least one router");
    }
    List<Cable> cables = new CableReader(routers, interval).read(listed(files, "links"));
    return new NetworkConfig(
        List.copyOf(routers.values()),
        cables,
        RouteReader.read(listed(files, "routes"), routers.keySet(), cables),
        routing(root.get("routing"), routers.values()),
        root.get("area_exit")
            .choice(AreaExit.class)
            .orElse(
                cables.stream().anyMatch(cable -> cable.area().isInLevel1())
                    ? AreaExit.NEAREST
                    : AreaExit.BEST));
  }

  private static void claimAddresses(Router router, Value value, Map<String, String> owners) {
    Router.Addressing addressing = router.addressing();
    List<String> claims = new ArrayList<>();
    Stream.ofNullable(addressing.routerId()).forEach(id -> claims.add("router_id " + id));
    Stream.ofNullable(addressing.systemId()).forEach(id -> claims.add("system_id " + id));
    addressing.exporters().forEach(address -> claims.add("exporter " + address));
    addressing.prefixes().forEach(prefix -> claims.add("prefix " + prefix));
    for (String claim : claims) {
      String owner = owners.putIfAbsent(claim, router.name());
      if (owner != null && !owner.equals(router.name())) {
        value.problem(claim + " already belongs to " + owner);
      }
    }
  }

  private static NetworkConfig.Routing routing(Value value, Collection<Router> routers) {
    NetworkConfig.Routing routing =
        value.choice(NetworkConfig.Routing.class).orElse(NetworkConfig.Routing.STATIC);
    if (routing == NetworkConfig.Routing.OSPF) {
      List<String> unknown =
          routers.stream()
              .filter(each -> each.addressing().routerId() == null)
              .map(Router::name)
              .toList();
      if (unknown.size() == routers.size()) {
        value.problem("ospf needs each router's router_id, which netkrige discover fills in");
      } else if (!unknown.isEmpty()) {
        value.warning(
            "links stay as configured at routers without a router_id: "
                + String.join(", ", unknown));
      }
    }
    return routing;
  }

  private static Map<String, Value> named(List<Section> files, String key) {
    Map<String, Value> all = new LinkedHashMap<>();
    for (Section file : files) {
      for (Map.Entry<String, Value> entry : file.get(key).entries().entrySet()) {
        Value first = all.putIfAbsent(entry.getKey(), entry.getValue());
        if (first != null) {
          entry.getValue().problem("repeated; it is first at " + first.place());
        }
      }
    }
    return all;
  }

  private static List<Value> listed(List<Section> files, String key) {
    return files.stream().flatMap(file -> file.get(key).items().stream()).toList();
  }
}
