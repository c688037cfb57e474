package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.discovery.NetworkMap.FoundCable;
import netkrige.collector.discovery.NetworkMap.FoundRouter;
import netkrige.collector.discovery.NetworkMap.IgpFacts;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.collector.linkstate.PlannedCircuit;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.NetworkConfig.Routing;
import netkrige.config.Prefix;
import netkrige.config.Router;
import netkrige.config.text.Spelling;
import netkrige.network.NodeKind;

/**
 * Draws one map from printouts and from what the routers said. OSPF or IS-IS decides where it runs,
 * and LLDP elsewhere. No I/O.
 */
final class TopologyBuilder {
  private static final double FALLBACK_CAPACITY_BPS = 1e10;

  private final NetworkConfig network;
  private final Map<String, RouterReport> reports;
  private final RouterNames names;
  private final IgpGraphs igps;
  private final Routing routing;
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<FoundCable> cables = new ArrayList<>();
  private final Set<String> routers = new LinkedHashSet<>();
  private final Set<String> segments = new HashSet<>();
  private final Set<String> upstreams;
  private final IgpCoverage coverage;
  private final Map<String, IgpFacts> facts = new HashMap<>();
  private final Map<String, List<String>> addresses = new HashMap<>();
  private final LinkPorts linkPorts;
  private boolean hasLeakedRoutes;

  /** Takes the reports by the names of their routers. */
  TopologyBuilder(
      NetworkConfig network, Map<String, RouterReport> asked, List<Announcement> printed) {
    this.network = network;
    this.reports = NeighbourNames.distinct(network, asked);
    names = new RouterNames(network);
    upstreams =
        network.routers().stream()
            .filter(router -> router.kind() == NodeKind.UPSTREAM)
            .map(Router::name)
            .collect(Collectors.toSet());
    igps = new IgpGraphs(printed, reports);
    Routing bySnmp = igps.withDatabase.isEmpty() ? Routing.STATIC : Routing.OSPF;
    routing = printed.isEmpty() ? bySnmp : Routing.LSDB;
    linkPorts = new LinkPorts(network, reports);
    coverage = new IgpCoverage(reports, names);
    reports.forEach(this::introduce);
    igps.graphs.forEach(this::draw);
    reports.forEach(this::noteAbsentTables);
    drawNeighbours();
    notes.addAll(linkPorts.notes());
    cables.removeIf(link -> link.position() < 0 && isOnEdge(link.cable()));
    cables.forEach(link -> link.cable().ends().forEach(end -> routers.add(end.router())));
  }

  private void introduce(String name, RouterReport report) {
    routers.add(names.of(name));
    names.alias(report.systemName(), name);
    if (report.routerId() != null) {
      String id = Prefix.ipv4(report.routerId()).toString();
      facts.put(name, new IgpFacts(id, null, null, null, List.of()));
    }
    report.problems().forEach(problem -> notes.add(name + ": " + problem + "."));
    report.ospf().problems().forEach(problem -> notes.add("Left out: " + problem + "."));
  }

  private void noteAbsentTables(String name, RouterReport report) {
    if (report.runsIsis() && !igps.withDatabase.contains(Igp.ISIS)) {
      notes.add(
          "Left out: the IS-IS database of %s, which SNMP does not give. Add a printout with --lsdb."
              .formatted(name));
    }
    if (!coverage.has(name) && report.showsNoTables()) {
      notes.add(name + " shows no table of OSPF, IS-IS, LLDP or CDP; its SNMP view may hide them.");
    }
  }

  private void draw(LinkStateGraph graph) {
    LinkStateDatabase database = graph.database();
    boolean hasDatabase = igps.withDatabase.contains(database.igp());
    IgpNames igpNames = new IgpNames(graph, network, reports, names);
    List<Circuit> live = igps.liveCircuits(graph);
    Set<String> drawn = new LinkedHashSet<>(database.routers().keySet());
    if (!live.isEmpty()) {
      drawn.retainAll(
          live.stream().flatMap(each -> each.routers().stream()).collect(Collectors.toSet()));
    }
    drawn.forEach(id -> routers.add(igpNames.of(id)));
    Map<String, String> ids =
        igpNames.idsByName().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    ParallelEnds parallel = new ParallelEnds(network, reports, names);
    List<Circuit> circuits =
        new IgpPorts(database, ids, parallel, reports, names)
            .locate(live.stream().map(circuit -> circuit.named(igpNames::of)).toList());
    circuits.forEach(circuit -> circuit.ends().forEach(linkPorts::add));
    circuits.forEach(coverage::add);
    IgpCables found =
        new IgpCables(
            database.igp(),
            withoutDrawn(circuits),
            parallel.unpaired,
            PlannedCircuit.of(network).stream().filter(this::isOpen).toList(),
            network,
            reports,
            lan -> newSegmentName(lan, igpNames, ids),
            notes);
    cables.addAll(found.cables);
    found.cables.stream()
        .filter(link -> link.position() >= 0)
        .forEach(link -> linkPorts.add(network.cables().get(link.position())));
    segments.addAll(found.segments);
    found.unlocated.forEach(linkPorts::addUnknown);
    hasLeakedRoutes |=
        database.all().anyMatch(Announcement::hasLeakedRoutes)
            && found.cables.stream().anyMatch(FoundCable::hasArea);
    IgpRouters described = new IgpRouters(graph, hasDatabase);
    ids.forEach(
        (name, id) -> {
          facts.merge(name, described.facts(id), IgpFacts::or);
          linkPorts.addListed(name, database.of(id));
          if (drawn.contains(id)) {
            addresses.putIfAbsent(name, described.addresses(id));
            coverage.addRouter(name, hasDatabase, igpNames.hasHostName(id));
          }
        });
    Set<String> borderRouters = new HashSet<>();
    reports.values().forEach(report -> borderRouters.addAll(report.ospf().borderRouters()));
    notes.addAll(described.notes(drawn, borderRouters, igpNames::of));
  }

  /** Upstreams are outside the IGP, and where two protocols run the first has been drawn. */
  private List<Circuit> withoutDrawn(List<Circuit> circuits) {
    List<Circuit> open = new ArrayList<>();
    for (Circuit circuit : circuits) {
      List<Attachment> ends =
          circuit.ends().stream().filter(end -> !upstreams.contains(end.router())).toList();
      Circuit own = new Circuit(circuit.lan(), ends);
      if (own.routers().size() > 1 && own.routers().stream().allMatch(coverage::has)) {
        notes.add("Left out: the second protocol's links, where both OSPF and IS-IS run.");
      } else if (own.routers().size() > 1) {
        open.add(own);
      }
    }
    return open;
  }

  private boolean isOpen(PlannedCircuit planned) {
    return planned.ends().stream().noneMatch(end -> isSeen(end.position()));
  }

  private boolean isSeen(int position) {
    return cables.stream().anyMatch(link -> link.position() == position);
  }

  /** By its designated router: the address in OSPF, and the name with the circuit in IS-IS. */
  private String newSegmentName(String lan, IgpNames igpNames, Map<String, String> ids) {
    String designated = lan.substring(0, Math.max(0, lan.lastIndexOf('.')));
    String base =
        "lan-"
            + (ids.containsValue(designated)
                ? igpNames.of(designated) + lan.substring(designated.length())
                : lan);
    String name = base;
    for (int n = 2; names.known(name) != null; n++) {
      name = base.replace('.', '-') + "-" + n;
    }
    return names.of(name);
  }

  private void drawNeighbours() {
    List<Cable> seen = new ArrayList<>(linkPorts.asCables());
    int known = seen.size();
    new LldpCables(names, reports, coverage, notes).addTo(seen);
    Set<Set<String>> joined =
        cables.stream().map(link -> link.cable().routers()).collect(Collectors.toSet());
    Set<Integer> taken = cables.stream().map(FoundCable::position).collect(Collectors.toSet());
    cables.addAll(
        new LldpMatching(network, reports)
            .match(
                seen.stream().skip(known).filter(each -> !joined.contains(each.routers())).toList(),
                IntStream.range(0, network.cables().size())
                    .boxed()
                    .filter(position -> !taken.contains(position))
                    .toList()));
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
  Map<String, List<Prefix>> unreported() {
    Map<String, List<Prefix>> found = new LinkedHashMap<>();
    for (String name : routers) {
      Stream<Prefix> managed =
          reports.values().stream()
              .flatMap(report -> report.neighbours().stream())
              .filter(neighbour -> name.equals(names.known(neighbour.name())))
              .flatMap(neighbour -> neighbour.addresses().stream().map(Prefix::ipv4));
      if (!reports.containsKey(name)) {
        Stream<Prefix> own = addresses.getOrDefault(name, List.of()).stream().map(Prefix::address);
        found.put(name, Stream.concat(managed, own).distinct().toList());
      }
    }
    return found;
  }

  NetworkMap map(List<String> printoutNotes, List<String> failures) {
    List<Cable> all = cables.stream().map(FoundCable::cable).toList();
    List<Cable> known = all.stream().filter(each -> each.capacityBps() > 0).toList();
    return new NetworkMap(
        routers.stream().map(name -> node(name, all)).toList(),
        cables.stream()
            .map(link -> link.isCapacityGuessed() ? withGuess(link, known) : link)
            .toList(),
        hasLeakedRoutes,
        routing,
        Stream.concat(printoutNotes.stream(), notes.stream()).toList(),
        failures);
  }

  /**
   * That of a known link with the same metric, else the largest known: too low would do more harm.
   */
  private static FoundCable withGuess(FoundCable link, List<Cable> known) {
    Cable cable = link.cable();
    List<Cable> alike =
        known.stream().filter(each -> each.from().metric() == cable.from().metric()).toList();
    double bps =
        (alike.isEmpty() ? known : alike)
            .stream().mapToDouble(Cable::capacityBps).max().orElse(FALLBACK_CAPACITY_BPS);
    return new FoundCable(
        new Cable(cable.from(), cable.to(), "", bps, bps, cable.area(), List.of()),
        link.position(),
        link.igp(),
        link.hasArea(),
        true);
  }

  private FoundRouter node(String name, List<Cable> all) {
    RouterReport report = reports.get(name);
    boolean isNew =
        report != null
            && network.snmpRouters().stream().noneMatch(router -> router.name().equals(name));
    return new FoundRouter(
        name,
        segments.contains(name),
        facts.getOrDefault(name, IgpFacts.NONE),
        isNew ? Objects.requireNonNull(report).agent() : null,
        linkPorts.others(name, all));
  }
}
