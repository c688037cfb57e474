package netkrige.collector.following;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.config.Prefix;
import netkrige.config.text.Spelling;
import netkrige.network.RoutingArea;

/** Which of the config's routers are in each OSPF area, and which of them one read has reached. */
final class AreaCoverage {
  private final Map<String, String> names;
  private final Map<RoutingArea, Set<String>> members = new HashMap<>();
  private final Map<RoutingArea, Set<String>> reached = new HashMap<>();

  /** The names go by router ID. */
  AreaCoverage(Map<String, String> names) {
    this.names = names;
  }

  /** The members stay, since entries that are out of reach age out. */
  void startRead() {
    reached.clear();
  }

  void noteMember(RoutingArea area, String id) {
    if (names.containsKey(id)) {
      members.computeIfAbsent(area, unused -> new HashSet<>()).add(id);
    }
  }

  /** Takes one router's islands, and says whether they add any router. */
  boolean reach(Map<RoutingArea, Set<String>> islands) {
    boolean isNew = false;
    for (Map.Entry<RoutingArea, Set<String>> island : islands.entrySet()) {
      isNew |=
          reached
              .computeIfAbsent(island.getKey(), unused -> new HashSet<>())
              .addAll(island.getValue().stream().filter(names::containsKey).toList());
    }
    return isNew;
  }

  private Set<String> reachedIn(RoutingArea area) {
    return reached.getOrDefault(area, Set.of());
  }

  /** The share of the config's routers that are reached in any area. */
  double share() {
    return (double) reached.values().stream().flatMap(Set::stream).distinct().count()
        / names.size();
  }

  /** Whether a router is reached somewhere, and wherever it is planned or was seen. */
  boolean reaches(String id, Set<RoutingArea> planned) {
    return reached.values().stream().anyMatch(island -> island.contains(id))
        && planned.stream().allMatch(area -> reachedIn(area).contains(id))
        && members.entrySet().stream()
            .allMatch(
                area -> !area.getValue().contains(id) || reachedIn(area.getKey()).contains(id));
  }

  /** Whether a router lies in an area of which all or most is out of reach. */
  boolean isInLostArea(String id, Set<RoutingArea> planned) {
    return planned.stream().anyMatch(area -> reachedIn(area).isEmpty())
        || members.entrySet().stream()
            .anyMatch(area -> area.getValue().contains(id) && isLost(area.getKey()));
  }

  private boolean isLost(RoutingArea area) {
    return 2 * reachedIn(area).size() < members.getOrDefault(area, Set.of()).size();
  }

  /** What is out of reach, either in the areas of which that is most, or in the others. */
  List<String> gaps(boolean ofLostAreas) {
    List<String> gaps = new ArrayList<>();
    members.forEach(
        (area, ids) -> {
          Set<String> island = reachedIn(area);
          Set<String> beyond =
              ids.stream().filter(id -> !island.contains(id)).collect(Collectors.toSet());
          String place = "area " + Prefix.ipv4((int) area.id());
          if (isLost(area) != ofLostAreas) {
            return;
          }
          if (island.isEmpty()) {
            gaps.add("no router that answers is in " + place);
          } else if (beyond.size() > 1) {
            gaps.add(
                "the routers that answer are cut off from %s in %s, so the links among those stay as they were"
                    .formatted(list(beyond), place));
          }
        });
    return gaps.stream().sorted().toList();
  }

  private String list(Collection<String> ids) {
    return Spelling.list(ids.stream().map(id -> names.getOrDefault(id, id)).sorted().toList());
  }
}
