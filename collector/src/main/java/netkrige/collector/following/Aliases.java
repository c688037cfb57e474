package netkrige.collector.following;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.collector.linkstate.PlannedCircuit;
import netkrige.collector.linkstate.RouterMatching;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;

/**
 * IS-IS spells a router by its system ID or by a host name, which may change. So a router that is
 * not found may be there as a stranger: one that is adjacent to all of its neighbours, and that was
 * never seen beside it.
 */
final class Aliases {
  private Aliases() {}

  /** By the name of a router that is not found, the ID of a stranger that it may be. */
  static Map<String, String> of(
      NetworkConfig network, LinkStateGraph graph, Map<String, String> names, LinkMemory memory) {
    Map<String, String> aliases = new TreeMap<>();
    if (graph.database().igp() != Igp.ISIS) {
      return aliases;
    }
    Set<String> linked = new HashSet<>();
    Map<String, Set<String>> strangers = new TreeMap<>();
    for (Circuit circuit : graph.circuits()) {
      Set<String> ours = new HashSet<>();
      circuit.routers().stream().flatMap(id -> Stream.ofNullable(names.get(id))).forEach(ours::add);
      linked.addAll(ours);
      circuit.routers().stream()
          .filter(id -> !names.containsKey(id))
          .forEach(id -> strangers.computeIfAbsent(id, unused -> new HashSet<>()).addAll(ours));
    }
    Map<String, Set<String>> neighbours = new HashMap<>();
    for (PlannedCircuit circuit : PlannedCircuit.of(network)) {
      Set<String> routers = circuit.routers();
      routers.forEach(
          name -> neighbours.computeIfAbsent(name, unused -> new HashSet<>()).addAll(routers));
    }
    neighbours.keySet().removeAll(new HashSet<>(names.values()));
    for (Router router : network.routers()) {
      Set<String> wanted = neighbours.get(router.name());
      String systemId = router.addressing().systemId();
      if (wanted != null && (systemId != null || memory.hasSeen(router.name()))) {
        wanted.retainAll(linked);
        strangers.entrySet().stream()
            .filter(stranger -> stranger.getValue().containsAll(wanted))
            .map(Map.Entry::getKey)
            .filter(id -> !memory.hasSeenBeside(router.name(), id))
            .filter(id -> !(RouterMatching.isSystemId(id) && RouterMatching.isSystemId(systemId)))
            .findFirst()
            .ifPresent(id -> aliases.put(router.name(), id));
      }
    }
    return aliases;
  }
}
