package netkrige.collector.flows;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.config.Prefix;
import netkrige.config.Router;
import org.jspecify.annotations.Nullable;

/** Which router an address belongs to. Routers go by their position in the config; -1 is none. */
final class AddressOwners {
  /** No one holds a network with a shorter prefix, so that is a default route or a part of one. */
  private static final int SHORTEST_OWN_PREFIX = 8;

  /**
   * The router that lists an address.
   *
   * @param isOutside whether at most a default route has it, as for the Internet
   */
  record Owner(int router, boolean isOutside) {
    static final Owner NONE = new Owner(-1, true);
  }

  private final Map<Prefix, Owner> byPrefix = new HashMap<>();
  private final Map<Prefix, Integer> byOwnAddress = new HashMap<>();
  private final int[] ipv4Lengths;
  private final int[] ipv6Lengths;

  AddressOwners(List<Router> routers) {
    for (int position = 0; position < routers.size(); position++) {
      Router router = routers.get(position);
      for (Prefix prefix : router.addressing().prefixes()) {
        byPrefix.put(prefix, new Owner(position, prefix.length() < SHORTEST_OWN_PREFIX));
      }
      for (Prefix address : idAndAddress(router)) {
        // Routers behind one proxy share an address, which then names none of them.
        byOwnAddress.merge(address, position, (one, other) -> one.equals(other) ? one : -1);
      }
    }
    for (int position = 0; position < routers.size(); position++) {
      for (Prefix exporter : routers.get(position).addressing().exporters()) {
        byOwnAddress.put(exporter, position);
      }
    }
    ipv4Lengths = lengths(false);
    ipv6Lengths = lengths(true);
  }

  private static List<Prefix> idAndAddress(Router router) {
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
  Owner of(Prefix address) {
    for (int length : address.isIpv6() ? ipv6Lengths : ipv4Lengths) {
      Owner owner = length > address.length() ? null : byPrefix.get(address.shortened(length));
      if (owner != null) {
        return owner;
      }
    }
    return Owner.NONE;
  }

  /** The router that has this address itself: as an exporter, its ID or where it is polled. */
  int routerAt(@Nullable Prefix address) {
    return byOwnAddress.getOrDefault(address, -1);
  }
}
