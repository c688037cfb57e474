package netkrige.collector.flows;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;

/**
 * Tells where traffic from unlisted addresses came in. Every router on its way may export it, so of
 * those that saw a pair of addresses, the farthest from the destination is taken. When the pairs
 * outgrow memory, a sample of them by hash stands for all.
 */
final class IngressPoints {
  private static final int MAX_PAIRS = 200_000;

  private final NetworkConfig network;
  private final Map<Long, Map<ExporterView, Double>> pairs = new HashMap<>();
  private final Map<Integer, Map<String, Long>> distancesTo = new HashMap<>();
  private long sampleMask;

  IngressPoints(NetworkConfig network) {
    this.network = network;
  }

  void add(FlowRecord flow, ExporterView view) {
    long hash = 0;
    for (long bits :
        new long[] {
          flow.source().high(),
          flow.source().low(),
          flow.destination().high(),
          flow.destination().low()
        }) {
      hash = new SplittableRandom(hash ^ bits).nextLong();
    }
    if ((hash & sampleMask) == 0) {
      pairs
          .computeIfAbsent(hash, unused -> new HashMap<>(2))
          .merge(view, flow.bytes(), Double::sum);
    }
    if (pairs.size() > MAX_PAIRS) {
      sampleMask = 2 * sampleMask + 1;
      pairs.keySet().removeIf(each -> (each & sampleMask) != 0);
    }
  }

  /** For each view, the share of its bytes that no view nearer to their entrance has. */
  Map<ExporterView, Double> ownShares() {
    Comparator<ExporterView> outermost =
        Comparator.comparing(
                (ExporterView view) -> !network.routers().get(view.exporter()).transit())
            .thenComparing(view -> distance(view.exporter(), view.destination()))
            .thenComparing(ExporterView::exporter)
            .thenComparing(view -> !view.isEgress());
    Map<ExporterView, Double> all = new HashMap<>();
    Map<ExporterView, Double> own = new HashMap<>();
    for (Map<ExporterView, Double> pair : pairs.values()) {
      ExporterView entrance = Collections.max(pair.keySet(), outermost);
      pair.forEach(
          (view, bytes) -> {
            all.merge(view, bytes, Double::sum);
            own.merge(view, view.equals(entrance) ? bytes : 0, Double::sum);
          });
    }
    all.forEach(
        (view, bytes) ->
            own.computeIfPresent(view, (unused, kept) -> bytes == 0 ? 1 : kept / bytes));
    return own;
  }

  private long distance(int from, int to) {
    return distancesTo
        .computeIfAbsent(to, this::distancesTo)
        .getOrDefault(network.routers().get(from).name(), Long.MAX_VALUE);
  }

  private Map<String, Long> distancesTo(int destination) {
    Map<String, Long> distances =
        new HashMap<>(Map.of(network.routers().get(destination).name(), 0L));
    for (boolean hasShortened = true; hasShortened; ) {
      hasShortened = false;
      for (Cable cable : network.cables()) {
        hasShortened |= shorten(distances, cable.from(), cable.to());
        hasShortened |= shorten(distances, cable.to(), cable.from());
      }
    }
    return distances;
  }

  private static boolean shorten(Map<String, Long> distances, Cable.End near, Cable.End far) {
    Long rest = distances.get(far.router());
    boolean isShorter =
        rest != null
            && rest + near.metric() < distances.getOrDefault(near.router(), Long.MAX_VALUE);
    if (rest != null && isShorter) {
      distances.put(near.router(), rest + near.metric());
    }
    return isShorter;
  }
}
