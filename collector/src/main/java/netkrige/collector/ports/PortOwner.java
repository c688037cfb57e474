package netkrige.collector.ports;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import netkrige.collector.rates.Port;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import org.jspecify.annotations.Nullable;

/** A router or an RRD file, and what one config says of its ports. Thread-safe. */
final class PortOwner {
  /** The two links of a port's cable. */
  record Links(String leaving, String arriving) {}

  /** Which of some ports the config records, and which are ends of cables, by position. */
  record Uses(List<Port> ports, BitSet recorded, Map<Integer, Links> links) {}

  final String router;
  private final List<PortPattern> recorded;
  private final Map<PortPattern, Links> cableEnds = new LinkedHashMap<>();
  private volatile @Nullable Uses last;

  private PortOwner(String router, List<PortPattern> recorded) {
    this.router = router;
    this.recorded = recorded;
  }

  /** By the key of their rates, in the order of the routers, each before its files. */
  static Map<String, PortOwner> allOf(NetworkConfig network) {
    Map<String, List<Cable>> leaving = new HashMap<>();
    for (Cable cable : network.cables()) {
      for (Cable way : List.of(cable, cable.reversed())) {
        leaving.computeIfAbsent(way.from().router(), key -> new ArrayList<>()).add(way);
      }
    }
    Map<String, List<PortPattern>> patterns = network.recordedPorts();
    Map<String, PortOwner> owners = new LinkedHashMap<>();
    for (Router router : network.routers()) {
      String name = router.name();
      PortOwner own = new PortOwner(name, patterns.getOrDefault(name, List.of()));
      if (router.isRead()) {
        owners.put(name, own);
      }
      for (Cable way : leaving.getOrDefault(name, List.of())) {
        Cable.End end = way.from();
        Links links = new Links(way.forwardName(), way.reverseName());
        end.ports().forEach(pattern -> own.cableEnds.put(pattern, links));
        if (end.rrd() != null) {
          PortOwner file = new PortOwner(name, end.series());
          end.series().forEach(pattern -> file.cableEnds.put(pattern, links));
          owners.put(end.ratesKey(), file);
        }
      }
    }
    return owners;
  }

  /** Names are looked up again only when the ports have changed. */
  Uses usesOf(List<Port> ports) {
    Uses uses = last;
    if (uses == null || !uses.ports().equals(ports)) {
      uses = lookUp(ports);
      last = uses;
    }
    return uses;
  }

  Uses lookUp(List<Port> ports) {
    BitSet chosen = new BitSet();
    recorded.forEach(pattern -> Port.matching(ports, pattern).forEach(chosen::set));
    Map<Integer, Links> links = new HashMap<>();
    cableEnds.forEach(
        (pattern, cable) ->
            Port.matching(ports, pattern).forEach(port -> links.putIfAbsent(port, cable)));
    return new Uses(ports, chosen, links);
  }
}
