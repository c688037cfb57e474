package netkrige.collector.discovery;

import java.util.List;
import netkrige.config.Cable;
import netkrige.config.Prefix;
import netkrige.config.SnmpAgent;
import org.jspecify.annotations.Nullable;

/**
 * The network as its routers describe it.
 *
 * @param notes what was guessed or left out, one sentence each
 * @param failures why a router with an address gave nothing
 */
public record NetworkMap(
    List<FoundRouter> routers, List<FoundCable> links, List<String> notes, List<String> failures) {
  /**
   * A router that was found.
   *
   * @param newAgent how it was reached, if the config gives it no address
   * @param otherPorts its ports that carry no link, which are likely its edge
   * @param networks the stub networks that it alone announces
   */
  public record FoundRouter(
      String name,
      @Nullable String routerId,
      @Nullable SnmpAgent newAgent,
      List<String> otherPorts,
      List<Prefix> networks) {}

  /**
   * A cable that was found.
   *
   * @param position that of the configured cable which it is, and faces the same way as; else -1
   * @param hasMetrics false if it was seen by LLDP alone
   */
  public record FoundCable(
      Cable cable, int position, boolean hasMetrics, boolean isCapacityGuessed) {}
}
