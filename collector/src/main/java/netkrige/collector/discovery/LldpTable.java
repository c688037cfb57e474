package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.discovery.MibCells.MibCell;
import netkrige.collector.discovery.Neighbour.LocalPort;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Session;

/** Reads a router's neighbours from LLDP-MIB, and finds the interface that each is on. */
final class LldpTable {
  private static final Oid LLDP_LOC_CHASSIS_ID = Oid.of("1.0.8802.1.1.2.1.3.2");
  private static final Oid LLDP_LOC_PORT_ID = Oid.of("1.0.8802.1.1.2.1.3.7.1.3");
  private static final Oid LLDP_LOC_PORT_DESC = Oid.of("1.0.8802.1.1.2.1.3.7.1.4");
  private static final Oid LLDP_REM_CHASSIS_ID = Oid.of("1.0.8802.1.1.2.1.4.1.1.5");
  private static final Oid LLDP_REM_PORT_ID_SUBTYPE = Oid.of("1.0.8802.1.1.2.1.4.1.1.6");
  private static final Oid LLDP_REM_PORT_ID = Oid.of("1.0.8802.1.1.2.1.4.1.1.7");
  private static final Oid LLDP_REM_SYS_NAME = Oid.of("1.0.8802.1.1.2.1.4.1.1.9");
  private static final Oid LLDP_REM_SYS_DESC = Oid.of("1.0.8802.1.1.2.1.4.1.1.10");
  private static final Oid LLDP_REM_SYS_CAP_ENABLED = Oid.of("1.0.8802.1.1.2.1.4.1.1.12");
  private static final Oid LLDP_REM_MAN_ADDR_IF_SUBTYPE = Oid.of("1.0.8802.1.1.2.1.4.2.1.3");
  private static final Oid DOT1D_BASE_PORT_IF_INDEX = Oid.of("1.3.6.1.2.1.17.1.4.1.2");
  private static final Oid MTXR_NEIGHBOR_IP_ADDRESS = Oid.of("1.3.6.1.4.1.14988.1.1.11.1.1.2");
  private static final Oid MTXR_NEIGHBOR_INTERFACE_ID = Oid.of("1.3.6.1.4.1.14988.1.1.11.1.1.8");

  // The first capability is the top bit.
  private static final int BRIDGE = 0x20;
  private static final int ROUTER = 0x08;
  private static final int PHONE = 0x04;

  /** The kinds of port ID that are text: alias, name, and locally assigned. */
  private static final Set<Long> TEXT_PORT_IDS = Set.of(1L, 5L, 7L);

  private static final int MAX_ADDRESSES = 8;
  private static final int MAX_CHASSIS_DIGITS = 64;

  private final MibCells cells;
  private final Interfaces interfaces;

  /** The latest index of each row, by its local port's number and its own. */
  private final Map<List<Long>, List<Long>> rows = new LinkedHashMap<>();

  private final Map<List<Long>, List<Integer>> addresses = new HashMap<>();
  private final boolean isNumberedByIfIndex;
  private final boolean isIdAnIfIndex;

  static CompletableFuture<LldpTable> read(Session session, Interfaces interfaces) {
    return MibCells.read(
            session,
            LLDP_LOC_CHASSIS_ID,
            LLDP_LOC_PORT_ID,
            LLDP_LOC_PORT_DESC,
            LLDP_REM_CHASSIS_ID,
            LLDP_REM_PORT_ID_SUBTYPE,
            LLDP_REM_PORT_ID,
            LLDP_REM_SYS_NAME,
            LLDP_REM_SYS_DESC,
            LLDP_REM_SYS_CAP_ENABLED,
            LLDP_REM_MAN_ADDR_IF_SUBTYPE,
            DOT1D_BASE_PORT_IF_INDEX,
            MTXR_NEIGHBOR_IP_ADDRESS,
            MTXR_NEIGHBOR_INTERFACE_ID)
        .thenApply(cells -> new LldpTable(cells, interfaces));
  }

  private LldpTable(MibCells cells, Interfaces interfaces) {
    this.cells = cells;
    this.interfaces = interfaces;
    Stream.of(LLDP_REM_CHASSIS_ID, LLDP_REM_SYS_NAME)
        .flatMap(column -> cells.column(column).keySet().stream())
        .filter(index -> !index.isEmpty())
        .forEach(index -> rows.put(key(index), index));
    for (List<Long> index : cells.column(LLDP_REM_MAN_ADDR_IF_SUBTYPE).keySet()) {
      // The family, then the address, which some agents give without its length.
      if ((index.size() == 8 || index.size() == 9) && index.get(3) == 1) {
        addresses
            .computeIfAbsent(key(index), unused -> new ArrayList<>())
            .add(MibCells.address(index, index.size() - 4));
      }
    }
    isNumberedByIfIndex =
        fitting(number -> number) > fitting(this::ofBridgePort) && fitsAll(number -> number);
    isIdAnIfIndex = fitsAll(this::numericId);
  }

  /** An index is a time, a port and a number. RouterOS gives only the number, or the port 0. */
  private static List<Long> key(List<Long> index) {
    return switch (index.size()) {
      case 1 -> List.of(0L, index.get(0));
      case 2 -> index;
      default -> index.subList(1, 3);
    };
  }

  /** How many of LLDP's ports a numbering turns into interfaces that can have a cable. */
  private long fitting(LongUnaryOperator numbering) {
    return portNumbers().map(numbering).filter(interfaces::canHaveCable).count();
  }

  /** One port that a numbering gets wrong shows that it is right for the others only by chance. */
  private boolean fitsAll(LongUnaryOperator numbering) {
    return portNumbers()
        .allMatch(
            number -> {
              long index = numbering.applyAsLong(number);
              long named = byName(number);
              return index == 0
                  || (named == 0
                      ? interfaces.canHaveCable(index)
                      : interfaces.portOf(named) == interfaces.portOf(index));
            });
  }

  private LongStream portNumbers() {
    return Stream.concat(cells.column(LLDP_LOC_PORT_ID).keySet().stream(), rows.keySet().stream())
        .filter(index -> !index.isEmpty())
        .mapToLong(index -> index.get(0))
        .distinct();
  }

  /** The interface that a port's ID or description names; else 0. */
  private long byName(long number) {
    long byId = interfaces.find(cells.get(LLDP_LOC_PORT_ID, number).text());
    if (byId != 0) {
      return byId;
    }
    String description = cells.get(LLDP_LOC_PORT_DESC, number).text();
    long index = interfaces.find(description);
    return description.equals(interfaces.name(index)) ? index : 0;
  }

  private long numericId(long number) {
    String id = cells.get(LLDP_LOC_PORT_ID, number).text();
    return id.matches("\\d{1,10}") ? Long.parseLong(id) : 0;
  }

  private long ofBridgePort(long number) {
    return cells.get(DOT1D_BASE_PORT_IF_INDEX, number).number();
  }

  /** Whether the agent shows any of LLDP-MIB, with or without neighbours. */
  boolean isShown() {
    return !rows.isEmpty()
        || Stream.of(LLDP_LOC_CHASSIS_ID, LLDP_LOC_PORT_ID)
            .anyMatch(column -> !cells.column(column).isEmpty());
  }

  /** The router's own chassis ID, in hex; empty if it gives none. */
  String chassis() {
    return chassis(cells.get(LLDP_LOC_CHASSIS_ID, 0));
  }

  /** Some agents write a MAC address out as text. */
  private static String chassis(MibCell id) {
    return id.text().matches("\\p{XDigit}{2}([:. -]?\\p{XDigit}{2}){5}")
        ? id.text().replaceAll("[:. -]", "").toLowerCase(Locale.ROOT)
        : id.hex().substring(0, Math.min(MAX_CHASSIS_DIGITS, id.hex().length()));
  }

  List<Neighbour> neighbours() {
    List<Neighbour> all =
        rows.values().stream().limit(Neighbour.MAX_PER_PROTOCOL).map(this::neighbour).toList();
    // Some switches list what CDP heard as well, as a second, nameless neighbour.
    Set<LocalPort> portsWithName =
        all.stream()
            .filter(each -> !each.name().isEmpty())
            .map(Neighbour::local)
            .collect(Collectors.toSet());
    return all.stream()
        .filter(
            each ->
                !each.name().isEmpty()
                    || !(each.chassis().isEmpty() || portsWithName.contains(each.local())))
        .map(each -> each.name().isEmpty() ? each.named(each.chassis()) : each)
        .toList();
  }

  private Neighbour neighbour(List<Long> index) {
    List<Long> key = key(index);
    MibCell port = cells.get(LLDP_REM_PORT_ID, index);
    boolean isPortNamed =
        TEXT_PORT_IDS.contains(cells.get(LLDP_REM_PORT_ID_SUBTYPE, index).number())
            && !port.text().matches("\\d*");
    String name = cells.get(LLDP_REM_SYS_NAME, index).text();
    // NX-OS gives each port's MAC address as its chassis ID, so there only the name tells.
    boolean isChassisByPort =
        cells.get(LLDP_REM_SYS_DESC, index).text().contains("NX-OS")
            && !Set.of("", "switch").contains(Neighbour.host(name));
    int capabilities = cells.get(LLDP_REM_SYS_CAP_ENABLED, index).octet(0);
    int ofRouterOs =
        key.get(0) == 0 ? cells.get(MTXR_NEIGHBOR_IP_ADDRESS, key.get(1)).address() : 0;
    return new Neighbour(
        localPort(key),
        name,
        isChassisByPort ? "" : chassis(cells.get(LLDP_REM_CHASSIS_ID, index)),
        isPortNamed ? port.text() : "",
        port.hex(),
        (capabilities & ROUTER) != 0,
        (capabilities & BRIDGE) != 0,
        capabilities == 0
            || ((capabilities & (ROUTER | BRIDGE)) != 0 && (capabilities & PHONE) == 0),
        Stream.concat(addresses.getOrDefault(key, List.of()).stream(), Stream.of(ofRouterOs))
            .filter(address -> address != 0)
            .distinct()
            .limit(MAX_ADDRESSES)
            .toList());
  }

  /**
   * LLDP's port number is a bridge port's by the standard, the ifIndex on many routers, and neither
   * on some. So names come first, and no number leads to an interface that cannot have a cable.
   */
  private LocalPort localPort(List<Long> key) {
    long number = key.get(0);
    long ofRouterOs = cells.get(MTXR_NEIGHBOR_INTERFACE_ID, key.get(1)).number();
    if (number == 0 && interfaces.name(ofRouterOs) != null) {
      return new LocalPort(ofRouterOs, 0, "");
    }
    MibCell id = cells.get(LLDP_LOC_PORT_ID, number);
    long named = byName(number);
    LongStream inferred =
        LongStream.of(
                interfaces.withMac(id.hex()),
                isNumberedByIfIndex ? 0 : ofBridgePort(number),
                isIdAnIfIndex ? numericId(number) : 0,
                isNumberedByIfIndex ? number : 0,
                interfaces.find(cells.get(LLDP_LOC_PORT_DESC, number).text()),
                ofBridgePort(number))
            .filter(interfaces::canHaveCable);
    return new LocalPort(named != 0 ? named : inferred.findFirst().orElse(0), number, id.hex());
  }
}
