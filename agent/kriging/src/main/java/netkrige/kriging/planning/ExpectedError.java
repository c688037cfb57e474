package netkrige.kriging.planning;

import java.util.stream.DoubleStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.Evidence;

/**
 * The summed absolute error that the default model expects on all links, over their summed traffic.
 * It has the two main parts of a virtual link's band. With the kriging deviation s, the deviation
 * s0 with nothing measured, and the mean error e of the link's level, a link adds:
 *
 * <pre>
 *   hypot(sqrt(2 / pi) s, min(1, UNEXPLAINED_GAIN s / s0) e)
 * </pre>
 */
final class ExpectedError {
  private static final double MEAN_ERROR_PER_DEVIATION = Math.sqrt(2 / Math.PI);

  private final double[] priorDeviationBps;
  private final double[] levelErrorBps;
  private final double trafficBps;

  /** The deviations go by link. */
  ExpectedError(FlowFit flows, SlowLevels slow, double[] priorDeviationBps) {
    this.priorDeviationBps = priorDeviationBps;
    double[] loadsBps = flows.loadsBps();
    double[] routedBps = flows.flows().routing().loads(flows.meanBps());
    trafficBps =
        DoubleStream.of(loadsBps).limit(priorDeviationBps.length).filter(bps -> bps > 0).sum();
    levelErrorBps =
        Matrices.vector(
            priorDeviationBps.length,
            link -> {
              if (slow.isSlow(link) || flows.routes().isDown(link)) {
                return 0;
              }
              // What no route uses carries next to nothing, whatever its capacity suggests.
              if (routedBps[link] == 0) {
                return Math.abs(loadsBps[link]);
              }
              return flows.evidence()[link] == Evidence.TYPICAL
                  ? Tuning.TYPICAL_MISFIT * loadsBps[link]
                  : flows.levels().errorBps()[link];
            });
  }

  /** NaN if there is no traffic. A measured link has a deviation of zero. */
  double share(double[] deviationBps) {
    double errorBps = 0;
    for (int link = 0; link < deviationBps.length; link++) {
      double unexplained =
          Math.min(1, Tuning.UNEXPLAINED_GAIN * deviationBps[link] / priorDeviationBps[link]);
      errorBps +=
          Math.hypot(
              MEAN_ERROR_PER_DEVIATION * deviationBps[link], unexplained * levelErrorBps[link]);
    }
    return trafficBps > 0 ? errorBps / trafficBps : Double.NaN;
  }
}
