package netkrige.collector.discovery;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.snmp.InterfaceStack;
import netkrige.collector.snmp.InterfaceTable;
import netkrige.collector.snmp.InterfaceTable.IfEntry;
import netkrige.collector.snmp.PortSpeed;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Session;
import netkrige.config.PortPattern;
import netkrige.config.Prefix;
import org.jspecify.annotations.Nullable;

/** A router's interfaces: what each is, what it counts, and which form bundles. */
final class Interfaces {
  // From IANAifType.
  private static final int SOFTWARE_LOOPBACK = 24;
  private static final int PROP_VIRTUAL = 53;
  private static final int PROP_MULTIPLEXOR = 54;
  private static final int TUNNEL = 131;

  /** Ethernet, PPP, SONET, gigabit Ethernet, bundles and packet over SONET. */
  private static final Set<Long> CABLE_TYPES = Set.of(6L, 23L, 39L, 117L, 161L, 171L);

  private static final Pattern MANAGEMENT =
      Pattern.compile("(?i)(mgmt|management|fxp|em\\d|me\\d|vme|oob|m-gigabit|meth|bme).*");
  private static final Pattern LOOPBACK = Pattern.compile("(?i)lo(opback)? ?[\\d.]*");
  private static final Pattern VLAN = Pattern.compile("(?i).*vlan.*");
  private static final Pattern BUNDLE =
      Pattern.compile("(?i).*(trk|trunk|agg|bundle|bond|team|channel|lag).*");
  private static final int MAX_UNNAMED_MEMBERS = 8;

  private static final Oid IF_TYPE = Oid.of("1.3.6.1.2.1.2.2.1.3");
  private static final Oid IF_SPEED = Oid.of("1.3.6.1.2.1.2.2.1.5");
  private static final Oid IF_PHYS_ADDRESS = Oid.of("1.3.6.1.2.1.2.2.1.6");
  private static final Oid IF_OPER_STATUS = Oid.of("1.3.6.1.2.1.2.2.1.8");
  private static final Oid IF_IN_OCTETS = Oid.of("1.3.6.1.2.1.2.2.1.10");
  private static final Oid IF_OUT_OCTETS = Oid.of("1.3.6.1.2.1.2.2.1.16");
  private static final Oid IF_HC_IN_OCTETS = Oid.of("1.3.6.1.2.1.31.1.1.1.6");
  private static final Oid IF_HC_OUT_OCTETS = Oid.of("1.3.6.1.2.1.31.1.1.1.10");
  private static final Oid IF_HIGH_SPEED = Oid.of("1.3.6.1.2.1.31.1.1.1.15");
  private static final Oid DOT3AD_AGG_PORT_ATTACHED_AGG_ID =
      Oid.of("1.2.840.10006.300.43.1.2.1.1.13");

  private final Map<Long, IfEntry> entries = new LinkedHashMap<>();
  private final Map<Long, Port> ports = new LinkedHashMap<>();
  private final MibCells cells;
  private final OwnAddresses addresses;
  private final Layers layers;
  private final Set<Long> aggregators = new HashSet<>();
  private final Map<Long, Boolean> bundles = new HashMap<>();
  private final Map<String, Long> byMac = new HashMap<>();
  private final Set<Long> linked = new HashSet<>();
  private final Set<Long> underIgp = new HashSet<>();
  private final Set<Long> multipoint = new HashSet<>();
  private final boolean hasCounted;

  static CompletableFuture<Interfaces> read(Session session) {
    CompletableFuture<InterfaceTable> table = InterfaceTable.read(session);
    CompletableFuture<MibCells> cells =
        table.thenCompose(
            done ->
                MibCells.read(
                    session,
                    IF_TYPE,
                    IF_SPEED,
                    IF_PHYS_ADDRESS,
                    IF_OPER_STATUS,
                    IF_IN_OCTETS,
                    IF_OUT_OCTETS,
                    IF_HC_IN_OCTETS,
                    IF_HC_OUT_OCTETS,
                    IF_HIGH_SPEED,
                    InterfaceStack.IF_STACK_STATUS,
                    DOT3AD_AGG_PORT_ATTACHED_AGG_ID));
    return cells
        .thenCompose(done -> OwnAddresses.read(session))
        .thenApply(addresses -> new Interfaces(table.join(), cells.join(), addresses));
  }

  private Interfaces(InterfaceTable table, MibCells cells, OwnAddresses addresses) {
    this.cells = cells;
    this.addresses = addresses;
    for (IfEntry entry : table.entries()) {
      entries.put(entry.index(), entry);
      ports.put(entry.index(), entry.port());
      byMac.merge(cells.get(IF_PHYS_ADDRESS, entry.index()).hex(), entry.index(), (a, b) -> 0L);
    }
    byMac.keySet().removeIf(mac -> mac.matches("0*"));
    layers = new Layers(ports);
    cells.column(InterfaceStack.IF_STACK_STATUS).keySet().stream()
        .filter(index -> index.size() == 2)
        .forEach(index -> layers.stack(index.get(0), index.get(1)));
    for (long index : ports.keySet()) {
      long aggregator = number(DOT3AD_AGG_PORT_ATTACHED_AGG_ID, index);
      if (aggregator != index && ports.containsKey(aggregator)) {
        layers.stack(aggregator, index);
        aggregators.add(layers.parent(aggregator));
      }
    }
    hasCounted = ports.keySet().stream().anyMatch(index -> countsIn(index) || countsOut(index));
  }

  private long number(Oid column, long index) {
    return cells.get(column, index).number();
  }

  /** The interface's series name; null if there is no such index. */
  @Nullable String name(long index) {
    Port port = ports.get(index);
    return port == null ? null : port.name();
  }

  private boolean isNamed(long index, Pattern pattern) {
    return pattern.matcher(Objects.requireNonNullElse(name(index), "")).matches();
  }

  /** The index of the interface with this name, description or alias; 0 if there is none. */
  long find(String text) {
    int position = text.isEmpty() ? -1 : Port.find(List.copyOf(ports.values()), text);
    return position < 0 ? 0 : List.copyOf(ports.keySet()).get(position);
  }

  /** The index of the one interface with this MAC address, in hex; else 0. */
  long withMac(String hex) {
    return byMac.getOrDefault(hex, 0L);
  }

  Set<String> macs() {
    return byMac.keySet();
  }

  OwnAddresses addresses() {
    return addresses;
  }

  /** The index of the interface at this router's end of a link; 0 if it is unknown. */
  long at(@Nullable String address, long ifIndex) {
    int bits = address == null ? 0 : Prefix.address(address).ipv4Bits();
    // In OSPF, an ifIndex of 2^24 or more looks like an address.
    return Stream.of(addresses.ifIndex(bits), ifIndex, Integer.toUnsignedLong(bits))
        .filter(index -> index != 0 && ports.containsKey(index))
        .findFirst()
        .orElse(0L);
  }

  /** The indexes of the interfaces that a name or a pattern of the config stands for. */
  Stream<Long> matching(PortPattern pattern) {
    return Port.matching(List.copyOf(ports.values()), pattern)
        .mapToObj(List.copyOf(ports.keySet())::get);
  }

  /** The interface and all that lie under it: a subinterface's port, a bundle's members. */
  Set<Long> withLower(long index) {
    return layers.withLower(index);
  }

  /** A subinterface's port; else the interface itself. */
  long portOf(long index) {
    return layers.parent(index);
  }

  /** The ports in a bundle or a VLAN, as far as the router shows them. */
  Set<Long> members(long index) {
    return layers.members(portOf(index));
  }

  /** Whether it is a VLAN, or a subinterface other than the unit 0 that Junos gives each port. */
  boolean isTagged(long index) {
    return isVlan(portOf(index))
        || (portOf(index) != index && !String.valueOf(name(index)).endsWith(".0"));
  }

  /** The bundle that a port or subinterface belongs to, else the interface itself. */
  long bundleOf(long index) {
    return layers.withHigher(index).stream().filter(this::isBundle).findFirst().orElse(index);
  }

  boolean isBundle(long index) {
    return bundles.computeIfAbsent(index, this::looksLikeBundle);
  }

  private boolean looksLikeBundle(long index) {
    IfEntry entry = entries.get(index);
    if (entry == null || layers.parent(index) != index) {
      return false;
    }
    Set<Long> members = layers.members(index);
    long type = number(IF_TYPE, index);
    if (entry.isBundle() || aggregators.contains(index)) {
      return true;
    }
    if (members.isEmpty() || isVlan(index)) {
      return false;
    }
    if (type == PROP_MULTIPLEXOR || isNamed(index, BUNDLE)) {
      return true;
    }
    // A VLAN with a name of its own has this type too, but shares its ports or has no speed.
    double fastestBps = members.stream().mapToDouble(this::ownSpeedBps).max().orElse(0);
    boolean isFew = members.size() > 1 && members.size() <= MAX_UNNAMED_MEMBERS;
    return type == PROP_VIRTUAL
        && members.stream().allMatch(member -> layers.owners(member).size() == 1)
        && (isFew
            ? ownSpeedBps(index) >= Math.max(1, fastestBps)
            : ownSpeedBps(index) > fastestBps);
  }

  boolean isVlan(long index) {
    IfEntry entry = entries.get(index);
    return entry != null && (entry.isSwitched() || isNamed(index, VLAN));
  }

  private boolean isLoopback(long index) {
    return number(IF_TYPE, index) == SOFTWARE_LOOPBACK || isNamed(index, LOOPBACK);
  }

  /** Whether it is there, and of a kind that a cable can be plugged into. */
  boolean canHaveCable(long index) {
    long type = number(IF_TYPE, layers.parent(index));
    return ports.containsKey(index)
        && !isLoopback(index)
        && !isVlan(layers.parent(index))
        && type != TUNNEL
        && (type != PROP_VIRTUAL || isBundle(layers.parent(index)));
  }

  private boolean countsIn(long index) {
    return number(IF_IN_OCTETS, index) != 0 || number(IF_HC_IN_OCTETS, index) != 0;
  }

  private boolean countsOut(long index) {
    return number(IF_OUT_OCTETS, index) != 0 || number(IF_HC_OUT_OCTETS, index) != 0;
  }

  /**
   * Why an interface that has a neighbour does not measure the link to it, as in "it is a
   * loopback"; null if it does.
   */
  @Nullable String whyUnmeasured(long index) {
    if (isLoopback(index)) {
      return "it is a loopback";
    }
    if (multipoint.contains(index)) {
      return "it is a multipoint %s, which counts several links together"
          .formatted(isTunnel(index) ? "tunnel" : isBundle(index) ? "bundle" : "interface");
    }
    if (Stream.of(IF_IN_OCTETS, IF_OUT_OCTETS, IF_HC_IN_OCTETS, IF_HC_OUT_OCTETS)
        .noneMatch(column -> cells.column(column).containsKey(List.of(index)))) {
      return "it has no octet counters";
    }
    // Talking to the neighbour takes octets in both directions.
    if (isVlan(index) && !(countsIn(index) && countsOut(index))) {
      return "it is a VLAN interface that counts nothing"
          + (countsIn(index) || countsOut(index) ? " in one direction" : "");
    }
    return hasCounted && !countsIn(index) && !countsOut(index)
        ? "it counts nothing although it has a neighbour"
        : null;
  }

  /** Notes that an interface leads to another router, so that it is no edge port. */
  void markLinked(long index) {
    linked.add(index);
  }

  /** The same for one that has a neighbour in OSPF or IS-IS. */
  void markIgpNeighbour(long index) {
    markLinked(index);
    underIgp.addAll(index == 0 ? Set.of() : withLower(index));
  }

  /** Whether the interface, or one on top of it, has a neighbour in OSPF or IS-IS. */
  boolean hasIgpNeighbour(long index) {
    return underIgp.contains(index);
  }

  /** Notes that an interface leads to several routers, and not over a LAN. */
  void markMultipoint(long index) {
    multipoint.add(index);
  }

  boolean isMultipoint(long index) {
    return multipoint.contains(index);
  }

  boolean isTunnel(long index) {
    return number(IF_TYPE, index) == TUNNEL;
  }

  /** Its own speed, else that of the ports under it together; 0 if unknown. */
  double speedBps(long index) {
    double own = ownSpeedBps(index);
    return own > 0
        ? own
        : withLower(index).stream().filter(layers::isLowest).mapToDouble(this::ownSpeedBps).sum();
  }

  private double ownSpeedBps(long index) {
    return new PortSpeed(number(IF_SPEED, index), number(IF_HIGH_SPEED, index)).bps();
  }

  boolean isManagement(long index) {
    return isNamed(index, MANAGEMENT);
  }

  /** The ports and bundles that are up and lead to no other router: likely edge ports. */
  List<String> others(Collection<String> linkPorts) {
    Set<Long> used = new HashSet<>();
    Stream.concat(linkPorts.stream().map(this::find), linked.stream())
        .forEach(index -> used.addAll(withLower(bundleOf(index))));
    return ports.keySet().stream()
        .filter(index -> CABLE_TYPES.contains(number(IF_TYPE, index)) || isBundle(index))
        .filter(index -> number(IF_OPER_STATUS, index) == 1 && !used.contains(index))
        .filter(index -> !isManagement(index) && canHaveCable(index) && bundleOf(index) == index)
        .map(index -> Objects.requireNonNull(name(index)))
        .filter(name -> !name.matches(".*\\.\\d+"))
        .filter(name -> linkPorts.stream().noneMatch(link -> link.startsWith(name + ".")))
        .toList();
  }
}
