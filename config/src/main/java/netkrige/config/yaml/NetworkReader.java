package netkrige.config.yaml;

import java.time.Duration;
import java.util.ArrayList;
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

  /** A seed is for discover to complete, so it may lack routers and their IDs. */
  static NetworkConfig read(List<Section> files, Duration interval, boolean isSeed) {
    Section root = files.get(0);
    RouterReader reader =
        new RouterReader(
            credentials(files),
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
    if (routers.isEmpty() && !isSeed) {
      root.get("routers").problem("expected at least one router");
    }
    List<Cable> cables = new CableReader(routers, interval).read(listed(files, "links"));
    NetworkConfig.Routing routing = RoutingReader.routing(root);
    if (routing == NetworkConfig.Routing.OSPF && !isSeed) {
      RoutingReader.checkRouterIds(root, routers.values());
    }
    return new NetworkConfig(
        List.copyOf(routers.values()),
        cables,
        RouteReader.read(listed(files, "routes"), routers.keySet(), cables),
        routing,
        RoutingReader.lsdb(root, routing),
        root.get("area_exit")
            .choice(AreaExit.class)
            .orElse(
                cables.stream().anyMatch(cable -> cable.area().isInLevel1())
                    ? AreaExit.NEAREST
                    : AreaExit.BEST));
  }

  /** By name. An entry with a mistake is empty. */
  static Map<String, Optional<Credentials>> credentials(List<Section> files) {
    Map<String, Optional<Credentials>> credentials = new LinkedHashMap<>();
    named(files, "credentials")
        .forEach((name, value) -> credentials.put(name, CredentialsReader.read(value.section())));
    return credentials;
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
