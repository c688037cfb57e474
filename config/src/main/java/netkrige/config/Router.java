package netkrige.config;

import java.time.Duration;
import java.util.List;
import netkrige.network.NodeKind;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * One router, or a LAN or a provider that links lead to.
 *
 * @param agent null for a router that is not asked over SNMP
 * @param feed where another poller has its counters; if set, the agent is not polled for them
 * @param isOverloaded whether it is a destination, but never on the way to another
 * @param edge all of its customer and peering ports
 * @param interfaces more ports to record
 */
public record Router(
    String name,
    @Nullable SnmpAgent agent,
    @Nullable Feed feed,
    NodeKind kind,
    boolean isOverloaded,
    List<PortPattern> edge,
    List<PortPattern> interfaces,
    @Nullable Location location,
    Addressing addressing) {

  /**
   * A router's place in a source.
   *
   * @param address what it is found by, if not by its name
   * @param isSlow whether the config says that it is read less often than the slots
   * @param counterRefresh how often it refreshes its counters; zero if they are always fresh
   */
  public record Feed(
      String source, @Nullable Address address, boolean isSlow, Duration counterRefresh) {}

  /** A place on the map, in degrees. */
  public record Location(double latitude, double longitude) {}

  /**
   * How the IGP and flow records refer to the router.
   *
   * @param routerId its OSPF router ID, as a dotted quad
   * @param systemId its IS-IS system ID, or the host name that IS-IS shows in its place
   * @param area the OSPF area of its own networks
   * @param exporters the addresses that its flow records come from
   * @param prefixes the networks whose traffic enters and leaves here
   */
  public record Addressing(
      @Nullable String routerId,
      @Nullable String systemId,
      @Nullable RoutingArea area,
      List<Prefix> exporters,
      List<Prefix> prefixes) {}

  public @Nullable Address address() {
    return agent != null ? agent.address() : feed != null ? feed.address() : null;
  }

  /** Whether it only carries traffic, and originates and ends none. */
  public boolean transit() {
    return !kind.hasTraffic();
  }

  /** Whether netkrige itself polls its counters. */
  public boolean isPolled() {
    return agent != null && feed == null;
  }

  /** Whether its counters are read at all, by polling or through a source. */
  public boolean isRead() {
    return agent != null || feed != null;
  }

  /** Whether it may give a reading in every slot. */
  public boolean mayKeepUp() {
    return feed != null ? !feed.isSlow() : agent != null && agent.interval() == null;
  }

  public Router withAgent(@Nullable SnmpAgent other) {
    return new Router(
        name, other, feed, kind, isOverloaded, edge, interfaces, location, addressing);
  }
}
