package netkrige.collector.flows;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.config.Prefix;
import netkrige.config.Router;

/** Which router an address belongs to. Routers go by their position in the config; -1 is none. */
final class AddressOwners {
  private final Map<Prefix, Integer> byPrefix = new HashMap<>();
  private final Map<Prefix, Integer> byExporter = new HashMap<>();
  private final int[] ipv4Lengths;
  private final int[] ipv6Lengths;

  AddressOwners(List<Router> routers) {
    for (int position = 0; position < routers.size(); position++) {
      Router router = routers.get(position);
      for (Prefix prefix : router.addressing().prefixes()) {
        byPrefix.put(prefix, position);
      }
      for (Prefix exporter : router.addressing().exporters()) {
        byExporter.put(exporter, position);
      }
      for (Prefix likely : likelyExporters(router)) {
        byExporter.putIfAbsent(likely, position);
      }
    }
    ipv4Lengths = lengths(false);
    ipv6Lengths = lengths(true);
  }

  private static List<Prefix> likelyExporters(Router router) {
    List<Prefix> addresses = new ArrayList<>();
    Stream.ofNullable(router.addressing().routerId()).map(Prefix::address).forEach(addresses::add);
    try {
      Stream.ofNullable(router.address())
          .map(address -> Prefix.address(address.host()))
          .forEach(addresses::add);
      return addresses;
    } catch (IllegalArgumentException isHostName) {
      return addresses;
    }
  }

  private int[] lengths(boolean isIpv6) {
    return byPrefix.keySet().stream()
        .filter(prefix -> prefix.isIpv6() == isIpv6)
        .map(Prefix::length)
        .distinct()
        .sorted(Comparator.reverseOrder())
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** By the longest matching prefix. */
  int of(Prefix address) {
    for (int length : address.isIpv6() ? ipv6Lengths : ipv4Lengths) {
      Integer owner = length > address.length() ? null : byPrefix.get(address.shortened(length));
      if (owner != null) {
        return owner;
      }
    }
    return -1;
  }

  int ofExporter(Prefix address) {
    return byExporter.getOrDefault(address, -1);
  }
}
