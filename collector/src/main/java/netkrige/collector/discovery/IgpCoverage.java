package netkrige.collector.discovery;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.Circuit.Attachment;

/** How far OSPF and IS-IS account for what LLDP and CDP see on the polled routers' ports. */
final class IgpCoverage {
  private final Map<String, RouterReport> reports;
  private final RouterNames names;
  private final Set<String> inIgp = new HashSet<>();
  private final Set<String> inDatabase = new HashSet<>();
  private final Set<String> withHostName = new HashSet<>();

  /** By router, its neighbours over ports that are not known, such as those of a VLAN. */
  private final Map<String, Set<String>> overUnknownPorts = new HashMap<>();

  IgpCoverage(Map<String, RouterReport> reports, RouterNames names) {
    this.reports = reports;
    this.names = names;
  }

  void addRouter(String name, boolean hasDatabase, boolean hasHostName) {
    inIgp.add(name);
    if (hasDatabase) {
      inDatabase.add(name);
    }
    if (hasHostName) {
      withHostName.add(name);
    }
  }

  /** Takes a circuit with its routers' names and interfaces. */
  void add(Circuit circuit) {
    for (Attachment end : circuit.ends()) {
      RouterReport report = reports.get(end.router());
      if (report != null && hidesPort(report.interfaces(), end.ifIndex())) {
        Set<String> far =
            overUnknownPorts.computeIfAbsent(end.router(), unused -> new LinkedHashSet<>());
        circuit.ends().forEach(each -> far.add(each.router()));
        far.remove(end.router());
      }
    }
  }

  private static boolean hidesPort(Interfaces interfaces, long index) {
    return !interfaces.isTunnel(index)
        && !interfaces.canHaveCable(index)
        && interfaces.members(index).isEmpty()
        && interfaces.portOf(index) == index;
  }

  boolean has(String router) {
    return inIgp.contains(router);
  }

  /** Whether a database shows the router's links in full. */
  boolean isInDatabase(String router) {
    return inDatabase.contains(router);
  }

  /** Whether the port of each of those links is known too. */
  boolean showsNoLinkOnOtherPorts(String router) {
    return isInDatabase(router) && !overUnknownPorts.containsKey(router);
  }

  /** The router's IGP neighbours that are known by ID alone, and that this device may be. */
  Stream<String> mayBe(String router, Neighbour device) {
    RouterReport report = reports.get(router);
    String name = names.known(device.name());
    if (report == null || inIgp.contains(name) || (device.isSwitch() && !device.isRouter())) {
      return Stream.empty();
    }
    return overUnknownPorts.getOrDefault(router, Set.of()).stream()
        .filter(far -> !withHostName.contains(far) && !reports.containsKey(far))
        .filter(
            far ->
                report.neighbours().stream()
                    .noneMatch(each -> far.equals(names.known(each.name()))));
  }
}
