package netkrige.config.yaml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import netkrige.config.Cable;
import netkrige.config.Credentials;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;

/** Reads credentials, routers, links and routes from the main file and the included ones. */
final class NetworkReader {
  private NetworkReader() {}

  static NetworkConfig read(List<Section> files) {
    Map<String, Optional<Credentials>> credentials = new LinkedHashMap<>();
    named(files, "credentials")
        .forEach((name, value) -> credentials.put(name, CredentialsReader.read(value.section())));
    Map<String, Router> routers = new LinkedHashMap<>();
    named(files, "routers")
        .forEach((name, value) -> routers.put(name, RouterReader.read(name, value, credentials)));
    if (routers.isEmpty()) {
      files.get(0).get("routers").problem("expected at least one router");
    }
    List<Cable> cables = new CableReader(routers).read(listed(files, "links"));
    return new NetworkConfig(
        List.copyOf(routers.values()),
        cables,
        RouteReader.read(listed(files, "routes"), routers.keySet(), cables));
  }

  private static Map<String, Value> named(List<Section> files, String key) {
    Map<String, Value> all = new LinkedHashMap<>();
    for (Section file : files) {
      file.get(key)
          .entries()
          .forEach(
              (name, value) -> {
                Value first = all.putIfAbsent(name, value);
                if (first != null) {
                  value.problem("repeated; it is first at " + first.place());
                }
              });
    }
    return all;
  }

  private static List<Value> listed(List<Section> files, String key) {
    return files.stream().flatMap(file -> file.get(key).items().stream()).toList();
  }
}
