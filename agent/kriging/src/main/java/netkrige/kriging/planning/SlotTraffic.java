package netkrige.kriging.planning;

import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.matrix.RateBands;
import netkrige.network.Forecast;

/**
 * The traffic of one slot. Immutable.
 *
 * @param flowBps by flow, local ones included; they add up to the rows' rates
 */
public record SlotTraffic(double[] flowBps, RateBands rows) {
  /**
   * With each link's band reaching higher by so much, and then all multiplied by {@code growth}.
   */
  public SlotTraffic grown(double[] headroomBps, double growth) {
    return new SlotTraffic(
        Matrices.vector(flowBps.length, flow -> growth * flowBps[flow]),
        RateBands.of(
            rows.bps().length,
            row ->
                new Forecast(
                    growth * rows.bps()[row],
                    growth * rows.lower()[row],
                    growth
                        * (rows.upper()[row]
                            + (row < headroomBps.length ? headroomBps[row] : 0)))));
  }
}
