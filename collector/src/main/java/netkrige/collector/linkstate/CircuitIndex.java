package netkrige.collector.linkstate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds circuits by their routers, so that not each is compared with each. */
public final class CircuitIndex {
  private final Map<String, List<Integer>> byRouter = new HashMap<>();

  public CircuitIndex(List<Circuit> circuits) {
    for (int i = 0; i < circuits.size(); i++) {
      for (String router : circuits.get(i).routers()) {
        byRouter.computeIfAbsent(router, unused -> new ArrayList<>()).add(i);
      }
    }
  }

  /** The positions of the circuits that have at least two of these routers, in order. */
  public List<Integer> joiningTwoOf(Set<String> routers) {
    Map<Integer, Integer> counts = new HashMap<>();
    for (String router : routers) {
      byRouter.getOrDefault(router, List.of()).forEach(i -> counts.merge(i, 1, Integer::sum));
    }
    return counts.entrySet().stream()
        .filter(each -> each.getValue() > 1)
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }
}
