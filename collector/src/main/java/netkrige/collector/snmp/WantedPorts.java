package netkrige.collector.snmp;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.config.Router;

/**
 * The ports that the config names on one router.
 *
 * @param metered those of its links and edge
 * @param edge those of its edge alone
 * @param others those that are only recorded
 */
record WantedPorts(List<PortPattern> metered, List<PortPattern> edge, List<PortPattern> others) {
  /** By router. */
  static Function<Router, WantedPorts> of(NetworkConfig network) {
    Map<String, List<PortPattern>> metered = network.meteredPorts();
    return router ->
        new WantedPorts(
            metered.getOrDefault(router.name(), List.of()), router.edge(), router.interfaces());
  }

  /** Every port, with the ones that have been named read first. */
  WantedPorts andAllOthers() {
    return new WantedPorts(
        Stream.concat(metered.stream(), others.stream().filter(PortPattern::isLiteral)).toList(),
        edge,
        Stream.concat(others.stream(), Stream.of(new PortPattern("*"))).toList());
  }
}
