package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Draws one map from what the routers said. OSPF decides where it runs, and LLDP elsewhere. No I/O.
 */
final class TopologyBuilder {
  private static final double FALLBACK_CAPACITY_BPS = 1e10;

  private final NetworkConfig network;
  private final Map<String, RouterReport> reports;
  private final RouterNames names;
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Cable> cables = new ArrayList<>();
  private final Set<String> routers = new LinkedHashSet<>();
  private final Set<String> inArea = new HashSet<>();
  private final Map<String, Set<Integer>> addresses = new LinkedHashMap<>();
  private Map<Integer, List<Prefix>> networks = Map.of();

  /** Takes the reports by the names of their routers. */
  TopologyBuilder(NetworkConfig network, Map<String, RouterReport> reports) {
    this.network = network;
    this.reports = NeighbourNames.distinct(network, reports);
    names = new RouterNames(network);
    reports.forEach(this::introduce);
    LinkStates.routerIds(network).forEach((name, id) -> names.identify(id, name));
    chooseArea().ifPresent(this::drawArea);
    new LldpCables(names, this.reports, inArea, notes).addTo(cables);
    cables.removeIf(this::isOnEdge);
    for (Cable cable : cables) {
      routers.addAll(List.of(cable.from().router(), cable.to().router()));
    }
  }

  private void introduce(String name, RouterReport report) {
    routers.add(names.of(name));
    names.alias(report.systemName(), name);
    if (report.routerId() != null) {
      names.identify(report.routerId(), name);
    }
    report.problems().forEach(problem -> notes.add(name + ": " + problem + "."));
    if (report.runsIsis()) {
      notes.add(
          "Left out: the IS-IS database of "
              + name
              + ". Give links that only LLDP shows their IS-IS metrics.");
    }
    if (report.areas().isEmpty() && report.showsNoTables()) {
      notes.add(
          name
              + " shows neither an OSPF database nor LLDP neighbours; its SNMP view may hide them.");
    }
  }

  /** The largest area, as far as the router that gave it can reach. */
  private Optional<Map.Entry<Area, Set<Integer>>> chooseArea() {
    List<Map.Entry<Area, Set<Integer>>> views = new ArrayList<>();
    for (RouterReport report : reports.values()) {
      Integer id = report.routerId();
      for (Area area : report.areas()) {
        boolean canTrace = id != null && area.unreadable.isEmpty();
        Set<Integer> alive =
            canTrace ? area.reachableFrom(Objects.requireNonNull(id)) : area.routers.keySet();
        views.add(Map.entry(area, alive));
      }
    }
    Optional<Map.Entry<Area, Set<Integer>>> largest =
        views.stream().max(Comparator.comparingInt(view -> view.getValue().size()));
    for (Map.Entry<Area, Set<Integer>> view : views) {
      if (view.getKey().id != largest.orElseThrow().getKey().id) {
        notes.add(
            "Left out: OSPF area %s, since only the largest area is mapped."
                .formatted(Area.dotted(view.getKey().id)));
      }
    }
    return largest;
  }

  private void drawArea(Map.Entry<Area, Set<Integer>> view) {
    Area area = view.getKey();
    Set<Integer> alive = view.getValue();
    List<Area.Adjacency> adjacencies =
        area.adjacencies.stream().filter(each -> alive.contains(each.first().routerId())).toList();
    for (Area.Adjacency each : adjacencies) {
      nameFarEnd(each.first(), each.second());
      nameFarEnd(each.second(), each.first());
    }
    area.routers.values().stream()
        .filter(router -> alive.contains(router.routerId()))
        .forEach(this::addRouter);
    for (Area.Adjacency each : adjacencies) {
      double capacityBps = capacityBps(speedBps(each.first()), speedBps(each.second()));
      cables.add(new Cable(end(each.first()), end(each.second()), "", capacityBps));
    }
    networks = area.ownNetworks();
    area.problems.forEach(problem -> notes.add("Left out, with its links: " + problem + "."));
    area.sharedSegments.forEach(
        (address, members) ->
            notes.add(
                "Left out: the shared segment at %s, since a link has two ends and it has %d routers."
                    .formatted(Area.dotted(address), members.size())));
  }

  private void addRouter(Advertisement.OfRouter router) {
    String name = names.of(router.routerId());
    routers.add(name);
    inArea.add(name);
    Set<Integer> own = addresses.computeIfAbsent(name, unused -> new LinkedHashSet<>());
    own.add(router.routerId());
    router.links().stream()
        .filter(link -> link.type() != Advertisement.RouterLink.STUB && link.data() >>> 24 != 0)
        .forEach(link -> own.add(link.data()));
    if (router.isAreaBorder()) {
      notes.add(
          "Left out: the other OSPF areas behind " + name + "; their traffic counts as its own.");
    }
  }

  /** OSPF knows no names, but the config or LLDP may know what a polled port leads to. */
  private void nameFarEnd(Area.LinkEnd near, Area.LinkEnd far) {
    RouterReport report = reportAt(near);
    if (report == null) {
      return;
    }
    long index = report.interfaces().at(near);
    for (Cable cable : network.cables()) {
      for (List<Cable.End> ends :
          List.of(List.of(cable.from(), cable.to()), List.of(cable.to(), cable.from()))) {
        String port = ends.get(0).port();
        if (port != null
            && index != 0
            && ends.get(0).router().equals(names.of(near.routerId()))
            && report.interfaces().find(port) == index) {
          names.identify(far.routerId(), ends.get(1).router());
        }
      }
    }
    // A switch in between would lend its name to the router.
    List<Neighbour> there = report.neighboursAt(index);
    boolean isAlone = there.stream().map(Neighbour::name).distinct().count() == 1;
    Predicate<Neighbour> hasAddress =
        each -> each.addresses().contains(far.routerId()) || each.addresses().contains(far.data());
    Neighbour neighbour =
        Stream.concat(
                report.neighbours().stream().filter(hasAddress),
                there.stream().filter(each -> isAlone && each.isRouter()))
            .findFirst()
            .orElse(null);
    if (neighbour != null && names.hasName(far.routerId())) {
      names.alias(neighbour.name(), names.of(far.routerId()));
    } else if (neighbour != null) {
      names.identify(far.routerId(), names.of(neighbour.name()));
    }
  }

  private @Nullable RouterReport reportAt(Area.LinkEnd end) {
    return names.hasName(end.routerId()) ? reports.get(names.of(end.routerId())) : null;
  }

  private Cable.End end(Area.LinkEnd end) {
    RouterReport report = reportAt(end);
    String router = names.of(end.routerId());
    String port = report == null ? null : report.interfaces().name(report.interfaces().at(end));
    if (report != null && port == null) {
      notes.add(
          "%s does not say which interface has %s, so that end is not measured."
              .formatted(router, Area.dotted(end.data())));
    }
    return end.named(router, port);
  }

  private double speedBps(Area.LinkEnd end) {
    RouterReport report = reportAt(end);
    return report == null ? 0 : report.interfaces().speedBps(report.interfaces().at(end));
  }

  /** The slower of the ends that give a speed; 0 if neither does. */
  private static double capacityBps(double first, double second) {
    return first > 0 && second > 0 ? Math.min(first, second) : Math.max(first, second);
  }

  private boolean isOnEdge(Cable cable) {
    for (Cable.End end : cable.ends()) {
      String port = end.port();
      if (port != null
          && network.routers().stream()
              .anyMatch(
                  router ->
                      router.name().equals(end.router())
                          && router.edge().stream().anyMatch(each -> each.matches(port)))) {
        notes.add(
            "Left out: %s, since the config calls %s of %s an edge port."
                .formatted(cable.forwardName(), Spelling.quote(port), end.router()));
        return true;
      }
    }
    return false;
  }

  /** For each router that has given no report, the addresses at which it may answer. */
  Map<String, List<Integer>> unreported() {
    Map<String, List<Integer>> found = new LinkedHashMap<>();
    for (String name : routers) {
      Stream<Integer> managed =
          reports.values().stream()
              .flatMap(report -> report.neighbours().stream())
              .filter(neighbour -> name.equals(names.known(neighbour.name())))
              .flatMap(neighbour -> neighbour.addresses().stream());
      if (!reports.containsKey(name)) {
        Stream<Integer> own = addresses.getOrDefault(name, Set.of()).stream();
        found.put(name, Stream.concat(managed, own).distinct().toList());
      }
    }
    return found;
  }

  NetworkMap map(List<String> failures) {
    int[] matches = CableMatching.match(network.cables(), cables);
    List<NetworkMap.FoundCable> links = new ArrayList<>();
    for (int i = 0; i < cables.size(); i++) {
      int position = IntStream.of(matches).boxed().toList().indexOf(i);
      Cable cable =
          position < 0
              ? cables.get(i)
              : CableMatching.facing(cables.get(i), network.cables().get(position));
      boolean isGuessed = cable.capacityBps() == 0;
      links.add(
          new NetworkMap.FoundCable(
              isGuessed ? new Cable(cable.from(), cable.to(), "", guessCapacityBps(cable)) : cable,
              position,
              cable.from().address() != null,
              isGuessed));
    }
    Map<String, Integer> ids = new HashMap<>();
    names.byId().forEach((id, name) -> ids.put(name, id));
    return new NetworkMap(
        routers.stream().map(name -> node(name, ids.get(name))).toList(),
        links,
        List.copyOf(notes),
        failures);
  }

  /**
   * That of a known link with the same metric, else the largest known: too low would do more harm.
   */
  private double guessCapacityBps(Cable cable) {
    List<Cable> known = cables.stream().filter(each -> each.capacityBps() > 0).toList();
    List<Cable> alike =
        known.stream().filter(each -> each.from().metric() == cable.from().metric()).toList();
    return (alike.isEmpty() ? known : alike)
        .stream().mapToDouble(Cable::capacityBps).max().orElse(FALLBACK_CAPACITY_BPS);
  }

  private NetworkMap.FoundRouter node(String name, @Nullable Integer id) {
    RouterReport report = reports.get(name);
    List<String> linkPorts = new ArrayList<>(Cable.portsAt(name, cables));
    linkPorts.addAll(Cable.portsAt(name, network.cables()));
    boolean isNew = network.snmpRouters().stream().noneMatch(router -> router.name().equals(name));
    return new NetworkMap.FoundRouter(
        name,
        id == null ? null : Area.dotted(id),
        report != null && isNew ? report.agent() : null,
        report == null ? List.of() : report.interfaces().others(linkPorts),
        id == null ? List.of() : networks.getOrDefault(id, List.of()));
  }
}
