package netkrige.collector.flows;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import netkrige.collector.flows.AddressOwners.Owner;
import netkrige.config.NetworkConfig;

/**
 * Chooses views so that each flow counts once. A flow is exported by each router that it passes,
 * and maybe on the way in and out, so most views only repeat another.
 */
final class ViewChoice {
  /** Routers that sample see a little more or less of the same traffic. */
  private static final double CLEARLY_MORE = 1.1;

  final List<CountedView> counted = new ArrayList<>();

  /** Entrances with no records, where there are several, so that the one taken is a guess. */
  final SortedSet<Integer> silentEntrances = new TreeSet<>();

  /** By exporter, what it saw beyond all that is counted between the same two owners. */
  final Map<Integer, Double> uncountedBytes = new HashMap<>();

  private final NetworkConfig network;
  private final ToDoubleFunction<ExporterView> bytes;
  private final Exits exits;
  private final Distances distances;
  private final Set<Integer> exportersFromOutside;

  ViewChoice(
      NetworkConfig network,
      Collection<ExporterView> views,
      ToDoubleFunction<ExporterView> bytes,
      Exits exits,
      Distances distances,
      IngressPoints entrances) {
    this.network = network;
    this.bytes = bytes;
    this.exits = exits;
    this.distances = distances;
    exportersFromOutside =
        views.stream()
            .filter(view -> view.source().isOutside())
            .map(view -> exits.beyond(view.exporter(), view.source()))
            .collect(Collectors.toSet());
    // Routers may differ on a flow's next hop, but not on the owners of its addresses.
    Collection<List<ExporterView>> groups =
        views.stream()
            .collect(Collectors.groupingBy(view -> List.of(view.source(), view.destination())))
            .values();
    Map<ExporterView, Integer> atEntrances =
        groups.stream()
            .flatMap(alike -> atEntrances(alike).stream())
            .collect(Collectors.toMap(view -> view, exits::of));
    Map<ExporterView, Double> shares =
        entrances.ownShares(atEntrances, view -> view.source().router() >= 0 && isAtBorder(view));
    for (List<ExporterView> alike : groups) {
      List<CountedView> entering =
          alike.stream()
              .filter(atEntrances::containsKey)
              .map(view -> countAt(entrance(view), view, shares.getOrDefault(view, 1.0)))
              .toList();
      List<CountedView> chosen = entering.isEmpty() ? countBest(alike) : entering;
      counted.addAll(chosen);
      addRemainder(alike, chosen);
    }
  }

  private List<CountedView> countBest(List<ExporterView> alike) {
    Owner source = alike.get(0).source();
    int silent = silentEntrance(source);
    int entrance = silent < 0 ? source.router() : silent;
    return best(alike).stream().map(view -> countAt(entrance, view, 1)).toList();
  }

  private CountedView countAt(int entrance, ExporterView view, double share) {
    return new CountedView(view, entrance, exits.of(view), share);
  }

  private boolean isAtBorder(ExporterView view) {
    return exits.borders(view.source()).contains(exits.beyond(view.exporter(), view.source()));
  }

  private int entrance(ExporterView view) {
    return view.source().router() >= 0 || isAtBorder(view)
        ? exits.beyond(view.exporter(), view.source())
        : view.exporter();
  }

  /**
   * A default route does not say where traffic from the outside came in. That may be at any exit,
   * or at a router that traffic from the exits does not pass.
   */
  private List<ExporterView> atEntrances(List<ExporterView> alike) {
    Owner source = alike.get(0).source();
    if (source.router() < 0) {
      return alike;
    }
    boolean hasSeveral =
        source.isOutside()
            && (exits.borders(source).size() > 1 || alike.stream().anyMatch(this::isOffPath));
    return alike.stream()
        .filter(view -> hasSeveral && (isAtBorder(view) || isOffPath(view)))
        .toList();
  }

  private boolean isOffPath(ExporterView view) {
    int exit = exits.of(view);
    return view.exporter() >= 0
        && exit >= 0
        && !network.routers().get(view.exporter()).transit()
        && exits.borders(view.source()).stream()
            .allMatch(border -> distances.isOffPath(view.exporter(), border, exit));
  }

  /**
   * For a default route, a border that exports nothing from the outside, its owner first; else -1.
   */
  private int silentEntrance(Owner source) {
    if (!source.isOutside() || source.router() < 0) {
      return -1;
    }
    List<Integer> silent =
        exits.borders(source).stream()
            .filter(each -> !exportersFromOutside.contains(each))
            .toList();
    if (silent.size() > 1) {
      silentEntrances.addAll(silent);
    }
    return silent.contains(source.router())
        ? source.router()
        : silent.isEmpty() ? -1 : silent.get(0);
  }

  /** What one exporter saw beyond the chosen views is no repeat. */
  private void addRemainder(List<ExporterView> alike, List<CountedView> chosen) {
    List<ExporterView> fullest =
        Collections.max(
            alike.stream()
                .collect(Collectors.groupingBy(view -> List.of(view.exporter(), view.isEgress())))
                .values(),
            Comparator.comparingDouble(this::sum));
    double taken =
        chosen.stream().mapToDouble(each -> each.share() * bytes.applyAsDouble(each.view())).sum();
    double seen = sum(fullest);
    if (seen <= CLEARLY_MORE * taken) {
      return;
    }
    int entrance = silentEntrance(alike.get(0).source());
    if (entrance >= 0) {
      fullest.forEach(view -> counted.add(countAt(entrance, view, 1 - taken / seen)));
    } else {
      uncountedBytes.merge(fullest.get(0).exporter(), seen - taken, Double::sum);
    }
  }

  private double sum(List<ExporterView> views) {
    return views.stream().mapToDouble(bytes).sum();
  }

  /** The source router's own, or else for each exit the one that saw most. */
  private Collection<ExporterView> best(List<ExporterView> alike) {
    Collection<List<ExporterView>> ownSides =
        alike.stream()
            .filter(view -> view.exporter() == view.source().router())
            .collect(Collectors.groupingBy(ExporterView::isEgress))
            .values();
    if (!ownSides.isEmpty()) {
      return Collections.max(
          ownSides,
          Comparator.comparing((List<ExporterView> side) -> sum(side))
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
