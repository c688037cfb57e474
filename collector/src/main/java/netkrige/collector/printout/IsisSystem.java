package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import netkrige.collector.linkstate.RouterMatching;
import netkrige.collector.printout.Lsp.PrintedReach;
import netkrige.collector.printout.Lsp.ReachForm;
import netkrige.config.Prefix;
import org.jspecify.annotations.Nullable;

/** One router of a listing, with all fragments of its own LSP and of its pseudonodes'. */
final class IsisSystem {

  final String label;
  final Map<Integer, List<Lsp>> fragmentsByCircuit = new LinkedHashMap<>();
  final Map<Prefix, Long> networkMetrics = new LinkedHashMap<>();
  final Set<String> addresses = new LinkedHashSet<>();
  private final Map<Integer, List<PrintedReach>> reachesByCircuit = new HashMap<>();
  private final Map<Long, List<Prefix>> subnetsByMetric = new HashMap<>();
  @Nullable String hostname;
  @Nullable String routerId;
  @Nullable String systemId;

  private IsisSystem(String label) {
    this.label = label;
    systemId = asSystemId(label);
  }

  /** In lower case; null if the label is a name. */
  static @Nullable String asSystemId(String label) {
    return RouterMatching.isSystemId(label) ? label.toLowerCase(Locale.ROOT) : null;
  }

  /** Two routers may have one label, so an LSP ID that comes again starts another router. */
  static List<IsisSystem> of(List<Lsp> lsps) {
    List<IsisSystem> systems = new ArrayList<>();
    Map<String, IsisSystem> latest = new HashMap<>();
    for (Lsp lsp : lsps) {
      IsisSystem system = latest.get(lsp.label);
      if (system == null || system.has(lsp)) {
        system = new IsisSystem(lsp.label);
        systems.add(system);
        latest.put(lsp.label, system);
      }
      system.add(lsp);
    }
    return systems;
  }

  private boolean has(Lsp lsp) {
    return fragmentsByCircuit.getOrDefault(lsp.circuit, List.of()).stream()
        .anyMatch(each -> each.fragment == lsp.fragment);
  }

  private void add(Lsp lsp) {
    fragmentsByCircuit.computeIfAbsent(lsp.circuit, unused -> new ArrayList<>()).add(lsp);
    systemId = systemId == null ? lsp.systemId : systemId;
    // A purge may carry the name of the router that purged it (RFC 6232).
    if (lsp.circuit == 0 && !lsp.isPurged) {
      hostname = hostname == null ? lsp.hostname : hostname;
      routerId = routerId == null ? lsp.routerId : routerId;
      networkMetrics.putAll(lsp.networkMetrics);
      addresses.addAll(lsp.addresses);
    }
  }

  /** The router's own fragment 0, unless it is missing, purged or damaged. */
  @Nullable Lsp firstFragment() {
    return fragmentsByCircuit.getOrDefault(0, List.of()).stream()
        .filter(lsp -> lsp.fragment == 0 && !lsp.isPurged && !lsp.isDamaged)
        .findFirst()
        .orElse(null);
  }

  String name() {
    return hostname == null ? label : hostname;
  }

  /** The adjacencies of the router or of one pseudonode, each once. */
  List<PrintedReach> reaches(int circuit) {
    return reachesByCircuit.computeIfAbsent(
        circuit,
        unused -> {
          List<PrintedReach> all =
              fragmentsByCircuit.getOrDefault(circuit, List.of()).stream()
                  .filter(lsp -> !lsp.isPurged)
                  .flatMap(lsp -> lsp.reaches.stream())
                  .toList();
          Map<String, ReachForm> best = new HashMap<>();
          all.forEach(
              each -> best.merge(key(each), each.form, (a, b) -> a.compareTo(b) < 0 ? a : b));
          return all.stream().filter(each -> best.get(key(each)) == each.form).toList();
        });
  }

  private static String key(PrintedReach reach) {
    return reach.label + " " + reach.circuit;
  }

  /** The subnets that may be those of an adjacency, since a router gives both one metric. */
  List<Prefix> subnetsOf(PrintedReach reach) {
    if (subnetsByMetric.isEmpty()) {
      networkMetrics.forEach(
          (network, metric) ->
              subnetsByMetric.computeIfAbsent(metric, unused -> new ArrayList<>()).add(network));
    }
    return subnetsByMetric.getOrDefault(reach.metric, List.of());
  }
}
