package netkrige.config;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * One cable, which is two directed links.
 *
 * @param name what tells parallel cables apart; empty if it has none
 * @param risks the names that it shares with the cables that fail together with it
 */
public record Cable(
    End from,
    End to,
    String name,
    double capacityBps,
    double reverseCapacityBps,
    RoutingArea area,
    List<String> risks) {
  /** With one capacity for both directions, in the backbone. */
  public Cable(End from, End to, String name, double capacityBps) {
    this(from, to, name, capacityBps, capacityBps, RoutingArea.BACKBONE, List.of());
  }

  /**
   * One end, with the facts of the link that leaves it.
   *
   * @param ports its interface or the members of its bundle; empty if unknown
   * @param typicalBps a usual rate out of this end; NaN if unknown
   * @param address the interface's IPv4 address, by which the IGP tells parallel cables apart
   * @param rrd another poller's file for this port
   */
  public record End(
      String router,
      List<PortPattern> ports,
      long metric,
      double typicalBps,
      @Nullable String address,
      @Nullable RrdFile rrd) {
    public End(
        String router,
        @Nullable String port,
        long metric,
        double typicalBps,
        @Nullable String address) {
      this(
          router,
          port == null ? List.of() : List.of(new PortPattern(port)),
          metric,
          typicalBps,
          address,
          null);
    }

    /** Its interface, or the members of its bundle with commas between them; null if unknown. */
    public @Nullable String port() {
      return ports.isEmpty()
          ? null
          : String.join(", ", ports.stream().map(PortPattern::text).toList());
    }

    /** Whether it is given by the members of a bundle. */
    public boolean isBundle() {
      return ports.size() > 1 || !ports.stream().allMatch(PortPattern::isLiteral);
    }

    /** The name that its rates go by: the interface's, else its file's. */
    public @Nullable String seriesName() {
      return !ports.isEmpty() || rrd == null ? port() : String.valueOf(rrd.path().getFileName());
    }

    /** The series whose sum is its rate. */
    public List<PortPattern> series() {
      return rrd == null ? ports : List.of(new PortPattern(requireNonNull(seriesName())));
    }

    /** Whose rates hold its own: its router's, unless it has a file to itself. */
    public String ratesKey() {
      return rrd == null ? router : router + "#" + seriesName();
    }

    public String describe() {
      return router + " " + seriesName();
    }
  }

  /**
   * The RRD file of one port.
   *
   * @param isSlow whether the slots are too short for any poller that writes such files
   */
  public record RrdFile(Path path, boolean isSlow) {}

  /** The metric of a link whose config gives none. */
  public static long defaultMetric(double capacityBps) {
    return Math.max(1, (long) Math.rint(1e12 / capacityBps));
  }

  public List<End> ends() {
    return List.of(from, to);
  }

  /** The ports that some cables name on a router. */
  public static List<String> portsAt(String router, List<Cable> cables) {
    return cables.stream()
        .flatMap(cable -> cable.ends().stream())
        .filter(end -> end.router.equals(router))
        .flatMap(end -> end.ports.stream().map(PortPattern::text))
        .toList();
  }

  /** The two routers, which parallel cables have in common. */
  public Set<String> routers() {
    return Set.of(from.router(), to.router());
  }

  /** The same cable, named from its other end. */
  public Cable reversed() {
    return new Cable(to, from, name, reverseCapacityBps, capacityBps, area, risks);
  }

  public String forwardName() {
    return linkName(from, to);
  }

  public String reverseName() {
    return linkName(to, from);
  }

  private String linkName(End source, End target) {
    return source.router() + "->" + target.router() + (name.isEmpty() ? "" : "#" + name);
  }
}
