package netkrige.collector.discovery;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.collector.linkstate.PlannedCircuit;
import netkrige.collector.linkstate.PlannedCircuit.PlannedEnd;
import netkrige.collector.linkstate.RouterMatching;
import netkrige.collector.linkstate.RouterMatching.KnownRouter;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.config.Router;
import netkrige.network.NodeKind;

/** Gives each router of a graph its name: the config's, else its own, else its ID. */
final class IgpNames {
  private final Map<String, RouterReport> reports;
  private final RouterNames spellings;
  private final Map<String, Identity> identities;
  private final Map<String, String> names;
  private final List<PlannedEnd> plannedEnds;

  /** The names that no further router may get. */
  private final Set<String> taken = new HashSet<>();

  /** By a polled router's ID and an ifIndex, the routers that are reached over that interface. */
  private final Map<List<?>, Set<String>> routersBehind = new HashMap<>();

  IgpNames(
      LinkStateGraph graph,
      NetworkConfig network,
      Map<String, RouterReport> reports,
      RouterNames spellings) {
    this.reports = reports;
    this.spellings = spellings;
    identities = graph.database().routers();
    List<KnownRouter> known = new ArrayList<>();
    reports.forEach((name, report) -> known.add(new KnownRouter(name, identity(report))));
    known.addAll(RouterMatching.configured(network));
    names = RouterMatching.names(graph.database(), known);
    taken.addAll(names.values());
    boolean isOspf = graph.database().igp() == Igp.OSPF;
    known.stream()
        .filter(each -> (isOspf ? each.identity().routerId() : each.identity().systemId()) != null)
        .forEach(each -> taken.add(each.name()));
    network.routers().stream()
        .filter(router -> router.kind() == NodeKind.SEGMENT)
        .map(Router::name)
        .forEach(taken::add);
    plannedEnds =
        PlannedCircuit.of(network).stream()
            .filter(circuit -> circuit.segment() == null)
            .flatMap(circuit -> circuit.ends().stream())
            .toList();
    graph.circuits().forEach(this::addRoutersBehind);
    for (Circuit circuit : graph.circuits()) {
      circuit.ends().forEach(near -> nameFarEnds(circuit, near));
    }
  }

  private static Identity identity(RouterReport report) {
    return new Identity(
        report.systemName().isEmpty() ? null : report.systemName(),
        report.routerId() == null ? null : Prefix.ipv4(report.routerId()).toString(),
        report.adjacencies().stream()
            .filter(each -> each.origin().igp() == Igp.ISIS && !each.origin().isSegment())
            .map(each -> each.origin().id())
            .findFirst()
            .orElse(null),
        report.interfaces().addresses().all().map(Prefix::toString).toList());
  }

  private void addRoutersBehind(Circuit circuit) {
    for (Attachment near : circuit.ends()) {
      RouterReport report = reports.get(names.getOrDefault(near.router(), ""));
      long index = report == null ? 0 : report.interfaces().at(near.address(), near.ifIndex());
      if (report != null && index != 0) {
        for (long port : report.interfaces().withLower(index)) {
          Set<String> behind =
              routersBehind.computeIfAbsent(
                  List.of(near.router(), port), unused -> new HashSet<>());
          behind.addAll(circuit.routers());
          behind.remove(near.router());
        }
      }
    }
  }

  /** OSPF knows no names, but the config or LLDP may know what a polled port leads to. */
  private void nameFarEnds(Circuit circuit, Attachment near) {
    String name = names.get(near.router());
    RouterReport report = name == null ? null : reports.get(name);
    if (report == null) {
      return;
    }
    long index =
        circuit.ends().size() == 2 ? report.interfaces().at(near.address(), near.ifIndex()) : 0;
    Set<Long> lower = report.interfaces().withLower(index);
    boolean isShared =
        lower.stream()
            .anyMatch(
                port ->
                    routersBehind.getOrDefault(List.of(near.router(), port), Set.of()).size() > 1);
    Set<Long> own = isShared ? Set.of(index) : lower;
    for (Attachment far : circuit.ends()) {
      if (far.router().equals(near.router())) {
        continue;
      }
      for (PlannedEnd planned : plannedEnds) {
        if (index != 0
            && planned.router().equals(name)
            && planned.end().ports().stream()
                .flatMap(report.interfaces()::matching)
                .anyMatch(own::contains)) {
          identify(far.router(), planned.outward().to().router());
        }
      }
      nameByNeighbour(report, isShared ? 0 : index, far);
    }
  }

  private void nameByNeighbour(RouterReport report, long index, Attachment far) {
    // A switch in between would lend its name to the router.
    List<Neighbour> there = report.neighboursAt(index);
    boolean isAlone =
        there.stream().map(Neighbour::name).distinct().count() == 1
            && !(report.interfaces().isTagged(index) && there.get(0).isSwitch());
    Identity identity = Objects.requireNonNull(identities.get(far.router()));
    Set<String> addresses = new HashSet<>(identity.addresses());
    Stream.ofNullable(far.address()).forEach(addresses::add);
    Neighbour neighbour =
        Stream.concat(
                report.neighbours().stream()
                    .filter(
                        each ->
                            each.addresses().stream()
                                .anyMatch(own -> addresses.contains(Prefix.ipv4(own).toString()))),
                there.stream().filter(each -> isAlone && each.isRouter()))
            .findFirst()
            .orElse(null);
    if (neighbour == null) {
      return;
    }
    if (names.containsKey(far.router()) || identity.hostname() != null) {
      spellings.alias(neighbour.name(), of(far.router()));
    } else {
      identify(far.router(), spellings.of(neighbour.name()));
    }
  }

  private void identify(String id, String name) {
    if (!names.containsKey(id) && taken.add(name)) {
      names.put(id, name);
    }
  }

  /** The name of the router with this ID, which gets one now if it has none. */
  String of(String id) {
    String hostname = Objects.requireNonNull(identities.get(id)).hostname();
    String own = Normalizer.normalize(hostname == null ? id : hostname, Normalizer.Form.NFC);
    for (int n = 1; !names.containsKey(id); n++) {
      // What follows a dot would be taken for a domain.
      identify(id, spellings.of(n == 1 ? own : own.replace('.', '-') + "-" + n));
    }
    return Objects.requireNonNull(names.get(id));
  }

  boolean hasHostName(String id) {
    return Objects.requireNonNull(identities.get(id)).hostname() != null;
  }

  /** By name, the IDs of the routers that have got one. */
  Stream<Map.Entry<String, String>> idsByName() {
    return names.entrySet().stream().map(each -> Map.entry(each.getValue(), each.getKey()));
  }
}
