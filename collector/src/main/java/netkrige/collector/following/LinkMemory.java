package netkrige.collector.following;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.collector.linkstate.Clue;
import netkrige.collector.linkstate.PlannedCircuit;
import netkrige.collector.linkstate.PlannedCircuit.PlannedEnd;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.network.Readings;
import netkrige.network.RoutingArea;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * What the databases have said of the config's links so far. It goes by names, so that it outlasts
 * a reload. Not thread-safe.
 */
final class LinkMemory {
  /** A port as the network last showed it. */
  private record Sighting(@Nullable String lan, Attachment end) {}

  // By the name of the link that leaves a port.
  private final Map<String, Sighting> sightings = new HashMap<>();
  private final Map<String, RoutingArea> areas = new HashMap<>();
  private final Map<String, Long> metrics = new HashMap<>();
  private final Set<String> downLinks = new HashSet<>();

  /** Those that are down only because they were so before the daemon started. */
  private final Set<String> inheritedLinks = new HashSet<>();

  // By router.
  private final Map<String, Boolean> overloadBits = new HashMap<>();
  private final Map<String, Set<RoutingArea>> overloadedLevels = new HashMap<>();

  /** For each router that was seen, the IDs that the config lacked when it last was. */
  private final Map<String, Set<String>> strangersBeside = new HashMap<>();

  /** The IDs and addresses of the LANs that the config lacks. */
  private Set<String> unplannedLans = Set.of();

  private final NetworkConfig network;
  private final Topology topology;

  LinkMemory(NetworkConfig network) {
    this.network = network;
    topology = network.topology();
  }

  /** Keeps what is known of the links whose routers the new config identifies as the old did. */
  LinkMemory carriedTo(NetworkConfig next) {
    LinkMemory carried = new LinkMemory(next);
    Set<String> routers = new HashSet<>();
    Set<List<?>> identities =
        network.routers().stream().map(LinkMemory::identity).collect(Collectors.toSet());
    next.routers().stream()
        .filter(router -> identities.contains(identity(router)))
        .forEach(router -> routers.add(router.name()));
    Set<List<?>> wirings = ends(network).map(LinkMemory::wiring).collect(Collectors.toSet());
    for (PlannedEnd end : ends(next).toList()) {
      String link = end.outward().forwardName();
      if (routers.containsAll(end.outward().routers())) {
        copy(link, areas, carried.areas);
        copy(link, metrics, carried.metrics);
        carried.setDown(end, downLinks.contains(link));
        if (inheritedLinks.contains(link)) {
          carried.inheritDown(end);
        }
        if (wirings.contains(wiring(end))) {
          copy(link, sightings, carried.sightings);
        }
      }
    }
    routers.forEach(router -> copy(router, overloadBits, carried.overloadBits));
    routers.forEach(router -> copy(router, overloadedLevels, carried.overloadedLevels));
    routers.forEach(router -> copy(router, strangersBeside, carried.strangersBeside));
    carried.unplannedLans = unplannedLans;
    return carried;
  }

  private static Stream<PlannedEnd> ends(NetworkConfig network) {
    return PlannedCircuit.of(network).stream().flatMap(circuit -> circuit.ends().stream());
  }

  private static List<?> identity(Router router) {
    Router.Addressing ids = router.addressing();
    return List.of(router.name(), String.valueOf(ids.routerId()), String.valueOf(ids.systemId()));
  }

  private static List<?> wiring(PlannedEnd end) {
    return List.of(end.outward().forwardName(), end.end().ports(), end.outward().to().ports());
  }

  private static <V> void copy(String key, Map<String, V> from, Map<String, V> to) {
    V value = from.get(key);
    if (value != null) {
      to.put(key, value);
    }
  }

  /** Takes a port's metric and area. */
  void note(PlannedEnd planned, Attachment found) {
    areas.put(planned.outward().forwardName(), found.area());
    if (found.metric() > 0) {
      metrics.put(planned.outward().forwardName(), found.metric());
    }
  }

  /** From now on, the port is known again by what the network showed of it. */
  void recognise(PlannedEnd planned, Circuit circuit, Attachment found) {
    sightings.put(planned.outward().forwardName(), new Sighting(circuit.lan(), found));
  }

  void setDown(PlannedEnd planned, boolean isDown) {
    links(planned).forEach(isDown ? downLinks::add : downLinks::remove);
    links(planned).forEach(inheritedLinks::remove);
  }

  private static List<String> links(PlannedEnd planned) {
    return List.of(planned.outward().forwardName(), planned.outward().reverseName());
  }

  /** Starts from the routes of a stored slot. */
  void inherit(Readings slot) {
    Map<String, Integer> rows = topology.rowsByName();
    for (PlannedEnd end : ends(network).toList()) {
      String name = end.outward().forwardName();
      int link = requireNonNull(rows.get(name));
      if (slot.downLinks().get(link)) {
        inheritDown(end);
      }
      Optional.ofNullable(slot.overrides().metrics().get(link))
          .ifPresent(metric -> metrics.put(name, metric));
      Optional.ofNullable(slot.overrides().overloadBits().get(link))
          .ifPresent(isSet -> overloadBits.put(end.router(), isSet));
    }
  }

  private void inheritDown(PlannedEnd planned) {
    downLinks.addAll(links(planned));
    inheritedLinks.addAll(links(planned));
  }

  /** The links that are down by a stored slot, and of which no database has spoken since. */
  List<Integer> inheritedLinks() {
    return IntStream.range(0, topology.linkCount())
        .filter(link -> inheritedLinks.contains(topology.links().get(link).name()))
        .boxed()
        .toList();
  }

  /** Forgets that a link's cable was down in the stored slot. */
  void disinherit(int link) {
    IntStream.of(link, topology.reverseOf(link))
        .mapToObj(each -> topology.links().get(each).name())
        .filter(inheritedLinks::remove)
        .forEach(downLinks::remove);
  }

  /** Takes the levels in which a router sets the overload bit, of those that were read. */
  void setOverloaded(String router, Set<RoutingArea> read, Set<RoutingArea> set) {
    Set<RoutingArea> levels = new HashSet<>(overloadedLevels.getOrDefault(router, Set.of()));
    levels.removeAll(read);
    levels.addAll(set);
    overloadedLevels.put(router, levels);
    overloadBits.put(router, !levels.isEmpty());
  }

  void noteRouter(String router, Set<String> strangers) {
    strangersBeside.put(router, strangers);
  }

  /** A LAN that has shrunk to two routers looks like a cable, but stays what it was. */
  void noteUnplanned(List<Circuit> circuits) {
    unplannedLans =
        circuits.stream()
            .filter(circuit -> circuit.routers().size() > 2 || isUnplannedLan(circuit))
            .flatMap(LinkMemory::marks)
            .collect(Collectors.toSet());
  }

  boolean isUnplannedLan(Circuit circuit) {
    return circuit.lan() != null && marks(circuit).anyMatch(unplannedLans::contains);
  }

  private static Stream<String> marks(Circuit circuit) {
    return Stream.concat(
        Stream.ofNullable(circuit.lan()),
        circuit.ends().stream().flatMap(end -> Stream.ofNullable(end.address())));
  }

  boolean hasSeen(String router) {
    return strangersBeside.containsKey(router);
  }

  boolean hasSeenBeside(String router, String stranger) {
    return strangersBeside.getOrDefault(router, Set.of()).contains(stranger);
  }

  /** The area that a port was last seen in; null if it never was. */
  @Nullable RoutingArea areaOf(PlannedEnd planned) {
    return areas.get(planned.outward().forwardName());
  }

  long expectedMetric(PlannedEnd planned) {
    Sighting last = sightings.get(planned.outward().forwardName());
    return last == null ? planned.end().metric() : last.end().metric();
  }

  /** Whether a port is the one that it was before. A LAN's ID changes with each election. */
  Clue compare(PlannedEnd planned, Circuit circuit, Attachment found) {
    Sighting last = sightings.get(planned.outward().forwardName());
    if (last == null) {
      return Clue.NONE;
    }
    boolean isSameLan = last.lan() != null && last.lan().equals(circuit.lan());
    boolean isOtherKind = (last.lan() == null) != (circuit.lan() == null);
    return Clue.comparing(last.end().address(), found.address())
        .or(Clue.comparing(known(last.end().ifIndex()), known(found.ifIndex())))
        .or(isSameLan ? Clue.SAME : Clue.NONE)
        .or(isOtherKind || isUnplannedLan(circuit) ? Clue.OTHER : Clue.NONE);
  }

  private static @Nullable Long known(long ifIndex) {
    return ifIndex == 0 ? null : ifIndex;
  }

  /** Where nothing was ever said, it is as the config has it. */
  RoutingState state() {
    BitSet down = new BitSet();
    BitSet overloaded = new BitSet();
    for (int link = 0; link < topology.linkCount(); link++) {
      Topology.Node from = topology.nodes().get(topology.nodeOf(link));
      down.set(link, downLinks.contains(topology.links().get(link).name()));
      overloaded.set(link, overloadBits.getOrDefault(from.name(), from.isOverloaded()));
    }
    return new RoutingState(
        down,
        topology.links().stream()
            .map(link -> metrics.getOrDefault(link.name(), link.metric()))
            .toList(),
        overloaded);
  }
}
