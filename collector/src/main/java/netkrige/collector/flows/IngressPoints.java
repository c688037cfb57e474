package netkrige.collector.flows;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import netkrige.config.NetworkConfig;

/**
 * Tells where traffic from unlisted addresses came in. Every router on its way may export it, so of
 * those that saw a pair of addresses, the farthest from the destination is taken.
 */
final class IngressPoints {
  private final NetworkConfig network;
  private final AddressPairs pairs = new AddressPairs();
  private final Distances distances;

  IngressPoints(NetworkConfig network, Distances distances) {
    this.network = network;
    this.distances = distances;
  }

  void add(FlowRecord flow, ExporterView view) {
    pairs.add(flow, view);
  }

  /**
   * For each of some views, the share of its bytes that none of them nearer to the entrance has.
   *
   * @param exits those views, with the router at which each leaves, or -1
   * @param isAtBorder whether a view is that of a known entrance, which counts before distance
   */
  Map<ExporterView, Double> ownShares(
      Map<ExporterView, Integer> exits, Predicate<ExporterView> isAtBorder) {
    Map<ExporterView, Double> all = new HashMap<>();
    Map<ExporterView, Double> own = new HashMap<>();
    pairs.forEach(
        pair -> {
          pair.keySet().retainAll(exits.keySet());
          ExporterView entrance =
              pair.size() < 2 ? null : outermost(pair.keySet(), exits, isAtBorder);
          pair.forEach(
              (view, bytes) -> {
                all.merge(view, bytes, Double::sum);
                // A flow whose next hop changed has two views at one router.
                boolean isOwn = entrance == null || view.isFromSamePointAs(entrance);
                own.merge(view, isOwn ? bytes : 0, Double::sum);
              });
        });
    all.forEach(
        (view, bytes) ->
            own.computeIfPresent(view, (unused, kept) -> bytes == 0 ? 1 : kept / bytes));
    return own;
  }

  private ExporterView outermost(
      Set<ExporterView> pair,
      Map<ExporterView, Integer> exits,
      Predicate<ExporterView> isAtBorder) {
    Comparator<ExporterView> surest =
        Comparator.comparing((ExporterView view) -> view.nextHop() >= 0)
            .thenComparing(view -> exits.getOrDefault(view, -1));
    int exit = exits.getOrDefault(Collections.max(pair, surest), -1);
    Comparator<ExporterView> outermost =
        Comparator.comparing(
                (ExporterView view) -> !network.routers().get(view.exporter()).transit())
            .thenComparing(isAtBorder::test)
            .thenComparing(view -> exit < 0 ? 0 : distances.between(view.exporter(), exit))
            .thenComparing(ExporterView::exporter)
            .thenComparing(view -> !view.isEgress());
    return Collections.max(pair, outermost);
  }
}
