package netkrige.collector.discovery;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import netkrige.config.NetworkConfig;
import org.jspecify.annotations.Nullable;

/** Gives each router one name: the config's, else the one that it calls itself. */
final class RouterNames {
  private static final int MAX_LENGTH = 100;

  private final Map<String, String> bySpelling = new HashMap<>();
  private final Set<String> all = new LinkedHashSet<>();

  RouterNames(NetworkConfig network) {
    network.routers().forEach(router -> register(router.name()));
  }

  private void register(String name) {
    all.add(name);
    alias(name, name);
  }

  /** Lets LLDP's name for a router stand for it. */
  void alias(String systemName, String name) {
    bySpelling.putIfAbsent(systemName.toLowerCase(Locale.ROOT), name);
  }

  /** The router that calls itself so, with or without its domain; null if none is known. */
  @Nullable String known(String systemName) {
    return bySpelling.getOrDefault(
        systemName.toLowerCase(Locale.ROOT), bySpelling.get(Neighbour.host(systemName)));
  }

  /** The known router that calls itself so, else a new one. */
  String of(String systemName) {
    String known = known(systemName);
    if (known != null) {
      return known;
    }
    String base =
        systemName
            .substring(0, Math.min(MAX_LENGTH, systemName.length()))
            .replaceAll("->|[#\\\\]", "-")
            .strip();
    String name = base;
    for (int n = 2; all.contains(name) || name.equals("edge") || name.isEmpty(); n++) {
      name = base + "-" + n;
    }
    register(name);
    alias(systemName, name);
    return name;
  }
}
