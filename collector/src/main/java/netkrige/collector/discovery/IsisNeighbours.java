package netkrige.collector.discovery;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.discovery.Adjacencies.IgpPeer;
import netkrige.collector.discovery.Adjacencies.IgpPort;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Session;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/** Reads a router's adjacencies from ISIS-MIB (RFC 4444). */
final class IsisNeighbours {
  private static final Oid ISIS_ROUTER_HOST_NAME = Oid.of("1.3.6.1.2.1.138.1.1.6.1.3");
  private static final Oid ISIS_ROUTER_ID = Oid.of("1.3.6.1.2.1.138.1.1.6.1.4");
  private static final Oid ISIS_SYS_LEVEL_STATE = Oid.of("1.3.6.1.2.1.138.1.2.1.1.4");
  private static final Oid ISIS_SYS_LEVEL_METRIC_STYLE = Oid.of("1.3.6.1.2.1.138.1.2.1.1.7");
  private static final Oid ISIS_CIRC_IF_INDEX = Oid.of("1.3.6.1.2.1.138.1.3.2.1.2");
  private static final Oid ISIS_CIRC_TYPE = Oid.of("1.3.6.1.2.1.138.1.3.2.1.5");
  private static final Oid ISIS_CIRC_LEVEL_METRIC = Oid.of("1.3.6.1.2.1.138.1.4.1.1.2");
  private static final Oid ISIS_CIRC_LEVEL_WIDE_METRIC = Oid.of("1.3.6.1.2.1.138.1.4.1.1.3");
  private static final Oid ISIS_CIRC_LEVEL_DES_IS = Oid.of("1.3.6.1.2.1.138.1.4.1.1.7");
  private static final Oid ISIS_IS_ADJ_STATE = Oid.of("1.3.6.1.2.1.138.1.6.1.1.2");
  private static final Oid ISIS_IS_ADJ_NEIGH_SYS_TYPE = Oid.of("1.3.6.1.2.1.138.1.6.1.1.5");
  private static final Oid ISIS_IS_ADJ_NEIGH_SYS_ID = Oid.of("1.3.6.1.2.1.138.1.6.1.1.6");
  private static final Oid ISIS_IS_ADJ_USAGE = Oid.of("1.3.6.1.2.1.138.1.6.1.1.8");
  private static final Oid ISIS_IS_ADJ_IP_ADDR_ADDRESS = Oid.of("1.3.6.1.2.1.138.1.6.3.1.3");

  private static final int UP = 3;
  private static final int POINT_TO_POINT = 2;
  private static final int NARROW = 1;
  private static final int OVERLOADED = 4;
  private static final int BOTH_LEVELS = 3;

  private final MibCells cells;
  private final Interfaces interfaces;
  private final Map<String, List<Long>> routerRows = new HashMap<>();
  private final Map<List<Long>, Integer> farAddresses = new HashMap<>();

  /** Without a system ID there are none, but interfaces with neighbours are still marked. */
  static CompletableFuture<List<Announcement>> read(
      Session session, @Nullable String systemId, Interfaces interfaces) {
    return MibCells.read(
            session,
            ISIS_ROUTER_HOST_NAME,
            ISIS_ROUTER_ID,
            ISIS_SYS_LEVEL_STATE,
            ISIS_SYS_LEVEL_METRIC_STYLE,
            ISIS_CIRC_IF_INDEX,
            ISIS_CIRC_TYPE,
            ISIS_CIRC_LEVEL_METRIC,
            ISIS_CIRC_LEVEL_WIDE_METRIC,
            ISIS_CIRC_LEVEL_DES_IS,
            ISIS_IS_ADJ_STATE,
            ISIS_IS_ADJ_NEIGH_SYS_TYPE,
            ISIS_IS_ADJ_NEIGH_SYS_ID,
            ISIS_IS_ADJ_USAGE,
            ISIS_IS_ADJ_IP_ADDR_ADDRESS)
        .thenApply(
            cells ->
                new IsisNeighbours(cells, interfaces)
                    .announcements(systemId == null ? "" : systemId))
        .thenApply(found -> systemId == null ? List.of() : found);
  }

  private IsisNeighbours(MibCells cells, Interfaces interfaces) {
    this.cells = cells;
    this.interfaces = interfaces;
    // A system ID and a level. Some agents put the ID's length first.
    for (List<Long> index : cells.column(ISIS_ROUTER_HOST_NAME).keySet()) {
      if (index.size() >= 7) {
        String hex =
            index.subList(index.size() - 7, index.size() - 1).stream()
                .map("%02x"::formatted)
                .collect(Collectors.joining());
        String id = systemId(hex);
        if (id != null && !cells.get(ISIS_ROUTER_HOST_NAME, index).text().isEmpty()) {
          routerRows.putIfAbsent(id, index);
        }
      }
    }
    cells
        .column(ISIS_IS_ADJ_IP_ADDR_ADDRESS)
        .forEach(
            (index, cell) -> {
              if (index.size() == 3 && cell.address() != 0) {
                farAddresses.putIfAbsent(index.subList(0, 2), cell.address());
              }
            });
  }

  /** As in 0000.0000.0001; null unless the hex digits are those of one. */
  static @Nullable String systemId(String hex) {
    return hex.length() == 12 && !hex.matches("0*") ? hex.replaceAll("(.{4})(?=.)", "$1.") : null;
  }

  private List<Announcement> announcements(String ownId) {
    Adjacencies adjacencies = new Adjacencies(origin(ownId), identity(ownId, 0), interfaces);
    for (List<Long> index : cells.column(ISIS_IS_ADJ_STATE).keySet()) {
      String id = systemId(cells.get(ISIS_IS_ADJ_NEIGH_SYS_ID, index).hex());
      if (index.size() == 2 && id != null && cells.get(ISIS_IS_ADJ_STATE, index).number() == UP) {
        int address = farAddresses.getOrDefault(index, 0);
        for (long level : levels(index)) {
          IgpPort port = port(index.get(0), level, address, ownId);
          int onLink = port.address() == 0 ? 0 : address;
          adjacencies.add(port, new IgpPeer(origin(id), identity(id, address), onLink));
        }
      }
    }
    return adjacencies.announcements(
        area -> cells.get(ISIS_SYS_LEVEL_STATE, area.isInLevel1() ? 1 : 2).number() == OVERLOADED);
  }

  /** FRR gives no usage on a LAN. There it is what both the neighbour and the circuit run. */
  private List<Long> levels(List<Long> adjacency) {
    long usage = cells.get(ISIS_IS_ADJ_USAGE, adjacency).number();
    long told = usage > 0 ? usage : cells.get(ISIS_IS_ADJ_NEIGH_SYS_TYPE, adjacency).number();
    if (told == 1 || told == 2) {
      return List.of(told);
    }
    List<Long> run =
        Stream.of(1L, 2L)
            .filter(
                level ->
                    usage == BOTH_LEVELS
                        || Stream.of(ISIS_CIRC_LEVEL_METRIC, ISIS_CIRC_LEVEL_WIDE_METRIC)
                            .map(cells::column)
                            .anyMatch(rows -> rows.containsKey(List.of(adjacency.get(0), level))))
            .toList();
    return run.isEmpty() ? List.of(2L) : run;
  }

  private IgpPort port(long circuit, long level, int farAddress, String ownId) {
    List<Long> row = List.of(circuit, level);
    OwnAddresses addresses = interfaces.addresses();
    long told = cells.get(ISIS_CIRC_IF_INDEX, circuit).number();
    long ifIndex =
        interfaces.name(told) == null ? addresses.ifIndex(addresses.facing(farAddress)) : told;
    int address = ifIndex == 0 ? 0 : addresses.of(ifIndex);
    // With wide metrics, the narrow column may hold only their last bits.
    long style = cells.get(ISIS_SYS_LEVEL_METRIC_STYLE, level).number();
    long wide = cells.get(ISIS_CIRC_LEVEL_WIDE_METRIC, row).number();
    boolean isNarrow = style == NARROW || (style == 0 && wide == 0);
    long metric = isNarrow ? cells.get(ISIS_CIRC_LEVEL_METRIC, row).number() : wide;
    boolean isLan = cells.get(ISIS_CIRC_TYPE, circuit).number() != POINT_TO_POINT;
    String designated = cells.get(ISIS_CIRC_LEVEL_DES_IS, row).hex();
    String router = designated.length() == 14 ? systemId(designated.substring(0, 12)) : null;
    String unnamed = address == 0 ? ownId + "." + circuit : addresses.lanId(address);
    String lan = router == null ? unnamed : router + "." + designated.substring(12);
    return new IgpPort(
        level == 1 ? RoutingArea.LEVEL_1 : RoutingArea.BACKBONE,
        ifIndex,
        address,
        metric,
        isLan ? lan : null);
  }

  private static Origin origin(String systemId) {
    return new Origin(Igp.ISIS, systemId, false);
  }

  private Identity identity(String systemId, int address) {
    List<Long> row = routerRows.get(systemId);
    return new Identity(
        row == null ? null : cells.get(ISIS_ROUTER_HOST_NAME, row).text(),
        row == null ? null : Adjacencies.dotted((int) cells.get(ISIS_ROUTER_ID, row).number()),
        systemId,
        Stream.ofNullable(Adjacencies.dotted(address)).toList());
  }
}
