package netkrige.collector.linkstate;

import java.util.List;
import java.util.Set;

/**
 * What one router's OSPF-MIB holds, of all of its areas.
 *
 * @param borderRouters the IDs of the routers that say they are in other areas too, or cannot be
 *     read
 * @param problems why each unreadable advertisement is so
 */
public record OspfDatabase(
    List<Announcement> announcements, Set<String> borderRouters, List<String> problems) {
  public static final OspfDatabase EMPTY = new OspfDatabase(List.of(), Set.of(), List.of());
}
