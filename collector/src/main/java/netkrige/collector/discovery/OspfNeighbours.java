package netkrige.collector.discovery;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import netkrige.collector.discovery.Adjacencies.IgpPeer;
import netkrige.collector.discovery.Adjacencies.IgpPort;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Session;
import netkrige.config.Prefix;
import netkrige.network.RoutingArea;

/** Reads a router's adjacencies from the neighbour and interface tables of OSPF-MIB (RFC 4750). */
final class OspfNeighbours {
  private static final Oid OSPF_IF_AREA_ID = Oid.of("1.3.6.1.2.1.14.7.1.3");
  private static final Oid OSPF_IF_TYPE = Oid.of("1.3.6.1.2.1.14.7.1.4");
  private static final Oid OSPF_IF_STATE = Oid.of("1.3.6.1.2.1.14.7.1.12");
  private static final Oid OSPF_IF_DESIGNATED_ROUTER = Oid.of("1.3.6.1.2.1.14.7.1.13");
  private static final Oid OSPF_IF_METRIC_VALUE = Oid.of("1.3.6.1.2.1.14.8.1.4");
  private static final Oid OSPF_NBR_RTR_ID = Oid.of("1.3.6.1.2.1.14.10.1.3");
  private static final Oid OSPF_NBR_STATE = Oid.of("1.3.6.1.2.1.14.10.1.6");

  private static final int TYPE_POINT_TO_POINT = 3;
  private static final int STATE_POINT_TO_POINT = 4;
  private static final int TWO_WAY = 4;
  private static final int FULL = 8;

  private final MibCells cells;
  private final Interfaces interfaces;

  private OspfNeighbours(MibCells cells, Interfaces interfaces) {
    this.cells = cells;
    this.interfaces = interfaces;
  }

  /** With a router ID of 0 there are none, but interfaces with neighbours are still marked. */
  static CompletableFuture<List<Announcement>> read(
      Session session, int routerId, Interfaces interfaces) {
    return MibCells.read(
            session,
            OSPF_IF_AREA_ID,
            OSPF_IF_TYPE,
            OSPF_IF_STATE,
            OSPF_IF_DESIGNATED_ROUTER,
            OSPF_IF_METRIC_VALUE,
            OSPF_NBR_RTR_ID,
            OSPF_NBR_STATE)
        .thenApply(cells -> new OspfNeighbours(cells, interfaces).announcements(routerId))
        .thenApply(found -> routerId == 0 ? List.of() : found);
  }

  private List<Announcement> announcements(int routerId) {
    Adjacencies adjacencies = new Adjacencies(origin(routerId), identity(routerId, 0), interfaces);
    for (List<Long> index : cells.column(OSPF_NBR_STATE).keySet()) {
      // An address, and an ifIndex if the link has no addresses; some agents leave that out.
      if (index.size() == 4 || index.size() == 5) {
        int address = MibCells.address(index, 0);
        IgpPort port = port(address, index.size() == 5 ? index.get(4) : 0);
        int id = cells.get(OSPF_NBR_RTR_ID, index).address();
        long state = cells.get(OSPF_NBR_STATE, index).number();
        interfaces.markIgpNeighbour(port.ifIndex());
        // On a LAN, two routers that are not designated stay two-way.
        if (id != 0 && (state == FULL || (state == TWO_WAY && port.lan() != null))) {
          int onLink = port.address() == 0 ? 0 : address;
          adjacencies.add(port, new IgpPeer(origin(id), identity(id, address), onLink));
        }
      }
    }
    return adjacencies.announcements(area -> false);
  }

  private IgpPort port(int farAddress, long addressLessIndex) {
    OwnAddresses addresses = interfaces.addresses();
    int own = addresses.facing(farAddress);
    if (addressLessIndex != 0 && addresses.ifIndex(own) != addressLessIndex) {
      own = 0;
    }
    int address = own;
    List<Long> row =
        Stream.concat(
                cells.column(OSPF_IF_AREA_ID).keySet().stream(),
                cells.column(OSPF_IF_METRIC_VALUE).keySet().stream())
            .filter(index -> index.size() >= 5)
            .filter(
                index ->
                    address == 0
                        ? addressLessIndex != 0 && index.get(4) == addressLessIndex
                        : MibCells.address(index, 0) == address)
            .map(index -> index.subList(0, 5))
            .findFirst()
            .orElse(List.of());
    // FRR 8.4 has only a row for type of service 1, and that is not the cost.
    long metric =
        cells
            .get(OSPF_IF_METRIC_VALUE, Stream.concat(row.stream(), Stream.of(0L)).toList())
            .number();
    boolean isLan =
        address != 0
            && cells.get(OSPF_IF_TYPE, row).number() < TYPE_POINT_TO_POINT
            && cells.get(OSPF_IF_STATE, row).number() != STATE_POINT_TO_POINT;
    int designated = cells.get(OSPF_IF_DESIGNATED_ROUTER, row).address();
    String lan = designated == 0 ? addresses.lanId(address) : Prefix.ipv4(designated).toString();
    return new IgpPort(
        area(row),
        address == 0 ? addressLessIndex : addresses.ifIndex(address),
        address,
        metric,
        isLan ? lan : null);
  }

  /** Without a row of its own, an interface is in the router's one area, or else the backbone. */
  private RoutingArea area(List<Long> row) {
    List<Integer> areas =
        cells.column(OSPF_IF_AREA_ID).values().stream()
            .map(cell -> cell.address())
            .distinct()
            .toList();
    int id = areas.size() == 1 ? areas.get(0) : cells.get(OSPF_IF_AREA_ID, row).address();
    return RoutingArea.ospf(Integer.toUnsignedLong(id));
  }

  private static Origin origin(int routerId) {
    return new Origin(Igp.OSPF, Prefix.ipv4(routerId).toString(), false);
  }

  private static Identity identity(int routerId, int address) {
    return new Identity(
        null, origin(routerId).id(), null, Stream.ofNullable(Adjacencies.dotted(address)).toList());
  }
}
