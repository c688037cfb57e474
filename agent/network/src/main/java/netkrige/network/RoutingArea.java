package netkrige.network;

import java.util.List;

/**
 * The OSPF area or the IS-IS levels of a cable. Level 2 is the backbone. All of level 1 has one ID,
 * since no level-1 adjacency joins two of its areas.
 *
 * @param id that of its area outside the backbone; 0 if it has none
 */
public record RoutingArea(long id, boolean isInBackbone) {
  public static final RoutingArea BACKBONE = new RoutingArea(0, true);
  public static final RoutingArea LEVEL_1 = new RoutingArea(-1, false);
  public static final RoutingArea BOTH_LEVELS = new RoutingArea(-1, true);

  /** From an area's 32 bits, unsigned. */
  public static RoutingArea ospf(long id) {
    return new RoutingArea(id, id == 0);
  }

  /** As a config gives an OSPF area: a number, or dotted where that is the usual way. */
  public String ospfText() {
    return id <= 0xFFFF
        ? Long.toString(id)
        : "%d.%d.%d.%d".formatted(id >> 24, (id >> 16) & 0xFF, (id >> 8) & 0xFF, id & 0xFF);
  }

  /** As a config gives the levels of IS-IS. */
  public String levelText() {
    return !isInLevel1() ? "2" : isInBackbone ? "1-2" : "1";
  }

  public boolean isInLevel1() {
    return id == LEVEL_1.id;
  }

  /** Such as area 1 or level 1-2. Only the network's other cables tell what a backbone is. */
  public String describe(boolean isIsis) {
    boolean isLevel = isInLevel1() || (isIsis && isInBackbone);
    return isLevel ? "level " + levelText() : "area " + ospfText();
  }

  /** Both levels are two areas of a database. */
  public List<RoutingArea> parts() {
    return equals(BOTH_LEVELS) ? List.of(LEVEL_1, BACKBONE) : List.of(this);
  }
}
