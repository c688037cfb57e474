package netkrige.collector.linkstate;

import java.util.List;
import netkrige.config.Prefix;
import netkrige.config.Router;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * What one router, or one LAN's pseudonode, says of itself in one OSPF area or IS-IS level,
 * whichever way it was read. The fragments of an IS-IS LSP are one announcement.
 *
 * @param area an OSPF area, level 1, or the backbone for level 2; never both levels
 * @param sequence which of two announcements of one origin and area is newer; 0 if unknown
 * @param networks the IPv4 networks that it has itself, not those that it has learned
 * @param hasLeakedRoutes whether it announces routes of level 2 in level 1
 */
public record Announcement(
    Origin origin,
    RoutingArea area,
    long sequence,
    Standing standing,
    Identity identity,
    List<Reach> reaches,
    List<Prefix> networks,
    boolean hasLeakedRoutes) {

  /** The routing protocol. */
  public enum Igp {
    OSPF,
    ISIS;

    /** The ID that the config gives a router in this protocol; null if it gives none. */
    public @Nullable String idOf(Router router) {
      return this == OSPF ? router.addressing().routerId() : router.addressing().systemId();
    }
  }

  /**
   * Who announces, spelled the same wherever one source names it.
   *
   * @param id in OSPF a router's ID, or a LAN's designated address; in IS-IS a router's system ID
   *     or else host name, and for a LAN that of its designated router with the circuit, as in
   *     r2.02
   */
  public record Origin(Igp igp, String id, boolean isSegment) {}

  /** How far it counts. */
  public enum Standing {
    CURRENT,
    /** Current, with IS-IS's overload bit. */
    OVERLOADED,
    /** Flushed at its maximum age, or purged. It lists nothing. */
    WITHDRAWN,
    /** It exists but could not be read, which is not the same as listing nothing. */
    UNREADABLE;

    public boolean isCurrent() {
      return this == CURRENT || this == OVERLOADED;
    }
  }

  /**
   * What else a router is known by.
   *
   * @param routerId OSPF's, or IS-IS's for traffic engineering, as a dotted quad
   * @param systemId as in 0000.0000.0001
   * @param addresses its own IPv4 addresses
   */
  public record Identity(
      @Nullable String hostname,
      @Nullable String routerId,
      @Nullable String systemId,
      List<String> addresses) {
    public static final Identity UNKNOWN = new Identity(null, null, null, List.of());
  }

  /**
   * One end of an adjacency. A pseudonode lists its routers with the metric 0.
   *
   * @param address this end's IPv4 address
   * @param farAddress the other end's IPv4 address
   * @param ifIndex this end's interface, if it is given in place of an address; else 0
   * @param bandwidthBps what traffic engineering announces; 0 if unknown
   * @param isVirtual whether it is an OSPF virtual link, which is no cable
   */
  public record Reach(
      Origin neighbour,
      long metric,
      @Nullable String address,
      @Nullable String farAddress,
      long ifIndex,
      double bandwidthBps,
      boolean isVirtual) {}
}
