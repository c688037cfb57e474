package netkrige.collector.discovery;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import netkrige.collector.rates.Port;
import netkrige.collector.snmp.InterfaceStack;
import netkrige.collector.snmp.InterfaceTable;
import netkrige.collector.snmp.PortSpeed;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.Walk;
import org.jspecify.annotations.Nullable;

/** A router's interfaces, with their addresses and how they are stacked into bundles. */
final class Interfaces {
  private static final int BUNDLE_TYPE = 161;

  /** Ethernet, PPP, SONET, gigabit Ethernet, bundles and packet over SONET, in IANA's numbers. */
  private static final Set<Long> CABLE_TYPES = Set.of(6L, 23L, 39L, 117L, 161L, 171L);

  private static final Pattern MANAGEMENT =
      Pattern.compile("(?i)(mgmt|management|fxp|em\\d|me\\d|vme|oob|m-gigabit|meth|bme).*");
  private static final int MAX_STACK_DEPTH = 3;

  private static final Oid IF_TYPE = Oid.of("1.3.6.1.2.1.2.2.1.3");
  private static final Oid IF_SPEED = Oid.of("1.3.6.1.2.1.2.2.1.5");
  private static final Oid IF_OPER_STATUS = Oid.of("1.3.6.1.2.1.2.2.1.8");
  private static final Oid IF_HIGH_SPEED = Oid.of("1.3.6.1.2.1.31.1.1.1.15");
  private static final Oid DOT3AD_AGG_PORT_ATTACHED_AGG_ID =
      Oid.of("1.2.840.10006.300.43.1.2.1.1.13");
  private static final Oid IP_AD_ENT_IF_INDEX = Oid.of("1.3.6.1.2.1.4.20.1.2");
  private static final Oid IP_ADDRESS_IF_INDEX_V4 = Oid.of("1.3.6.1.2.1.4.34.1.3.1.4");
  private static final List<Oid> COLUMNS =
      List.of(
          IF_TYPE,
          IF_SPEED,
          IF_OPER_STATUS,
          IF_HIGH_SPEED,
          InterfaceStack.IF_STACK_STATUS,
          DOT3AD_AGG_PORT_ATTACHED_AGG_ID,
          IP_AD_ENT_IF_INDEX,
          IP_ADDRESS_IF_INDEX_V4);

  private final Map<Long, Port> ports = new LinkedHashMap<>();
  private final Map<Oid, Map<Long, Long>> numbers = new HashMap<>();
  private final Map<Integer, Long> byAddress = new HashMap<>();
  private final Map<Long, Set<Long>> below = new HashMap<>();
  private final Map<Long, Set<Long>> above = new HashMap<>();

  static CompletableFuture<Interfaces> read(Session session) {
    Interfaces read = new Interfaces();
    return InterfaceTable.read(session)
        .thenCompose(
            table -> {
              table.entries().forEach(entry -> read.ports.put(entry.index(), entry.port()));
              return Walk.of(
                  session,
                  COLUMNS,
                  (column, index, value) -> read.take(COLUMNS.get(column), index, value.number()));
            })
        .thenApply(whole -> read);
  }

  private void take(Oid column, long[] index, long value) {
    if (index.length == 4
        && (column.equals(IP_AD_ENT_IF_INDEX) || column.equals(IP_ADDRESS_IF_INDEX_V4))) {
      byAddress.put(OspfReader.address(index, 0), value);
    } else if (index.length == 2 && column.equals(InterfaceStack.IF_STACK_STATUS)) {
      stack(index[0], index[1]);
    } else if (index.length == 1 && column.equals(DOT3AD_AGG_PORT_ATTACHED_AGG_ID)) {
      stack(value, index[0]);
    } else if (index.length == 1) {
      numbers.computeIfAbsent(column, unused -> new HashMap<>()).put(index[0], value);
    }
  }

  private void stack(long higher, long lower) {
    if (higher != lower && ports.containsKey(higher) && ports.containsKey(lower)) {
      below.computeIfAbsent(higher, unused -> new TreeSet<>()).add(lower);
      above.computeIfAbsent(lower, unused -> new TreeSet<>()).add(higher);
    }
  }

  private long number(Oid column, long index) {
    return numbers.getOrDefault(column, Map.of()).getOrDefault(index, 0L);
  }

  /** The interface's series name; null if there is no such index. */
  @Nullable String name(long index) {
    Port port = ports.get(index);
    return port == null ? null : port.name();
  }

  /** The index of the interface with this name, description or alias; 0 if there is none. */
  long find(String text) {
    int position = text.isEmpty() ? -1 : Port.find(List.copyOf(ports.values()), text);
    return position < 0 ? 0 : List.copyOf(ports.keySet()).get(position);
  }

  /** The index of the interface at this router's end of a link; 0 if it is unknown. */
  long at(Area.LinkEnd end) {
    // An ifIndex of 2^24 or more looks like an address.
    long index = byAddress.getOrDefault(end.data(), Integer.toUnsignedLong(end.data()));
    return ports.containsKey(index) ? index : 0;
  }

  /** The interface and all that lie under it: a subinterface's port, a bundle's members. */
  Set<Long> withLower(long index) {
    return closure(index, below);
  }

  private static Set<Long> closure(long index, Map<Long, Set<Long>> next) {
    Set<Long> reached = new LinkedHashSet<>(List.of(index));
    for (int depth = 0; depth < MAX_STACK_DEPTH; depth++) {
      List.copyOf(reached).forEach(each -> reached.addAll(next.getOrDefault(each, Set.of())));
    }
    return reached;
  }

  /** The bundle that a port is a member of, else the port itself. */
  long bundleOf(long index) {
    return closure(index, above).stream()
        .filter(each -> number(IF_TYPE, each) == BUNDLE_TYPE)
        .findFirst()
        .orElse(index);
  }

  /** Its own speed, else that of the ports under it together; 0 if unknown. */
  double speedBps(long index) {
    double own = ownSpeedBps(index);
    return own > 0
        ? own
        : withLower(index).stream()
            .filter(each -> !below.containsKey(each))
            .mapToDouble(this::ownSpeedBps)
            .sum();
  }

  private double ownSpeedBps(long index) {
    return new PortSpeed(number(IF_SPEED, index), number(IF_HIGH_SPEED, index)).bps();
  }

  boolean isManagement(long index) {
    return MANAGEMENT.matcher(Objects.requireNonNullElse(name(index), "")).matches();
  }

  /** The ports and bundles that are up and carry none of the named links: likely edge ports. */
  List<String> others(Collection<String> linkPorts) {
    Set<Long> used = new HashSet<>();
    linkPorts.forEach(port -> used.addAll(withLower(find(port))));
    return ports.keySet().stream()
        .filter(index -> CABLE_TYPES.contains(number(IF_TYPE, index)))
        .filter(index -> number(IF_OPER_STATUS, index) == 1 && !used.contains(index))
        .filter(index -> !isManagement(index) && bundleOf(index) == index)
        .map(index -> Objects.requireNonNull(name(index)))
        .filter(name -> !name.matches(".*\\.\\d+"))
        .filter(name -> linkPorts.stream().noneMatch(link -> link.startsWith(name + ".")))
        .toList();
  }
}
