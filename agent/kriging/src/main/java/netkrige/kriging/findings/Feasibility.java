package netkrige.kriging.findings;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.ForwardingTrees;
import netkrige.kriging.flows.LevelTest;
import netkrige.kriging.history.Sample;

/**
 * Whether any flows at all could give the recent readings under the routing. This assumes nothing
 * of the traffic, so it needs no survey. It can fail only where edge totals or transit routers
 * limit the flows. The nearest flows come from the steps {@code x *= A'(y / Ax) / A'1}.
 */
final class Feasibility {
  private static final long RECENT_SECONDS = 3_600;
  private static final int MAX_STEPS = 300;

  /** A row's mean is comparable with the others' if it was read for this share of the time. */
  private static final double LEAST_READ_SHARE = 0.9;

  private Feasibility() {}

  /** By row, the nearest possible rate over the one that was read; NaN where they agree. */
  static double[] possibleShares(FlowFit routed, List<Sample> samples) {
    ForwardingTrees routing = new ForwardingTrees(routed.flows().routing());
    double[] offsetBps = routed.levels().test().offsetBps();
    double[] seenBps = recentBps(samples);
    // A step cannot revive a flow that is zero.
    double[] flowBps =
        Matrices.vector(routed.flows().pairCount(), flow -> Math.max(1, routed.meanBps()[flow]));
    double[] loadsBps = routing.loads(flowBps);
    // A link that no route uses, or that reads nothing, is a finding of its own.
    Arrays.setAll(
        seenBps, row -> loadsBps[row] > 0 && seenBps[row] > 0 ? seenBps[row] : Double.NaN);
    double[] readings =
        routing.sumsAlongFlows(
            Matrices.vector(seenBps.length, row -> Double.isNaN(seenBps[row]) ? 0 : 1),
            new double[flowBps.length]);
    double[] shares = new double[seenBps.length];
    for (int step = 0; step < MAX_STEPS; step++) {
      double[] fittedBps = routing.loads(flowBps);
      Arrays.setAll(
          shares,
          row ->
              Math.abs(LevelTest.misfit(seenBps[row], fittedBps[row], offsetBps[row]))
                      > Tuning.IMPOSSIBLE_MISFIT / 2
                  ? fittedBps[row] / seenBps[row]
                  : Double.NaN);
      if (Arrays.stream(shares).allMatch(Double::isNaN)) {
        break;
      }
      double[] gains =
          routing.sumsAlongFlows(
              Matrices.vector(
                  seenBps.length,
                  row -> Double.isNaN(seenBps[row]) ? 0 : seenBps[row] / fittedBps[row]),
              new double[flowBps.length]);
      Arrays.setAll(
          flowBps,
          flow ->
              readings[flow] > 0 ? flowBps[flow] * gains[flow] / readings[flow] : flowBps[flow]);
    }
    return shares;
  }

  /** Each row's mean over the newest slots that had the present routes. */
  private static double[] recentBps(List<Sample> samples) {
    Sample newest = samples.get(samples.size() - 1);
    List<Sample> recent =
        samples.stream()
            .filter(
                each ->
                    each.second() > newest.second() - RECENT_SECONDS
                        && each.routes().equals(newest.routes()))
            .toList();
    return IntStream.range(0, newest.bps().length)
        .mapToDouble(
            row -> {
              double[] read =
                  recent.stream()
                      .filter(each -> each.isMeasured(row))
                      .mapToDouble(each -> each.bps()[row])
                      .toArray();
              return read.length >= LEAST_READ_SHARE * recent.size()
                  ? Arrays.stream(read).sum() / read.length
                  : Double.NaN;
            })
        .toArray();
  }
}
