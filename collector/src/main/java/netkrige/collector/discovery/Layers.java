package netkrige.collector.discovery;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import netkrige.collector.rates.Port;

/** Which of a router's interfaces run on which, by ifIndex. */
final class Layers {
  /** From a VLAN through a bundle's unit, the bundle and a member's unit to the member. */
  private static final int MAX_DEPTH = 4;

  private final Set<Long> known;
  private final Map<Long, Long> parents = new HashMap<>();
  private final Map<Long, Set<Long>> below = new HashMap<>();
  private final Map<Long, Set<Long>> members = new HashMap<>();
  private final Map<Long, Set<Long>> owners = new HashMap<>();

  /** With only what the names say: that xe-0/1/0.100 runs on xe-0/1/0. */
  Layers(Map<Long, Port> ports) {
    known = ports.keySet();
    Map<String, Long> byName = new HashMap<>();
    ports.forEach((index, port) -> byName.put(port.name(), index));
    ports.forEach(
        (index, port) -> {
          long parent = byName.getOrDefault(port.parentName(), index);
          if (parent != index) {
            parents.put(index, parent);
            link(below, index, parent);
          }
        });
  }

  /** Junos stacks the units of a bundle and of its members, so both count for their ports. */
  void stack(long higher, long lower) {
    if (known.contains(higher) && known.contains(lower) && parent(higher) != parent(lower)) {
      link(below, parent(higher), lower);
      link(members, parent(higher), parent(lower));
      link(owners, parent(lower), parent(higher));
    }
  }

  private static void link(Map<Long, Set<Long>> links, long from, long to) {
    links.computeIfAbsent(from, unused -> new TreeSet<>()).add(to);
  }

  /** A subinterface's port; else the interface itself. */
  long parent(long index) {
    return parents.getOrDefault(index, index);
  }

  /** The ports right under an interface or its subinterfaces. */
  Set<Long> members(long index) {
    return members.getOrDefault(index, Set.of());
  }

  /** The interfaces that have a port among their members. */
  Set<Long> owners(long index) {
    return owners.getOrDefault(index, Set.of());
  }

  boolean isLowest(long index) {
    return !below.containsKey(index);
  }

  Set<Long> withLower(long index) {
    return closure(index, below);
  }

  /** Nearest first, from a subinterface's port on. */
  Set<Long> withHigher(long index) {
    return closure(parent(index), owners);
  }

  private static Set<Long> closure(long index, Map<Long, Set<Long>> next) {
    Set<Long> reached = new LinkedHashSet<>(List.of(index));
    for (int depth = 0; depth < MAX_DEPTH; depth++) {
      List.copyOf(reached).forEach(each -> reached.addAll(next.getOrDefault(each, Set.of())));
    }
    return reached;
  }
}
