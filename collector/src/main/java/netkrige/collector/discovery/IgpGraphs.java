package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.config.Prefix;
import netkrige.network.RoutingArea;

/**
 * The graphs of OSPF and IS-IS from all that {@code discover} has read: printouts, the routers'
 * databases, and their neighbour tables for the areas that no database has them in.
 */
final class IgpGraphs {
  /** The protocol of the printouts comes first. */
  final List<LinkStateGraph> graphs = new ArrayList<>();

  /** The protocols of which a database was read. */
  final Set<Igp> withDatabase = new HashSet<>();

  /** The IDs that only linger in databases, as no router that was asked can reach them. */
  private final Set<String> leftovers = new HashSet<>();

  IgpGraphs(List<Announcement> printed, Map<String, RouterReport> reports) {
    List<Announcement> databases = new ArrayList<>(printed);
    reports.values().forEach(report -> databases.addAll(report.ospf().announcements()));
    databases.forEach(each -> withDatabase.add(each.origin().igp()));
    Set<Igp> printedIgps =
        printed.stream().map(each -> each.origin().igp()).collect(Collectors.toSet());
    Set<String> listedAddresses =
        databases.stream().flatMap(IgpGraphs::addresses).collect(Collectors.toSet());
    // A printout may know a router by another spelling than IS-IS's tables, so they are not mixed.
    LanIds lans = new LanIds();
    Stream<Announcement> tables =
        reports.values().stream()
            .flatMap(report -> lans.unified(beyondDatabases(report, listedAddresses).toList()))
            .filter(each -> !printedIgps.contains(Igp.ISIS) || each.origin().igp() != Igp.ISIS);
    graphs.addAll(LinkStateGraph.of(Stream.concat(databases.stream(), tables).toList()));
    graphs.sort(Comparator.comparing(graph -> !printedIgps.contains(graph.database().igp())));
    findLeftovers(reports);
    printed.forEach(each -> leftovers.remove(each.origin().id()));
  }

  private static Stream<String> addresses(Announcement announcement) {
    return announcement.reaches().stream().flatMap(reach -> Stream.ofNullable(reach.address()));
  }

  /**
   * Where a table does not give the area it is a guess, so addresses tell what is known already.
   */
  private static Stream<Announcement> beyondDatabases(RouterReport report, Set<String> listed) {
    Set<RoutingArea> known =
        report.adjacencies().stream()
            .filter(each -> each.origin().igp() == Igp.OSPF)
            .filter(
                each ->
                    !report.ospf().announcements().isEmpty()
                        || addresses(each).anyMatch(listed::contains))
            .map(Announcement::area)
            .collect(Collectors.toSet());
    return report.adjacencies().stream()
        .filter(each -> each.origin().igp() == Igp.ISIS || !known.contains(each.area()));
  }

  private void findLeftovers(Map<String, RouterReport> reports) {
    Set<String> alive = new HashSet<>();
    for (RouterReport report : reports.values()) {
      LinkStateGraph view = new LinkStateGraph(Igp.OSPF, report.ospf().announcements());
      String id = report.routerId() == null ? "" : Prefix.ipv4(report.routerId()).toString();
      alive.add(id);
      for (RoutingArea area : view.database().areas()) {
        Set<String> reachable = view.reachableFrom(id, area);
        boolean canTrace = !reachable.isEmpty() && report.ospf().problems().isEmpty();
        view.islands(area).forEach(canTrace ? leftovers::addAll : alive::addAll);
        alive.addAll(reachable);
      }
    }
    leftovers.removeAll(alive);
  }

  /** Without those among routers that are gone. */
  List<Circuit> liveCircuits(LinkStateGraph graph) {
    return graph.circuits().stream()
        .filter(
            circuit ->
                circuit.ends().stream()
                        .anyMatch(end -> end.isConfirmed() && !leftovers.contains(end.router()))
                    || circuit.ends().stream().noneMatch(end -> leftovers.contains(end.router())))
        .toList();
  }
}
