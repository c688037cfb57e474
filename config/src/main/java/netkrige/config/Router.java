package netkrige.config;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One router.
 *
 * @param agent null for a router that is not polled
 * @param transit whether it only carries traffic, and originates and ends none
 * @param edge all of its customer and peering ports
 * @param interfaces more ports to record
 */
public record Router(
    String name,
    @Nullable SnmpAgent agent,
    boolean transit,
    List<PortPattern> edge,
    List<PortPattern> interfaces,
    @Nullable Location location,
    Addressing addressing) {

  /** A place on the map, in degrees. */
  public record Location(double latitude, double longitude) {}

  /**
   * How OSPF and flow records refer to the router.
   *
   * @param routerId its OSPF router ID, as a dotted quad
   * @param exporters the addresses that its flow records come from
   * @param prefixes the networks whose traffic enters and leaves here
   */
  public record Addressing(
      @Nullable String routerId, List<Prefix> exporters, List<Prefix> prefixes) {}

  public Router withAgent(@Nullable SnmpAgent other) {
    return new Router(name, other, transit, edge, interfaces, location, addressing);
  }
}
