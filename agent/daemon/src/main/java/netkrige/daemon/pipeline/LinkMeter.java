package netkrige.daemon.pipeline;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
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
  /** A polled cable end, with the rows that leave and enter its port. */
  private record Tap(String router, String port, int leavingRow, int enteringRow) {}

  private final NetworkConfig network;
  private final Topology topology;
  private final List<Tap> taps = new ArrayList<>();
  private final BitSet measuredRows = new BitSet();

  public LinkMeter(NetworkConfig network, Topology topology) {
    this.network = network;
    this.topology = topology;
    for (int k = 0; k < network.cables().size(); k++) {
      Cable cable = network.cables().get(k);
      for (Cable.End end : network.polledEnds(cable)) {
        int leavingRow = end.equals(cable.from()) ? 2 * k : 2 * k + 1;
        taps.add(new Tap(end.router(), requireNonNull(end.port()), leavingRow, leavingRow ^ 1));
        measuredRows.set(2 * k, 2 * k + 2);
      }
    }
    for (int node = 0; node < network.routers().size(); node++) {
      Router router = network.routers().get(node);
      if (router.agent() != null && !router.edge().isEmpty()) {
        measuredRows.set(topology.ingressRow(node));
        measuredRows.set(topology.egressRow(node));
      }
    }
  }

  /** The rows that the config measures, whether or not their routers answer. */
  public BitSet measuredRows() {
    return (BitSet) measuredRows.clone();
  }

  /** The same readings, less those of rows that the config does not measure. */
  public Readings onlyMeasured(Readings readings) {
    double[] bps = new double[topology.rowCount()];
    Arrays.setAll(bps, row -> measuredRows.get(row) ? readings.bps()[row] : Double.NaN);
    return new Readings(readings.time(), bps, readings.downLinks());
  }

  public Readings read(Instant time, List<RouterRates> rates) {
    Map<String, RouterRates> byRouter =
        rates.stream().collect(Collectors.toMap(RouterRates::router, Function.identity()));
    double[] bps = new double[topology.rowCount()];
    Arrays.fill(bps, Double.NaN);
    BitSet downLinks = new BitSet();
    for (Tap tap : taps) {
      RouterRates router = byRouter.get(tap.router());
      int port = router == null ? -1 : Port.find(router.ports(), tap.port());
      if (router != null && port >= 0) {
        merge(bps, tap.leavingRow(), router.block().get(port, RouterRates.OUT_BPS));
        merge(bps, tap.enteringRow(), router.block().get(port, RouterRates.IN_BPS));
        if (router.block().get(port, RouterRates.UP) == 0) {
          downLinks.set(tap.leavingRow());
          downLinks.set(tap.enteringRow());
        }
      }
    }
    for (int node = 0; node < network.routers().size(); node++) {
      RouterRates router = byRouter.get(network.routers().get(node).name());
      if (router != null && measuredRows.get(topology.ingressRow(node))) {
        bps[topology.ingressRow(node)] =
            edgeTotal(router, network.routers().get(node).edge(), RouterRates.IN_BPS);
        bps[topology.egressRow(node)] =
            edgeTotal(router, network.routers().get(node).edge(), RouterRates.OUT_BPS);
      }
    }
    return new Readings(time, bps, downLinks);
  }

  private static void merge(double[] bps, int row, double reading) {
    if (!Double.isNaN(reading)) {
      bps[row] = Double.isNaN(bps[row]) ? reading : (bps[row] + reading) / 2;
    }
  }

  /** A total with a member missing is missing, not smaller. */
  private static double edgeTotal(RouterRates router, List<PortPattern> edge, int field) {
    if (edge.stream()
        .anyMatch(pattern -> Port.matching(router.ports(), pattern).findAny().isEmpty())) {
      return Double.NaN;
    }
    return edge.stream()
        .flatMapToInt(pattern -> Port.matching(router.ports(), pattern))
        .distinct()
        .mapToDouble(port -> router.block().get(port, field))
        .sum();
  }
}
