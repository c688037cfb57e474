package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.network.RoutingArea;

/**
 * Gives a LAN one ID in all routers' neighbour tables. Where a table lacks the designated router,
 * the ID is made up, and only the routers on the LAN show that it is one that another has listed.
 */
final class LanIds {
  private final List<Announcement> earlier = new ArrayList<>();

  /** One router's table, with the IDs that earlier tables gave its LANs. */
  Stream<Announcement> unified(List<Announcement> table) {
    List<Announcement> lans = table.stream().filter(each -> each.origin().isSegment()).toList();
    Set<List<?>> taken = new HashSet<>();
    lans.forEach(lan -> taken.add(key(lan.area(), lan.origin())));
    Map<List<?>, Origin> ids = new HashMap<>();
    List<Announcement> added = new ArrayList<>();
    for (Announcement lan : lans) {
      List<Announcement> inArea =
          earlier.stream().filter(each -> each.area().equals(lan.area())).toList();
      if (inArea.stream().noneMatch(each -> each.origin().equals(lan.origin()))) {
        inArea.stream()
            .filter(each -> routers(each).equals(routers(lan)))
            .filter(each -> taken.add(key(each.area(), each.origin())))
            .findFirst()
            .ifPresentOrElse(
                same -> ids.put(key(lan.area(), lan.origin()), same.origin()),
                () -> added.add(lan));
      }
    }
    earlier.addAll(added);
    return table.stream()
        .map(
            each ->
                LinkStateDatabase.respelled(
                    each, id -> ids.getOrDefault(key(each.area(), id), id)));
  }

  private static List<?> key(RoutingArea area, Origin lan) {
    return List.of(area, lan);
  }

  private static Set<Origin> routers(Announcement lan) {
    return lan.reaches().stream().map(Reach::neighbour).collect(Collectors.toSet());
  }
}
