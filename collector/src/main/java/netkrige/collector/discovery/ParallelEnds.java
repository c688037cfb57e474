package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;

/**
 * Finds which ports of two polled routers face each other. A database does not say so for parallel
 * cables without addresses, and a wrong pair would mix two cables' counters in one link.
 */
final class ParallelEnds {
  /** The ends that must not measure, since they may belong to another of the cables. */
  final Set<Attachment> unpaired = new HashSet<>();

  private final NetworkConfig network;
  private final Map<String, RouterReport> reports;
  private final RouterNames names;
  private final PolledPorts polled;
  private final Map<List<?>, Set<Long>> opposites = new HashMap<>();

  ParallelEnds(NetworkConfig network, Map<String, RouterReport> reports, RouterNames names) {
    this.network = network;
    this.reports = reports;
    this.names = names;
    polled = new PolledPorts(reports);
  }

  /** Whether each of the config's cables between these routers names a polled port. */
  boolean canTellPlannedApart(Set<String> routers) {
    return network.cables().stream()
        .filter(cable -> cable.routers().equals(routers))
        .allMatch(cable -> cable.ends().stream().anyMatch(end -> !polled.named(end).isEmpty()));
  }

  /** Gives an end that has no interface the one that faces the other end's. */
  void locateOpposite(List<Circuit> group, Map<String, Set<Long>> used) {
    for (int i = 0; i < group.size(); i++) {
      Circuit circuit = group.get(i);
      for (int side = 0; side < 2 && isCable(circuit); side++) {
        Attachment open = circuit.ends().get(side);
        if (open.ifIndex() != 0 || open.address() != null) {
          continue;
        }
        Set<Long> ports = opposite(circuit.ends().get(1 - side), open.router());
        long rivals =
            group.stream()
                .flatMap(each -> each.ends().stream())
                .filter(end -> !end.router().equals(open.router()))
                .filter(end -> !Collections.disjoint(ports, opposite(end, open.router())))
                .count();
        if (ports.size() == 1
            && rivals == 1
            && Objects.requireNonNull(used.get(open.router())).addAll(ports)) {
          Attachment located = open.at(ports.iterator().next());
          group.set(i, circuit.withEnds(end -> end.equals(open) ? located : end));
        }
      }
    }
  }

  /** Exchanges the far ends among the cables between two routers, so that each faces its own. */
  void pair(List<Circuit> group) {
    List<Circuit> loose =
        group.stream().filter(each -> isCable(each) && !isNumbered(each)).toList();
    if (loose.size() < 2) {
      return;
    }
    List<Attachment> near = endsAt(loose.get(0).ends().get(0).router(), loose);
    List<Attachment> far = endsAt(loose.get(0).ends().get(1).router(), loose);
    List<Integer> open = new ArrayList<>(IntStream.range(0, loose.size()).boxed().toList());
    settle(near, far, open, this::face);
    settle(near, far, open, (one, other) -> one.metric() == other.metric());
    // Only the areas are left to tell, or that there is no other.
    settle(near, far, open, (one, other) -> true);
    keepOneSide(near, far, open);
    int position = 0;
    for (int i = 0; i < group.size() && position < loose.size(); i++) {
      if (group.get(i).equals(loose.get(position))) {
        group.set(i, new Circuit(null, List.of(near.get(position), far.get(position))));
        position++;
      }
    }
  }

  private boolean isCable(Circuit circuit) {
    return circuit.lan() == null
        && circuit.routers().size() == 2
        && reports.keySet().containsAll(circuit.routers());
  }

  /** OSPF gives an unnumbered end's ifIndex in the form of an address. */
  private static boolean isNumbered(Circuit circuit) {
    return circuit.ends().stream()
        .map(Attachment::address)
        .allMatch(address -> address != null && !address.startsWith("0."));
  }

  private static List<Attachment> endsAt(String router, List<Circuit> circuits) {
    return circuits.stream()
        .flatMap(each -> each.ends().stream())
        .filter(end -> end.router().equals(router))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Pairs the open ends that fit each other and no third. */
  private static void settle(
      List<Attachment> near,
      List<Attachment> far,
      List<Integer> open,
      BiPredicate<Attachment, Attachment> evidence) {
    BiPredicate<Attachment, Attachment> fit =
        evidence.and((one, other) -> one.area().equals(other.area()));
    for (Integer i : List.copyOf(open)) {
      List<Integer> fitting = open.stream().filter(j -> fit.test(near.get(i), far.get(j))).toList();
      if (fitting.size() == 1
          && open.stream().filter(k -> fit.test(near.get(k), far.get(fitting.get(0)))).count()
              == 1) {
        Collections.swap(far, i, fitting.get(0));
        open.remove(i);
      }
    }
  }

  /** That of the router whose ports the config names, or else the first that has any. */
  private void keepOneSide(List<Attachment> near, List<Attachment> far, List<Integer> open) {
    boolean isFarPlanned = plansOpenPort(far, near, open);
    boolean isNearLocated = open.stream().anyMatch(i -> near.get(i).ifIndex() != 0);
    if (isFarPlanned) {
      open.forEach(i -> unpaired.add(near.get(i)));
    }
    if (plansOpenPort(near, far, open) || (isNearLocated && !isFarPlanned)) {
      open.forEach(i -> unpaired.add(far.get(i)));
    }
  }

  private boolean plansOpenPort(List<Attachment> own, List<Attachment> far, List<Integer> open) {
    Set<Long> settled = new HashSet<>();
    IntStream.range(0, own.size())
        .filter(i -> !open.contains(i))
        .forEach(i -> settled.addAll(lower(own.get(i))));
    return planned(own.get(0).router(), far.get(0).router())
        .map(cable -> polled.named(cable.from()))
        .anyMatch(ports -> !ports.isEmpty() && Collections.disjoint(ports, settled));
  }

  private Stream<Cable> planned(String from, String to) {
    return network.cables().stream()
        .filter(cable -> cable.routers().equals(Set.of(from, to)))
        .map(cable -> cable.from().router().equals(from) ? cable : cable.reversed());
  }

  private boolean face(Attachment near, Attachment far) {
    return !Collections.disjoint(opposite(near, far.router()), lower(far));
  }

  private Set<Long> lower(Attachment end) {
    return report(end.router()).interfaces().withLower(end.ifIndex());
  }

  /**
   * The other router's interfaces that face an end: by subnet, else by LLDP, else by the config.
   */
  private Set<Long> opposite(Attachment end, String router) {
    return end.ifIndex() == 0
        ? Set.of()
        : opposites.computeIfAbsent(
            List.of(end, router),
            unused ->
                Stream.of(bySubnet(end, router), byLldp(end, router), byConfig(end, router))
                    .map(ports -> ports.filter(index -> index != 0).collect(Collectors.toSet()))
                    .filter(ports -> !ports.isEmpty())
                    .findFirst()
                    .orElse(Set.of()));
  }

  private Stream<Long> bySubnet(Attachment end, String router) {
    int own = report(end.router()).interfaces().addresses().of(end.ifIndex());
    OwnAddresses far = report(router).interfaces().addresses();
    return own == 0 ? Stream.empty() : Stream.of(far.ifIndex(far.facing(own)));
  }

  private Stream<Long> byLldp(Attachment end, String router) {
    RouterReport near = report(end.router());
    Interfaces far = report(router).interfaces();
    Set<Long> lower = lower(end);
    List<Neighbour> heard =
        near.neighboursAt(end.ifIndex()).stream().filter(each -> is(each, router)).toList();
    Stream<Long> heardBack =
        report(router).neighbours().stream()
            .filter(back -> is(back, end.router()))
            .filter(
                back ->
                    lower.contains(back.indexIn(near.interfaces()))
                        || heard.stream()
                            .anyMatch(each -> each.namesPortOf(back) && back.namesPortOf(each)))
            .map(back -> far.bundleOf(back.localIndex()));
    return Stream.concat(heard.stream().map(each -> each.indexIn(far)), heardBack);
  }

  private Stream<Long> byConfig(Attachment end, String router) {
    return planned(end.router(), router)
        .filter(cable -> !Collections.disjoint(polled.named(cable.from()), lower(end)))
        .flatMap(cable -> polled.named(cable.to()).stream())
        .map(report(router).interfaces()::bundleOf);
  }

  private boolean is(Neighbour neighbour, String router) {
    return router.equals(names.known(neighbour.name()));
  }

  private RouterReport report(String router) {
    return Objects.requireNonNull(reports.get(router));
  }
}
