package netkrige.collector.snmp;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import netkrige.collector.rates.Port;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.Walk;

/** Which ports run on top of which, as a bundle does on its members. Ports are table positions. */
public final class InterfaceStack {
  public static final Oid IF_STACK_STATUS = Oid.of("1.3.6.1.2.1.31.1.2.1.3");

  private final Map<Integer, Set<Integer>> lowers = new HashMap<>();
  private final Map<Long, Integer> byIndex = new HashMap<>();
  private final Map<Integer, Integer> parents = new HashMap<>();
  private final BitSet switched = new BitSet();
  private boolean hasLayers;
  private boolean isWhole = true;

  /** With only what the names say: that xe-0/1/0.100 runs on xe-0/1/0. */
  InterfaceStack(InterfaceTable table) {
    List<Port> ports = table.ports();
    Map<String, Integer> byName = new HashMap<>();
    for (int i = 0; i < ports.size(); i++) {
      byIndex.put(table.entries().get(i).index(), i);
      byName.put(ports.get(i).name(), i);
      switched.set(i, table.entries().get(i).isSwitched());
    }
    for (int i = 0; i < ports.size(); i++) {
      int parent = byName.getOrDefault(ports.get(i).parentName(), i);
      if (parent != i) {
        parents.put(i, parent);
        lowers.put(i, Set.of(parent));
      }
    }
  }

  /** Adds what ifStackTable says. Never fails. */
  CompletableFuture<InterfaceStack> read(Session session) {
    return Walk.of(
            session,
            List.of(IF_STACK_STATUS),
            (column, index, value) -> {
              if (index.length == 2) {
                add(index[0], index[1]);
              }
            })
        .handle(
            (whole, failure) -> {
              isWhole = whole != null && whole.get(0);
              return this;
            });
  }

  /** Junos puts the members under a bundle's units, and not under the bundle. */
  private void add(long higherIndex, long lowerIndex) {
    Integer higher = byIndex.get(higherIndex);
    Integer lower = byIndex.get(lowerIndex);
    if (higher != null && lower != null) {
      hasLayers = true;
      int owner = parents.getOrDefault(higher, higher);
      if (owner != lower && !parents.containsKey(owner)) {
        lowers.computeIfAbsent(owner, key -> new HashSet<>()).add(lower);
      }
    }
  }

  boolean isWhole() {
    return isWhole;
  }

  /** Whether the table has any port on top of another. */
  boolean hasLayers() {
    return hasLayers;
  }

  /**
   * The ports to leave out of a total, so that no traffic counts twice. A port is left out if the
   * total has all that it runs on. Otherwise it stays, and those below it are left out. But a
   * VLAN's interface or a bridge counts only some of their traffic, and gives way to any of them.
   */
  BitSet countedByOthers(BitSet total) {
    BitSet leftOut = new BitSet();
    for (int port : total.stream().filter(lowers::containsKey).toArray()) {
      BitSet nearest = below(port, lower -> !total.get(lower));
      boolean isCovered =
          switched.get(port)
              ? nearest.intersects(total)
              : nearest.stream().allMatch(lower -> total.get(lower) || lowers.containsKey(lower));
      if (isCovered && !below(port, lower -> true).get(port)) {
        leftOut.set(port);
      }
    }
    for (int port : total.stream().toArray()) {
      if (!leftOut.get(port) && lowers.containsKey(port)) {
        BitSet covered = below(port, lower -> true);
        covered.clear(port);
        leftOut.or(covered);
      }
    }
    leftOut.and(total);
    return leftOut;
  }

  /** All that can be reached downwards, going on only through some ports. A loop does no harm. */
  private BitSet below(int top, IntPredicate goesOn) {
    BitSet reached = new BitSet();
    Deque<Integer> open = new ArrayDeque<>(List.of(top));
    while (!open.isEmpty()) {
      for (int lower : lowers.getOrDefault(open.pop(), Set.of())) {
        if (!reached.get(lower) && goesOn.test(lower)) {
          open.push(lower);
        }
        reached.set(lower);
      }
    }
    return reached;
  }
}
