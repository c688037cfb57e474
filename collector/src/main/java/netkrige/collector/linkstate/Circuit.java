package netkrige.collector.linkstate;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * A point-to-point link or a LAN, with the routers' ports on it.
 *
 * @param lan the ID of its pseudonode; null if it is point-to-point
 */
public record Circuit(@Nullable String lan, List<Attachment> ends) {
  /**
   * One router's port on a circuit.
   *
   * @param metric of the way out of it; 0 if unknown
   * @param address its IPv4 address; for an unnumbered one in OSPF its ifIndex in that form
   * @param ifIndex 0 if unknown
   * @param bandwidthBps 0 if unknown
   * @param isConfirmed false if only others list it, as its own announcement is absent or
   *     unreadable
   */
  public record Attachment(
      String router,
      RoutingArea area,
      long metric,
      @Nullable String address,
      long ifIndex,
      double bandwidthBps,
      boolean isConfirmed) {
    Attachment in(RoutingArea other) {
      return new Attachment(router, other, metric, address, ifIndex, bandwidthBps, isConfirmed);
    }

    /** With this address, unless it has one. */
    Attachment orAt(@Nullable String other) {
      return address != null
          ? this
          : new Attachment(router, area, metric, other, ifIndex, bandwidthBps, isConfirmed);
    }

    public Attachment at(long index) {
      return new Attachment(router, area, metric, address, index, bandwidthBps, isConfirmed);
    }

    Attachment named(String name) {
      return new Attachment(name, area, metric, address, ifIndex, bandwidthBps, isConfirmed);
    }
  }

  public Set<String> routers() {
    return ends.stream().map(Attachment::router).collect(Collectors.toSet());
  }

  boolean has(String router) {
    return ends.stream().anyMatch(end -> end.router().equals(router));
  }

  /** With other names in place of the routers' IDs. */
  public Circuit named(UnaryOperator<String> names) {
    return withEnds(end -> end.named(names.apply(end.router())));
  }

  public Circuit withEnds(UnaryOperator<Attachment> change) {
    return new Circuit(lan, ends.stream().map(change).toList());
  }
}
