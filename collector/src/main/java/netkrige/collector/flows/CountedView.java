package netkrige.collector.flows;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import netkrige.collector.flows.AddressOwners.Owner;

/**
 * A view that counts, in whole or in part, as traffic between two routers. A flow is exported by
 * each router that it passes, and maybe on the way in and out, so most views only repeat another.
 *
 * @param exit -1 if it is not known
 */
record CountedView(ExporterView view, int entrance, int exit, double share) {
  /** Chooses so that each flow counts once. */
  static List<CountedView> among(
      Collection<ExporterView> views,
      ToDoubleFunction<ExporterView> bytes,
      Exits exits,
      IngressPoints entrances) {
    List<CountedView> counted = new ArrayList<>();
    Map<ExporterView, Integer> fromOutside = new HashMap<>();
    // Routers may differ on a flow's next hop, but not on the owners of its addresses.
    for (List<ExporterView> alike :
        views.stream()
            .collect(Collectors.groupingBy(view -> List.of(view.source(), view.destination())))
            .values()) {
      Owner source = alike.get(0).source();
      List<ExporterView> atEntrances = source.router() < 0 ? alike : atBorders(alike, exits);
      atEntrances.forEach(view -> fromOutside.put(view, exits.of(view)));
      if (atEntrances.isEmpty()) {
        best(alike, bytes, exits)
            .forEach(
                view -> counted.add(new CountedView(view, source.router(), exits.of(view), 1)));
      }
    }
    Map<ExporterView, Double> shares = entrances.ownShares(fromOutside);
    fromOutside.forEach(
        (view, exit) -> {
          int entrance =
              view.source().router() >= 0 || exits.isBorder(view.exporter(), view.source())
                  ? exits.beyond(view.exporter(), view.source())
                  : view.exporter();
          counted.add(new CountedView(view, entrance, exit, shares.getOrDefault(view, 1.0)));
        });
    return counted;
  }

  /** With several exits, a default route does not say where traffic from the outside came in. */
  private static List<ExporterView> atBorders(List<ExporterView> alike, Exits exits) {
    Owner source = alike.get(0).source();
    return source.isOutside() && exits.hasOtherThan(source)
        ? alike.stream().filter(view -> exits.isBorder(view.exporter(), source)).toList()
        : List.of();
  }

  /** The source router's own, or else for each exit the one that saw most. */
  private static Collection<ExporterView> best(
      List<ExporterView> alike, ToDoubleFunction<ExporterView> bytes, Exits exits) {
    Collection<List<ExporterView>> ownSides =
        alike.stream()
            .filter(view -> view.exporter() == view.source().router())
            .collect(Collectors.groupingBy(ExporterView::isEgress))
            .values();
    if (!ownSides.isEmpty()) {
      return Collections.max(
          ownSides,
          Comparator.comparing((List<ExporterView> side) -> side.stream().mapToDouble(bytes).sum())
              .thenComparing(side -> side.stream().anyMatch(exits::isByNextHop)));
    }
    // A router that knows no next hop would put the others' flows at the prefix's owner again.
    boolean isAnyByNextHop = alike.stream().anyMatch(exits::isByNextHop);
    Map<Integer, ExporterView> byExit = new HashMap<>();
    for (ExporterView view : alike) {
      boolean knowsNextHops =
          alike.stream().anyMatch(each -> each.isFromSamePointAs(view) && exits.isByNextHop(each));
      if (!isAnyByNextHop || knowsNextHops || view.exporter() == exits.of(view)) {
        byExit.merge(exits.of(view), view, BinaryOperator.maxBy(Comparator.comparingDouble(bytes)));
      }
    }
    // One exporter may have several views to an exit: by next hop, and by prefix.
    return alike.stream()
        .filter(view -> view.isFromSamePointAs(byExit.getOrDefault(exits.of(view), view)))
        .filter(view -> byExit.containsKey(exits.of(view)))
        .toList();
  }
}
