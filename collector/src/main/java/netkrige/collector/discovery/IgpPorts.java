package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.collector.linkstate.RouterMatching;
import netkrige.collector.linkstate.RouterMatching.KnownRouter;
import netkrige.config.Prefix;

/**
 * Finds the interfaces at the polled ends of circuits. OSPF gives each end's address. IS-IS often
 * gives none, and then the router's own adjacencies, LLDP or the common subnet tell.
 */
final class IgpPorts {
  private final LinkStateDatabase database;
  private final Map<String, String> ids;
  private final Map<String, RouterReport> reports;
  private final RouterNames spellings;
  private final ParallelEnds parallelEnds;

  private final Map<String, LinkStateGraph> tablesByRouter = new HashMap<>();

  /** For each polled router, what its own tables call the routers of the database. */
  private final Map<String, Map<String, String>> tableIdsByRouter = new HashMap<>();

  /** The IDs and the reports go by the routers' names. */
  IgpPorts(
      LinkStateDatabase database,
      Map<String, String> ids,
      ParallelEnds parallelEnds,
      Map<String, RouterReport> reports,
      RouterNames spellings) {
    this.database = database;
    this.ids = ids;
    this.reports = reports;
    this.spellings = spellings;
    this.parallelEnds = parallelEnds;
  }

  /** The same circuits, in which each end's ifIndex is that of its polled router, or else 0. */
  List<Circuit> locate(List<Circuit> circuits) {
    Map<Set<String>, List<Circuit>> parallel = new LinkedHashMap<>();
    Map<String, Set<Long>> used = new HashMap<>();
    for (Circuit circuit : circuits) {
      Circuit located = circuit.withEnds(end -> end.at(byAddress(end)));
      parallel.computeIfAbsent(circuit.routers(), unused -> new ArrayList<>()).add(located);
      for (Attachment end : located.ends()) {
        used.computeIfAbsent(end.router(), unused -> new HashSet<>()).add(end.ifIndex());
      }
    }
    for (List<Circuit> group : parallel.values()) {
      for (String router : new TreeSet<>(group.get(0).routers())) {
        if (reports.containsKey(router)) {
          infer(router, group, Objects.requireNonNull(used.get(router)));
          parallelEnds.locateOpposite(group, used);
        }
      }
      parallelEnds.pair(group);
    }
    return parallel.values().stream().flatMap(List::stream).toList();
  }

  private long byAddress(Attachment end) {
    RouterReport report = reports.get(end.router());
    return report == null ? 0 : report.interfaces().at(end.address(), end.ifIndex());
  }

  /** First by the metrics in the router's own table, which tell unequal parallel cables apart. */
  private void infer(String router, List<Circuit> group, Set<Long> used) {
    if (unlocated(router, group, end -> true).isEmpty()) {
      return;
    }
    RouterReport report = Objects.requireNonNull(reports.get(router));
    Set<String> routers = group.get(0).routers();
    List<Attachment> adjacent = byAdjacency(report, router, routers);
    for (Attachment port : adjacent) {
      Predicate<Attachment> hasMetric = end -> end.metric() == port.metric();
      assign(
          router,
          group,
          hasMetric,
          adjacent.stream().filter(hasMetric).map(Attachment::ifIndex),
          used);
    }
    Stream.of(
            adjacent.stream().map(Attachment::ifIndex),
            byNeighbour(report, router, routers),
            bySubnet(report, routers))
        .forEach(ports -> assign(router, group, end -> true, ports, used));
  }

  private static List<Circuit> unlocated(
      String router, List<Circuit> group, Predicate<Attachment> applies) {
    Predicate<Attachment> isOpen =
        end -> end.router().equals(router) && end.ifIndex() == 0 && end.address() == null;
    return group.stream()
        .filter(each -> each.ends().stream().anyMatch(isOpen.and(applies)))
        .toList();
  }

  /**
   * Takes the ports if there is just one for each circuit. Of parallel cables that are all alike,
   * any may take any port, but at one end only.
   */
  private void assign(
      String router,
      List<Circuit> group,
      Predicate<Attachment> applies,
      Stream<Long> candidates,
      Set<Long> used) {
    List<Circuit> open = unlocated(router, group, applies);
    List<Long> ports =
        candidates.filter(index -> index != 0 && !used.contains(index)).distinct().toList();
    boolean areAlike =
        open.stream().map(Circuit::ends).distinct().count() == 1
            && parallelEnds.canTellPlannedApart(group.get(0).routers());
    if (ports.size() != open.size() || (ports.size() > 1 && !areAlike)) {
      return;
    }
    used.addAll(ports);
    for (int i = 0; i < ports.size(); i++) {
      long index = ports.get(i);
      group.set(
          group.indexOf(open.get(i)),
          open.get(i).withEnds(end -> end.router().equals(router) ? end.at(index) : end));
    }
  }

  /** The interfaces on which the router has all the others as neighbours, and no more. */
  private List<Attachment> byAdjacency(RouterReport report, String router, Set<String> routers) {
    LinkStateGraph table =
        tablesByRouter.computeIfAbsent(
            router, unused -> new LinkStateGraph(database.igp(), report.adjacencies()));
    Map<String, String> tableIds =
        tableIdsByRouter.computeIfAbsent(
            router, unused -> RouterMatching.names(database, peers(table)));
    Set<String> others = new HashSet<>();
    others(router, routers).forEach(name -> others.add(tableIds.getOrDefault(ids.get(name), "")));
    return table.circuits().stream()
        .filter(
            circuit ->
                circuit.ends().size() == routers.size() && circuit.routers().containsAll(others))
        .flatMap(circuit -> circuit.ends().stream().filter(Attachment::isConfirmed))
        .toList();
  }

  private static List<KnownRouter> peers(LinkStateGraph table) {
    List<KnownRouter> peers = new ArrayList<>();
    table.database().routers().forEach((id, identity) -> peers.add(new KnownRouter(id, identity)));
    return peers;
  }

  private Stream<Long> byNeighbour(RouterReport report, String router, Set<String> routers) {
    return report.neighbours().stream()
        .filter(
            each ->
                others(router, routers)
                    .equals(Set.of(String.valueOf(spellings.known(each.name())))))
        .map(each -> report.interfaces().bundleOf(each.localIndex()));
  }

  private static Set<String> others(String router, Set<String> routers) {
    return routers.stream().filter(each -> !each.equals(router)).collect(Collectors.toSet());
  }

  /** The interfaces in the subnets that these routers announce, and no other does. */
  private Stream<Long> bySubnet(RouterReport report, Set<String> routers) {
    Set<String> members = routers.stream().map(ids::get).collect(Collectors.toSet());
    return database.of(members.iterator().next()).stream()
        .flatMap(each -> each.networks().stream())
        .filter(subnet -> subnet.length() < 32 && database.ownersOf(subnet).equals(members))
        .flatMap(subnet -> report.interfaces().addresses().all().filter(subnet::contains))
        .map(Prefix::toString)
        .map(address -> report.interfaces().at(address, 0));
  }
}
