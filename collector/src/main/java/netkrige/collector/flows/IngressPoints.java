package netkrige.collector.flows;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import org.jspecify.annotations.Nullable;

/**
 * Tells where traffic from unlisted addresses came in. Every router on its way may export it, so of
 * those that saw a pair of addresses, the farthest from the destination is taken. When the pairs
 * outgrow memory, a sample of them by hash stands for all.
 */
final class IngressPoints {
  private static final int MAX_ENTRIES = 250_000;

  /** The bytes of one pair of addresses in one view. A pair's entries form a list. */
  private static final class PairBytes {
    final ExporterView view;
    final @Nullable PairBytes next;
    double bytes;

    PairBytes(ExporterView view, @Nullable PairBytes next) {
      this.view = view;
      this.next = next;
    }

    Stream<PairBytes> all() {
      return Stream.iterate(this, Objects::nonNull, each -> each.next);
    }
  }

  private final NetworkConfig network;
  private final Map<Long, PairBytes> pairs = new HashMap<>();
  private final Map<Integer, Map<String, Long>> distancesTo = new HashMap<>();
  private long sampleMask;
  private long entries;

  IngressPoints(NetworkConfig network) {
    this.network = network;
  }

  void add(FlowRecord flow, ExporterView view) {
    long hash = mix(mix(flow.source().high()) ^ flow.source().low());
    hash = mix(mix(hash ^ flow.destination().high()) ^ flow.destination().low());
    if ((hash & sampleMask) != 0) {
      return;
    }
    PairBytes first = pairs.get(hash);
    PairBytes found = first;
    while (found != null && !found.view.equals(view)) {
      found = found.next;
    }
    if (found == null) {
      found = new PairBytes(view, first);
      pairs.put(hash, found);
      entries++;
    }
    found.bytes += flow.bytes();
    if (entries > MAX_ENTRIES) {
      sampleMask = 2 * sampleMask + 1;
      pairs.keySet().removeIf(each -> (each & sampleMask) != 0);
      entries = pairs.values().stream().flatMap(PairBytes::all).count();
    }
  }

  private static long mix(long bits) {
    return new SplittableRandom(bits).nextLong();
  }

  /**
   * For each of some views, the share of its bytes that none of them nearer to the entrance has.
   *
   * @param exits those views, with the router at which each leaves, or -1
   */
  Map<ExporterView, Double> ownShares(Map<ExporterView, Integer> exits) {
    Map<ExporterView, Double> all = new HashMap<>();
    Map<ExporterView, Double> own = new HashMap<>();
    for (PairBytes first : pairs.values()) {
      List<PairBytes> pair = first.all().filter(each -> exits.containsKey(each.view)).toList();
      ExporterView entrance = pair.size() < 2 ? null : outermost(pair, exits);
      for (PairBytes each : pair) {
        all.merge(each.view, each.bytes, Double::sum);
        // A flow whose next hop changed has two views at one router.
        boolean isOwn = entrance == null || each.view.isFromSamePointAs(entrance);
        own.merge(each.view, isOwn ? each.bytes : 0, Double::sum);
      }
    }
    all.forEach(
        (view, bytes) ->
            own.computeIfPresent(view, (unused, kept) -> bytes == 0 ? 1 : kept / bytes));
    return own;
  }

  private ExporterView outermost(List<PairBytes> pair, Map<ExporterView, Integer> exits) {
    Comparator<ExporterView> surest =
        Comparator.comparing((ExporterView view) -> view.nextHop() >= 0)
            .thenComparing(view -> exits.getOrDefault(view, -1));
    int exit =
        exits.getOrDefault(pair.stream().map(each -> each.view).max(surest).orElseThrow(), -1);
    Comparator<ExporterView> outermost =
        Comparator.comparing(
                (ExporterView view) -> !network.routers().get(view.exporter()).transit())
            .thenComparing(view -> exit < 0 ? 0 : distance(view.exporter(), exit))
            .thenComparing(ExporterView::exporter)
            .thenComparing(view -> !view.isEgress());
    return pair.stream().map(each -> each.view).max(outermost).orElseThrow();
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
