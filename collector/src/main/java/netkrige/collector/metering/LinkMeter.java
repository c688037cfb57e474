package netkrige.collector.metering;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Turns interface rates into readings of links and edge totals. Either end of a cable measures both
 * directions; where both answer, their mean is one reading. Not thread-safe.
 */
public final class LinkMeter {
  private static final int[] NONE = {};

  /** Some ports of one router, whose positions are looked up only when its ports change. */
  private static final class PortGroup {
    private final String router;
    private final List<PortPattern> patterns;
    private List<Port> ports = List.of();
    private int[] members = NONE;
    private boolean isDown;
    private boolean isSilent;

    PortGroup(String router, List<PortPattern> patterns) {
      this.router = router;
      this.patterns = patterns;
    }

    /** A silent end keeps its last state, until the other end comes up. */
    void noteState(Map<String, RouterRates> byRouter, PortGroup otherEnd) {
      double up = sum(byRouter, RouterRates.UP);
      isSilent = Double.isNaN(up);
      if (!isSilent) {
        otherEnd.isDown &= !(otherEnd.isSilent && isDown && up > 0);
        isDown = up == 0;
      }
    }

    /** The members' spans differ a little, so the reading gets their mean. */
    Stream<SlowReading> slowReading(SlowRates slow, int field, int row) {
      double bps = sum(slow.rates(), field);
      return Double.isNaN(bps)
          ? Stream.empty()
          : Stream.of(new SlowReading(row, mean(slow.startMillis()), mean(slow.endMillis()), bps));
    }

    private long mean(long[] millis) {
      return IntStream.of(members).mapToLong(member -> millis[member]).sum() / members.length;
    }

    double sum(Map<String, RouterRates> byRouter, int field) {
      return sum(byRouter.get(router), field);
    }

    /** A total with a member missing is missing, not smaller. */
    private double sum(@Nullable RouterRates rates, int field) {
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

  private record Metered(
      int cable, PortGroup from, PortGroup to, TwoEnds forward, TwoEnds reverse) {}

  private record Edge(int node, PortGroup ports) {}

  /** Some ports, and the rows that their two directions measure. */
  private record Meter(PortGroup ports, int inRow, int outRow) {}

  private final Topology topology;
  private final Map<String, List<Meter>> metersOfRouter = new HashMap<>();
  private final List<Metered> cables = new ArrayList<>();
  private final List<Edge> edges = new ArrayList<>();

  public LinkMeter(NetworkConfig network) {
    topology = network.topology();

    for (int k = 0; k < network.cables().size(); k++) {
      Cable cable = network.cables().get(k);
      if (cable.ends().stream().anyMatch(end -> end.seriesName() != null)) {
        cables.add(
            new Metered(
                k,
                portAt(cable.from()),
                portAt(cable.to()),
                new TwoEnds(cable.forwardName(), cable.from().describe(), cable.to().describe()),
                new TwoEnds(cable.reverseName(), cable.to().describe(), cable.from().describe())));
      }
    }
    for (int node = 0; node < network.routers().size(); node++) {
      Router router = network.routers().get(node);
      if (!router.edge().isEmpty()) {
        edges.add(new Edge(node, new PortGroup(router.name(), router.edge())));
      }
    }
    for (Metered cable : cables) {
      int forward = topology.forwardLinkOf(cable.cable());
      addMeter(cable.from(), topology.reverseOf(forward), forward);
      addMeter(cable.to(), forward, topology.reverseOf(forward));
    }
    edges.forEach(
        edge ->
            addMeter(
                edge.ports(), topology.ingressRow(edge.node()), topology.egressRow(edge.node())));
  }

  private void addMeter(PortGroup ports, int inRow, int outRow) {
    metersOfRouter
        .computeIfAbsent(ports.router, key -> new ArrayList<>())
        .add(new Meter(ports, inRow, outRow));
  }

  private static PortGroup portAt(Cable.End end) {
    return new PortGroup(
        end.ratesKey(), Stream.ofNullable(end.seriesName()).map(PortPattern::new).toList());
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

  private static double join(
      TwoEnds link, PortGroup sender, PortGroup receiver, Map<String, RouterRates> byRouter) {
    return link.join(
        sender.sum(byRouter, RouterRates.OUT_BPS), receiver.sum(byRouter, RouterRates.IN_BPS));
  }

  /** A cable's ends that are both slow each give their own readings. */
  private List<SlowReading> slowReadings(List<SlowRates> slowRates) {
    List<SlowReading> readings = new ArrayList<>();
    for (SlowRates slow : slowRates) {
      for (Meter meter : metersOfRouter.getOrDefault(slow.rates().router(), List.of())) {
        meter.ports().slowReading(slow, RouterRates.IN_BPS, meter.inRow()).forEach(readings::add);
        meter.ports().slowReading(slow, RouterRates.OUT_BPS, meter.outRow()).forEach(readings::add);
      }
    }
    return readings;
  }

  public Readings read(Instant time, List<RouterRates> rates, List<SlowRates> slowRates) {
    Map<String, RouterRates> byRouter =
        rates.stream().collect(Collectors.toMap(RouterRates::router, Function.identity()));
    Readings readings = Readings.blank(time, topology.rowCount());
    double[] bps = readings.bps();
    Map<String, RouterRates> newest = new HashMap<>();
    slowRates.forEach(slow -> newest.put(slow.rates().router(), slow.rates()));
    newest.putAll(byRouter);
    for (Metered cable : cables) {
      PortGroup from = cable.from();
      PortGroup to = cable.to();
      int row = topology.forwardLinkOf(cable.cable());
      bps[row] = join(cable.forward(), from, to, byRouter);
      bps[topology.reverseOf(row)] = join(cable.reverse(), to, from, byRouter);
      from.noteState(newest, to);
      to.noteState(newest, from);
      if (from.isDown || to.isDown) {
        topology.linksOf(cable.cable()).forEach(readings.downLinks()::set);
      }
    }
    for (Edge edge : edges) {
      bps[topology.ingressRow(edge.node())] = edge.ports().sum(byRouter, RouterRates.IN_BPS);
      bps[topology.egressRow(edge.node())] = edge.ports().sum(byRouter, RouterRates.OUT_BPS);
    }
    return readings.plus(slowReadings(slowRates));
  }
}
