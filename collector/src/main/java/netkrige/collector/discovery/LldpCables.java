package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import netkrige.config.Cable;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Finds the cables that OSPF does not show, from the routers' LLDP neighbours. */
final class LldpCables {
  private final RouterNames names;
  private final Map<String, RouterReport> reports;
  private final Set<String> inArea;
  private final Set<String> notes;

  LldpCables(
      RouterNames names, Map<String, RouterReport> reports, Set<String> inArea, Set<String> notes) {
    this.names = names;
    this.reports = reports;
    this.inArea = inArea;
    this.notes = notes;
  }

  /** Adds one router's cables, or its end of those that are there already. Bundles count once. */
  void add(String router, List<Cable> cables) {
    RouterReport report = Objects.requireNonNull(reports.get(router));
    Interfaces interfaces = report.interfaces();
    Map<Long, List<Neighbour>> byPort = new TreeMap<>();
    for (Neighbour each : report.neighbours().stream().filter(Neighbour::forwards).toList()) {
      byPort
          .computeIfAbsent(interfaces.bundleOf(each.localIndex()), key -> new ArrayList<>())
          .add(each);
    }
    long hosts = report.neighbours().stream().filter(each -> !each.forwards()).count();
    if (hosts > 0) {
      notes.add("Left out: the hosts and phones on " + router + " (" + hosts + ").");
    }
    Set<Long> used = new HashSet<>();
    Cable.portsAt(router, cables)
        .forEach(port -> used.addAll(interfaces.withLower(interfaces.find(port))));
    byPort.forEach(
        (index, neighbours) -> {
          String port = interfaces.name(index);
          String reason = reasonToSkip(router, interfaces, index, neighbours);
          if (port != null && reason == null) {
            add(router, port, interfaces.speedBps(index), neighbours, cables);
          } else if (!used.contains(index)) {
            String who =
                neighbours.stream()
                    .map(each -> Spelling.quote(each.name()))
                    .distinct()
                    .limit(5)
                    .collect(Collectors.joining(", "));
            notes.add(
                "Left out: %s%s of %s, since %s."
                    .formatted(
                        who, port == null ? "" : " on " + Spelling.quote(port), router, reason));
          }
        });
  }

  private @Nullable String reasonToSkip(
      String router, Interfaces interfaces, long index, List<Neighbour> neighbours) {
    if (interfaces.name(index) == null) {
      return "LLDP does not say on which interface";
    }
    if (inArea.contains(router)) {
      return "OSPF shows no link there";
    }
    if (interfaces.isManagement(index)) {
      return "that is a management port";
    }
    if (neighbours.stream().map(Neighbour::name).distinct().count() > 1) {
      return "they share one port or bundle";
    }
    return router.equals(names.known(neighbours.get(0).name())) ? "that is itself" : null;
  }

  private void add(
      String router, String port, double speedBps, List<Neighbour> neighbours, List<Cable> cables) {
    String farRouter = names.of(neighbours.get(0).name());
    String farPort = farPort(farRouter, neighbours);
    Cable.End near = new Cable.End(router, port, 0, Double.NaN, null);
    if (Cable.portsAt(router, cables).contains(port)) {
      return;
    }
    // The far router may have added this cable already, not knowing the name of this end.
    for (int i = 0; i < cables.size(); i++) {
      Cable cable = cables.get(i);
      if (cable.from().router().equals(farRouter)
          && cable.to().router().equals(router)
          && cable.to().port() == null
          && (farPort == null || farPort.equals(cable.from().port()))) {
        double capacityBps = cable.capacityBps() > 0 ? cable.capacityBps() : speedBps;
        cables.set(i, new Cable(cable.from(), near, "", capacityBps));
        return;
      }
    }
    boolean isTaken = Cable.portsAt(farRouter, cables).contains(farPort);
    Cable.End far = new Cable.End(farRouter, isTaken ? null : farPort, 0, Double.NaN, null);
    cables.add(new Cable(near, far, "", speedBps));
  }

  /** A polled router's own name for it; else LLDP's, unless that is just a member of a bundle. */
  private @Nullable String farPort(String farRouter, List<Neighbour> neighbours) {
    String told = neighbours.get(0).port();
    RouterReport far = reports.get(farRouter);
    if (far != null) {
      return far.interfaces().name(far.interfaces().bundleOf(far.interfaces().find(told)));
    }
    return told.isEmpty() || neighbours.size() > 1 ? null : told;
  }
}
