package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;

/**
 * The polled routers' interfaces that have an IGP neighbour or lead to an upstream, whether or not
 * they measure a link. They are no edge ports, and what LLDP sees on them is no further link.
 */
final class LinkPorts {
  private final NetworkConfig network;
  private final Map<String, RouterReport> reports;
  private final PolledPorts polled;
  private final Map<String, Set<String>> ports = new LinkedHashMap<>();
  private final Set<String> unknown = new TreeSet<>();

  LinkPorts(NetworkConfig network, Map<String, RouterReport> reports) {
    this.network = network;
    this.reports = reports;
    polled = new PolledPorts(reports);
    reports.forEach((name, report) -> addListed(name, report.adjacencies()));
    reports.forEach(
        (name, report) -> {
          if (report.neighbours().stream()
              .anyMatch(each -> each.forwards() && each.localIndex() == 0)) {
            addUnknown(name);
          }
        });
    for (Cable cable : network.cables()) {
      if (network.leadsUpstream(cable)) {
        add(cable);
      }
    }
  }

  void add(Cable configured) {
    configured.ends().forEach(end -> polled.named(end).forEach(index -> add(end.router(), index)));
  }

  void add(Attachment end) {
    add(end.router(), end.ifIndex());
  }

  /** Those on which a router lists a neighbour, even one that does not list it back. */
  void addListed(String router, Collection<Announcement> own) {
    RouterReport report = reports.get(router);
    if (report != null) {
      own.stream()
          .flatMap(each -> each.reaches().stream())
          .forEach(reach -> add(router, report.interfaces().at(reach.address(), reach.ifIndex())));
    }
  }

  /** The router has a neighbour on some interface, so none can be suggested as an edge port. */
  void addUnknown(String router) {
    unknown.add(router);
  }

  List<String> notes() {
    return unknown.stream()
        .map(
            "No edge ports are suggested for %s, since a router or switch is on a port of it that is not known."
                ::formatted)
        .toList();
  }

  private void add(String router, long index) {
    ports
        .computeIfAbsent(router, unused -> new LinkedHashSet<>())
        .addAll(withBundle(router, index));
  }

  private List<String> withBundle(String router, long index) {
    RouterReport report = reports.get(router);
    return report == null
        ? List.of()
        : Stream.of(index, report.interfaces().bundleOf(index))
            .flatMap(each -> Stream.ofNullable(report.interfaces().name(each)))
            .toList();
  }

  /** Each as a cable to no router, which is how {@link LldpCables} is told that a port is taken. */
  List<Cable> asCables() {
    Cable.End nowhere = new Cable.End("", null, 0, Double.NaN, null);
    List<Cable> cables = new ArrayList<>();
    ports.forEach(
        (router, names) ->
            names.stream()
                .map(name -> new Cable.End(router, name, 0, Double.NaN, null))
                .forEach(end -> cables.add(new Cable(end, nowhere, "", 0))));
    return cables;
  }

  /** The ports of a router that are up, and on neither these cables nor the config's. */
  List<String> others(String router, List<Cable> found) {
    RouterReport report = reports.get(router);
    if (report == null || unknown.contains(router)) {
      return List.of();
    }
    List<String> used = new ArrayList<>(ports.getOrDefault(router, Set.of()));
    Stream.concat(found.stream(), network.cables().stream())
        .flatMap(cable -> cable.ends().stream())
        .filter(end -> end.router().equals(router))
        .flatMap(end -> polled.named(end).stream())
        .forEach(index -> used.addAll(withBundle(router, index)));
    return report.interfaces().others(used);
  }
}
