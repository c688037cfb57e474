package netkrige.collector.metering;

import java.time.Instant;
import java.util.ArrayList;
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
import netkrige.network.Readings;
import netkrige.network.Topology;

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

  private record Metered(
      int cable, PortGroup from, PortGroup to, TwoEnds forward, TwoEnds reverse) {}

  private record Edge(int node, PortGroup ports) {}

  private final Topology topology;
  private final List<Metered> cables = new ArrayList<>();
  private final List<Edge> edges = new ArrayList<>();

  public LinkMeter(NetworkConfig network) {
    topology = network.topology();
    BitSet measuredRows = network.measuredRows();
    for (int k = 0; k < network.cables().size(); k++) {
      Cable cable = network.cables().get(k);
      if (measuredRows.get(topology.forwardLinkOf(k))) {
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
      if (measuredRows.get(topology.ingressRow(node))) {
        edges.add(new Edge(node, new PortGroup(router.name(), router.edge())));
      }
    }
  }

  private static PortGroup portAt(Cable.End end) {
    return new PortGroup(
        end.router(), Stream.ofNullable(end.port()).map(PortPattern::new).toList());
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

  public Readings read(Instant time, List<RouterRates> rates) {
    Map<String, RouterRates> byRouter =
        rates.stream().collect(Collectors.toMap(RouterRates::router, Function.identity()));
    Readings readings = Readings.blank(time, topology.rowCount());
    double[] bps = readings.bps();
    for (Metered cable : cables) {
      PortGroup from = cable.from();
      PortGroup to = cable.to();
      int row = topology.forwardLinkOf(cable.cable());
      bps[row] = join(cable.forward(), from, to, byRouter);
      bps[topology.reverseOf(row)] = join(cable.reverse(), to, from, byRouter);
      from.noteState(byRouter, to);
      to.noteState(byRouter, from);
      if (from.isDown || to.isDown) {
        topology.linksOf(cable.cable()).forEach(readings.downLinks()::set);
      }
    }
    for (Edge edge : edges) {
      bps[topology.ingressRow(edge.node())] = edge.ports().sum(byRouter, RouterRates.IN_BPS);
      bps[topology.egressRow(edge.node())] = edge.ports().sum(byRouter, RouterRates.OUT_BPS);
    }
    return readings;
  }
}
