package netkrige.collector.discovery;

import java.util.List;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.config.SnmpAgent;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * The network as its routers describe it.
 *
 * @param hasLeakedRoutes whether level 1 knows routes of level 2, and so leaves by the best exit
 * @param routing how it could be followed; static if no database was read
 * @param notes what was guessed or left out, one sentence each
 * @param failures why a router with an address gave nothing
 */
public record NetworkMap(
    List<FoundRouter> routers,
    List<FoundCable> links,
    boolean hasLeakedRoutes,
    NetworkConfig.Routing routing,
    List<String> notes,
    List<String> failures) {
  /**
   * A router or a segment that was found.
   *
   * @param newAgent how it was reached, if the config gives it no address
   * @param otherPorts its ports that carry no link, which are likely its edge
   */
  public record FoundRouter(
      String name,
      boolean isSegment,
      IgpFacts igp,
      @Nullable SnmpAgent newAgent,
      List<String> otherPorts) {}

  /**
   * What OSPF and IS-IS say of a router. Each is null if they do not say.
   *
   * @param systemId its host name in IS-IS, if its system ID is not shown
   * @param homeArea where a border router has its loopback
   * @param networks those that it alone announces
   */
  public record IgpFacts(
      @Nullable String routerId,
      @Nullable String systemId,
      @Nullable Boolean isOverloaded,
      @Nullable RoutingArea homeArea,
      List<Prefix> networks) {
    static final IgpFacts NONE = new IgpFacts(null, null, null, null, List.of());

    IgpFacts or(IgpFacts other) {
      return new IgpFacts(
          routerId != null ? routerId : other.routerId,
          systemId != null ? systemId : other.systemId,
          isOverloaded != null ? isOverloaded : other.isOverloaded,
          homeArea != null ? homeArea : other.homeArea,
          networks.isEmpty() ? other.networks : networks);
    }
  }

  /**
   * A cable that was found. An end's metric is 0 if it is unknown, and so at a segment.
   *
   * @param position that of the configured cable which it is, and faces the same way as; else -1
   * @param igp null if it was seen by LLDP or CDP alone
   * @param hasArea false if its area makes no difference, or is unknown
   */
  public record FoundCable(
      Cable cable, int position, @Nullable Igp igp, boolean hasArea, boolean isCapacityGuessed) {
    /** An area or level as a config has it. */
    public String text(RoutingArea area) {
      return igp == Igp.ISIS || area.isInLevel1() ? area.levelText() : area.ospfText();
    }

    public String areaKey() {
      return igp == Igp.ISIS ? "level" : "area";
    }
  }
}
