package netkrige.daemon.pipeline;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import netkrige.kriging.Readings;
import netkrige.kriging.routing.Topology;

/**
 * Turns interface rates into readings of links and edge totals. Either end of a cable measures both
 * directions; where both answer, their mean is one reading. Not thread-safe.
 */
public final class LinkMeter {
  private static final int[] NONE = {};

  /** Some ports of one router, whose positions are looked up only when its ports change. */
  private static final class Tap {
    private final String router;
    private final List<PortPattern> patterns;
    private List<Port> ports = List.of();
    private int[] members = NONE;
    private boolean isDown;
    private boolean isSilent;

    Tap(String router, List<PortPattern> patterns) {
      this.router = router;
      this.patterns = patterns;
    }

    /** A silent end keeps its last state, until the other end comes up. */
    void noteState(Map<String, RouterRates> byRouter, Tap otherEnd) {
      double up = sum(byRouter, RouterRates.UP);
      isSilent = Double.isNaN(up);
      if (!isSilent) {
        otherEnd.isDown &= !(otherEnd.isSilent && isDown && up > 0);
        isDown = up == 0;
      }
    }

    /** A total with a member missing is missing, not smaller. */
    double sum(Map<String, RouterRates> byRouter, int field) {
      RouterRates rates = byRouter.get(router);
      if (rates == null
          || !(rates.hasAllPorts() || patterns.stream().allMatch(PortPattern::isLiteral))) {
        return Double.NaN;
      }
      if (!rates.ports().equals(ports)) {
        ports = rates.ports();
        members = members(ports, patterns);
      }
      double sum = members.length == 0 ? Double.NaN : 0;
      for (int member : members) {
        sum += rates.block().get(member, field);
      }
      return sum;
    }
  }

  private record Metered(int forwardRow, Tap from, Tap to, TwoEnds forward, TwoEnds reverse) {}

  private record Edge(int ingressRow, int egressRow, Tap tap) {}

  private final int rowCount;
  private final List<Metered> cables = new ArrayList<>();
  private final List<Edge> edges = new ArrayList<>();
  private final BitSet measuredRows = new BitSet();

  public LinkMeter(NetworkConfig network, Topology topology) {
    rowCount = topology.rowCount();
    for (int k = 0; k < network.cables().size(); k++) {
      Cable cable = network.cables().get(k);
      if (!network.polledEnds(cable).isEmpty()) {
        cables.add(
            new Metered(
                2 * k,
                tap(cable.from()),
                tap(cable.to()),
                new TwoEnds(cable.forwardName(), describe(cable.from()), describe(cable.to())),
                new TwoEnds(cable.reverseName(), describe(cable.to()), describe(cable.from()))));
        measuredRows.set(2 * k, 2 * k + 2);
      }
    }
    for (int node = 0; node < network.routers().size(); node++) {
      Router router = network.routers().get(node);
      if (router.agent() != null && !router.edge().isEmpty()) {
        edges.add(
            new Edge(
                topology.ingressRow(node),
                topology.egressRow(node),
                new Tap(router.name(), router.edge())));
        measuredRows.set(topology.ingressRow(node));
        measuredRows.set(topology.egressRow(node));
      }
    }
  }

  private static Tap tap(Cable.End end) {
    return new Tap(end.router(), Stream.ofNullable(end.port()).map(PortPattern::new).toList());
  }

  private static String describe(Cable.End end) {
    return end.router() + " " + end.port();
  }

  /**
   * None if a pattern finds no port. A subinterface such as xe-0/1/0.100 is left out if its parent
   * is in, since the parent counts the same traffic.
   */
  private static int[] members(List<Port> ports, List<PortPattern> patterns) {
    if (patterns.stream().anyMatch(pattern -> Port.matching(ports, pattern).findAny().isEmpty())) {
      return NONE;
    }
    int[] matches =
        patterns.stream()
            .flatMapToInt(pattern -> Port.matching(ports, pattern))
            .distinct()
            .toArray();
    Set<String> names =
        IntStream.of(matches).mapToObj(i -> ports.get(i).name()).collect(Collectors.toSet());
    return IntStream.of(matches)
        .filter(
            i -> {
              String parent = ports.get(i).name().replaceFirst("\\.\\d+$", "");
              return parent.equals(ports.get(i).name()) || !names.contains(parent);
            })
        .toArray();
  }

  /** The rows that the config measures, whether or not their routers answer. */
  public BitSet measuredRows() {
    return (BitSet) measuredRows.clone();
  }

  /** The same readings, less those of rows that the config does not measure. */
  public Readings onlyMeasured(Readings readings) {
    double[] bps = new double[rowCount];
    Arrays.setAll(bps, row -> measuredRows.get(row) ? readings.bps()[row] : Double.NaN);
    return new Readings(readings.time(), bps, readings.downLinks());
  }

  public Readings read(Instant time, List<RouterRates> rates) {
    Map<String, RouterRates> byRouter =
        rates.stream().collect(Collectors.toMap(RouterRates::router, Function.identity()));
    double[] bps = new double[rowCount];
    Arrays.fill(bps, Double.NaN);
    BitSet downLinks = new BitSet();
    for (Metered cable : cables) {
      Tap from = cable.from();
      Tap to = cable.to();
      int row = cable.forwardRow();
      bps[row] =
          cable
              .forward()
              .join(from.sum(byRouter, RouterRates.OUT_BPS), to.sum(byRouter, RouterRates.IN_BPS));
      bps[row + 1] =
          cable
              .reverse()
              .join(to.sum(byRouter, RouterRates.OUT_BPS), from.sum(byRouter, RouterRates.IN_BPS));
      from.noteState(byRouter, to);
      to.noteState(byRouter, from);
      if (from.isDown || to.isDown) {
        downLinks.set(row, row + 2);
      }
    }
    for (Edge edge : edges) {
      bps[edge.ingressRow()] = edge.tap().sum(byRouter, RouterRates.IN_BPS);
      bps[edge.egressRow()] = edge.tap().sum(byRouter, RouterRates.OUT_BPS);
    }
    return new Readings(time, bps, downLinks);
  }
}
