package netkrige.config;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.config.text.Spelling;

/**
 * What a valid network config has that is probably not meant. A config that is half written, or
 * only for replays, has many such places, so each kind is one sentence however many there are.
 */
public final class ConfigSlips {
  private ConfigSlips() {}

  public static List<String> of(NetworkConfig network) {
    Map<String, List<PortPattern>> ports = network.recordedPorts();
    Set<String> linked =
        network.cables().stream()
            .flatMap(cable -> cable.routers().stream())
            .collect(Collectors.toSet());
    return Stream.of(
            sentence(
                "these interfaces measure nothing, since their routers have no address or source; name the interface at the other end, or poll the router",
                unreadInterfaces(network)),
            sentence(
                "these routers are polled, but record no port; name their ports in links, edge or interfaces",
                routers(
                    network,
                    each -> each.isPolled() && requireNonNull(ports.get(each.name())).isEmpty())),
            sentence(
                "these routers have no link, so the model leaves them out",
                routers(network, each -> !linked.isEmpty() && !linked.contains(each.name()))))
        .flatMap(sentence -> sentence)
        .toList();
  }

  /** Where the other end is read, the name is only a note, such as {@code discover} writes. */
  private static List<String> unreadInterfaces(NetworkConfig network) {
    List<String> keys = new ArrayList<>();
    for (Cable cable : network.cables()) {
      if (network.readEnds(cable).isEmpty()) {
        if (cable.from().port() != null) {
          keys.add("from_interface of " + cable.forwardName());
        }
        if (cable.to().port() != null) {
          keys.add("to_interface of " + cable.forwardName());
        }
      }
    }
    return keys;
  }

  private static List<String> routers(NetworkConfig network, Predicate<Router> applies) {
    return network.routers().stream().filter(applies).map(Router::name).toList();
  }

  private static Stream<String> sentence(String slip, List<String> names) {
    return names.isEmpty() ? Stream.empty() : Stream.of(slip + ": " + Spelling.list(names));
  }
}
