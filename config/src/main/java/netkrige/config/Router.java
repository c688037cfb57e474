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
    @Nullable Location location) {
  /** A place on the map, in degrees. */
  public record Location(double latitude, double longitude) {}
}
