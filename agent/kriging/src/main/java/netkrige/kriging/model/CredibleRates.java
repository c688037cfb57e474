package netkrige.kriging.model;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.SlowReading;
import netkrige.network.Topology;

/** The readings that the model takes in, with wild ones cut down so that they cannot spoil it. */
final class CredibleRates {
  /**
   * Readings count as at most this many times the capacity, until they show that it is mistyped.
   */
  private static final double CREDIBLE_CAPACITIES = 4;

  /** Beyond any link, and low enough for a float to hold its square. */
  private static final double MAX_BPS = 1e16;

  private final Topology topology;
  private final BitSet polledRows;
  private final IntToDoubleFunction capacityBps;
  private final double totalCapacityBps;

  /** {@code capacityBps} gives each link's capacity as it is believed now. */
  CredibleRates(Topology topology, BitSet polledRows, IntToDoubleFunction capacityBps) {
    this.topology = topology;
    this.polledRows = polledRows;
    this.capacityBps = capacityBps;
    totalCapacityBps = topology.links().stream().mapToDouble(Topology.Link::capacityBps).sum();
  }

  /** By row, with NaN for one that is down or not polled. */
  double[] bps(Readings readings, RoutingState routes) {
    double[] bps = readings.only(polledRows).bps();
    for (int row = 0; row < bps.length; row++) {

      bps[row] =
          routes.isDown(row) || bps[row] < 0
              ? Double.NaN
              : Math.min(Math.abs(bps[row]), maxBps(row));
    }
    return bps;
  }

  private double maxBps(int row) {
    return Math.min(
        MAX_BPS,
        CREDIBLE_CAPACITIES
            * (topology.isLink(row) ? capacityBps.applyAsDouble(row) : 10 * totalCapacityBps));
  }

  List<SlowReading> slow(Readings readings) {
    return readings.slow().stream()
        .filter(each -> each.bps() >= 0 && each.spanSeconds() > 0)
        .map(
            each ->
                new SlowReading(
                    each.row(),
                    each.startMillis(),
                    each.endMillis(),
                    Math.min(each.bps(), maxBps(each.row()))))
        .toList();
  }
}
