package netkrige.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One cable, which is two directed links.
 *
 * @param name what tells parallel cables apart; empty if it has none
 */
public record Cable(End from, End to, String name, double capacityBps) {
  /**
   * One end, with the facts of the link that leaves it.
   *
   * @param port the interface's name, if known
   * @param typicalBps a usual rate out of this end; NaN if unknown
   * @param address the interface's IPv4 address, by which OSPF tells parallel cables apart
   * @param rrd another poller's file for this port
   */
  public record End(
      String router,
      @Nullable String port,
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
      this(router, port, metric, typicalBps, address, null);
    }

    /** The name that its rates go by: the interface's, else its file's. */
    public @Nullable String seriesName() {
      return port != null || rrd == null ? port : String.valueOf(rrd.path().getFileName());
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
        .flatMap(end -> Stream.ofNullable(end.port))
        .toList();
  }

  /** The two routers, which parallel cables have in common. */
  public Set<String> routers() {
    return Set.of(from.router(), to.router());
  }

  public String forwardName() {
    return linkName(from, to);
  }

  public String reverseName() {
    return linkName(to, from);
  }

  String linkName(End source, End target) {
    return source.router() + "->" + target.router() + (name.isEmpty() ? "" : "#" + name);
  }
}
