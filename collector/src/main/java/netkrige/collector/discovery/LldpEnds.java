package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import netkrige.config.Cable;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Decides which of one router's LLDP and CDP neighbours are the far ends of links. */
final class LldpEnds {
  /** The index of an end for which there is not even a port number. */
  static final long UNNUMBERED = Long.MIN_VALUE;

  /**
   * A port or bundle, with one device that it leads to.
   *
   * @param index its ifIndex; if that is unknown, LLDP's port number negated
   */
  record NearEnd(
      String router, Interfaces interfaces, long index, String farRouter, List<Neighbour> heard) {
    /** Of a bundle to several devices, only the members that lead to this one. */
    private Set<Long> members() {
      return interfaces.isMultipoint(index)
          ? heard.stream().map(Neighbour::localIndex).collect(Collectors.toSet())
          : interfaces.members(index);
    }

    boolean hasSeveralPorts() {
      return interfaces.isBundle(index) && members().size() > 1;
    }

    double speedBps() {
      return interfaces.isMultipoint(index)
          ? members().stream().mapToDouble(interfaces::speedBps).sum()
          : interfaces.speedBps(index);
    }
  }

  private final String router;
  private final RouterReport report;
  private final Interfaces interfaces;
  private final RouterNames names;
  private final IgpCoverage igp;
  private final Set<String> notes;

  LldpEnds(
      String router, RouterReport report, RouterNames names, IgpCoverage igp, Set<String> notes) {
    this.router = router;
    this.report = report;
    this.names = names;
    this.igp = igp;
    this.notes = notes;
    interfaces = report.interfaces();
  }

  /** The ends on ports that have none of these cables. */
  List<NearEnd> besides(List<Cable> cables) {
    Map<Long, List<Neighbour>> byPort = new TreeMap<>();
    report.neighbours().stream()
        .filter(Neighbour::forwards)
        .forEach(each -> byPort.computeIfAbsent(index(each), key -> new ArrayList<>()).add(each));
    long hosts = report.neighbours().stream().filter(each -> !each.forwards()).count();
    if (hosts > 0) {
      notes.add("Left out: the hosts and phones on " + router + " (" + hosts + ").");
    }
    Cable.portsAt(router, cables)
        .forEach(port -> byPort.keySet().removeAll(interfaces.withLower(interfaces.find(port))));
    List<Neighbour> unnumbered = byPort.getOrDefault(UNNUMBERED, List.of());
    byPort.remove(UNNUMBERED);
    Set<String> onPorts = new HashSet<>();
    byPort.values().forEach(heard -> heard.forEach(each -> onPorts.add(each.name())));
    List<NearEnd> ends = new ArrayList<>();
    byPort.forEach((index, heard) -> add(index, heard, ends));
    // One link for each device, since RouterOS lists it again for each VLAN that it is heard in.
    byDevice(unnumbered).stream()
        .filter(heard -> !onPorts.contains(heard.get(0).name()))
        .forEach(heard -> add(UNNUMBERED, heard, ends));
    return ends;
  }

  private long index(Neighbour neighbour) {
    long index = interfaces.bundleOf(neighbour.localIndex());
    long number = neighbour.local().number();
    return index != 0 ? index : number != 0 ? -number : UNNUMBERED;
  }

  private static List<List<Neighbour>> byDevice(List<Neighbour> heard) {
    return List.copyOf(
        heard.stream()
            .collect(
                Collectors.groupingBy(Neighbour::name, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  private void add(long index, List<Neighbour> heard, List<NearEnd> ends) {
    List<List<Neighbour>> devices = byDevice(heard);
    if (devices.size() > 1) {
      interfaces.markMultipoint(index);
    }
    // Where the database is sure to have no link, a customer or a switch is what an edge port has.
    boolean isOutsideIgp =
        index > 0 && !interfaces.isManagement(index) && igp.showsNoLinkOnOtherPorts(router);
    String reason =
        isOutsideIgp
            ? "the routing protocol shows no link there, which makes it a likely edge port"
            : reasonToSkip(index, heard);
    if (!isOutsideIgp) {
      interfaces.markLinked(index);
    }
    if (reason == null) {
      devices.forEach(
          each ->
              ends.add(new NearEnd(router, interfaces, index, names.of(each.get(0).name()), each)));
    } else if (!interfaces.hasIgpNeighbour(index)) {
      String port = interfaces.name(index);
      notes.add(
          "Left out: %s%s of %s, since %s."
              .formatted(
                  who(heard), port == null ? "" : " on " + Spelling.quote(port), router, reason));
    }
  }

  private static String who(List<Neighbour> heard) {
    return heard.stream()
        .map(each -> Spelling.quote(each.name()))
        .distinct()
        .limit(5)
        .collect(Collectors.joining(", "));
  }

  private @Nullable String reasonToSkip(long index, List<Neighbour> heard) {
    if (interfaces.isManagement(index)) {
      return "that is a management port";
    }
    if (igp.isInDatabase(router)) {
      return "nothing shows whether one of the routing protocol's links runs there";
    }
    if (!interfaces.isTunnel(index) && sharePort(heard)) {
      return "they share one port or bundle";
    }
    if (heard.stream().anyMatch(each -> router.equals(names.known(each.name())))) {
      return "that is itself";
    }
    List<String> twins =
        heard.stream().flatMap(each -> igp.mayBe(router, each)).distinct().toList();
    return twins.isEmpty()
        ? null
        : "it may be the same router as %s; if so, use its name for that one"
            .formatted(Spelling.list(twins));
  }

  private static boolean sharePort(List<Neighbour> heard) {
    return heard.stream().collect(Collectors.groupingBy(Neighbour::localIndex)).values().stream()
        .anyMatch(onPort -> byDevice(onPort).size() > 1);
  }
}
