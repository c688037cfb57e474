package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import netkrige.collector.printout.Lsp.PrintedReach;
import netkrige.config.Prefix;

/**
 * Tells which router of a listing an adjacency leads to. Routers cut long host names off, so one
 * label can stand for several. Then subnets decide, and who lists the adjacency in return.
 */
final class NeighbourLabels {
  private static final int SHORTEST_CUT_NAME = 14;
  private static final int MAX_ALIKE = 32;

  private final Map<String, List<IsisSystem>> byLabel = new HashMap<>();
  private final Map<IsisSystem, Set<String>> labels = new HashMap<>();
  private final Map<List<Object>, Map<String, Long>> counts = new HashMap<>();
  private final Map<List<Object>, Boolean> sharing = new HashMap<>();

  NeighbourLabels(List<IsisSystem> systems) {
    for (IsisSystem system : systems) {
      String name = system.name();
      Set<String> own = new LinkedHashSet<>();
      Stream.of(
              system.label,
              system.systemId,
              name,
              name.substring(0, Math.min(name.length(), SHORTEST_CUT_NAME)))
          .filter(Objects::nonNull)
          .forEach(label -> own.add(normal(label)));
      labels.put(system, own);
      own.forEach(label -> byLabel.computeIfAbsent(label, unused -> new ArrayList<>()).add(system));
    }
  }

  static String normal(String label) {
    return Objects.requireNonNullElse(IsisSystem.asSystemId(label), label);
  }

  /** For each adjacency its far router: none if that has no LSP, several if it cannot be told. */
  Map<PrintedReach, List<IsisSystem>> farEnds(IsisSystem near, int circuit) {
    Map<PrintedReach, List<IsisSystem>> ends = new LinkedHashMap<>();
    Map<List<Object>, List<PrintedReach>> alike = new LinkedHashMap<>();
    for (PrintedReach reach : near.reaches(circuit)) {
      List<IsisSystem> candidates = byLabel.getOrDefault(normal(reach.label), List.of());
      if (candidates.size() > 1 && candidates.size() <= MAX_ALIKE) {
        candidates = narrowed(near, circuit, reach, candidates);
        if (reach.address == null && reach.farAddress == null) {
          alike
              .computeIfAbsent(
                  List.of(candidates, reach.circuit, reach.metric), unused -> new ArrayList<>())
              .add(reach);
        }
      }
      ends.put(reach, candidates);
    }
    // Where adjacencies differ in nothing, and each router returns its share, any order is right.
    for (List<PrintedReach> reaches : alike.values()) {
      List<IsisSystem> candidates = Objects.requireNonNull(ends.get(reaches.get(0)));
      if (candidates.size() == reaches.size()
          && candidates.stream()
              .allMatch(far -> returned(near, circuit, reaches.get(0), far) > 0)) {
        for (int i = 0; i < reaches.size(); i++) {
          ends.put(reaches.get(i), List.of(candidates.get(i)));
        }
      }
    }
    return ends;
  }

  private List<IsisSystem> narrowed(
      IsisSystem near, int circuit, PrintedReach reach, List<IsisSystem> candidates) {
    List<Predicate<IsisSystem>> evidence =
        List.of(
            far -> far.fragmentsByCircuit.containsKey(reach.circuit),
            far -> !far.equals(near) || circuit != reach.circuit,
            far -> reach.circuit == 0 && hasFarAddress(reach, far),
            far -> circuit + reach.circuit == 0 && sharesSubnet(near, reach, far),
            far -> returned(near, circuit, reach, far) > 0);
    List<IsisSystem> left = candidates;
    for (Predicate<IsisSystem> test : evidence) {
      List<IsisSystem> passing = left.stream().filter(test).toList();
      left = passing.isEmpty() ? left : passing;
    }
    return left;
  }

  private boolean sharesSubnet(IsisSystem near, PrintedReach reach, IsisSystem far) {
    return sharing.computeIfAbsent(
        List.of(near, reach.metric, far),
        unused -> near.subnetsOf(reach).stream().anyMatch(far.networkMetrics::containsKey));
  }

  private static boolean hasFarAddress(PrintedReach reach, IsisSystem far) {
    String address = reach.farAddress == null ? reach.address : reach.farAddress;
    if (address == null) {
      return false;
    }
    Prefix host = Prefix.address(address);
    return Stream.of(31, 30, 29, 28, 27, 26, 25, 24)
        .anyMatch(length -> far.networkMetrics.containsKey(host.shortened(length)));
  }

  /** How many adjacencies of the far end may lead back. */
  private long returned(IsisSystem near, int circuit, PrintedReach reach, IsisSystem far) {
    Map<String, Long> listed =
        counts.computeIfAbsent(
            List.of(far, reach.circuit),
            unused -> {
              Map<String, Long> all = new HashMap<>();
              far.reaches(reach.circuit)
                  .forEach(
                      each -> all.merge(normal(each.label) + " " + each.circuit, 1L, Long::sum));
              return all;
            });
    return labels.getOrDefault(near, Set.of()).stream()
        .mapToLong(label -> listed.getOrDefault(label + " " + circuit, 0L))
        .sum();
  }
}
