package netkrige.kriging.flows;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import netkrige.kriging.Tuning;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Topology;

/** The mean and the variance of every flow, in bit/s and its square. */
public record FlowMoments(double[] meanBps, double[] variance) {

  /** The variances that flows of these means usually have. */
  public static double[] usualVariance(double[] meanBps) {
    return usualVariance(meanBps, flow -> Double.POSITIVE_INFINITY);
  }

  /** The same, where a flow behind a small link is held against flows of that link's size. */
  static double[] usualVariance(double[] meanBps, IntToDoubleFunction largestBps) {
    double typicalBps = typicalSizeBps(meanBps);
    double[] variance = new double[meanBps.length];
    Arrays.setAll(
        variance,
        flow -> {
          double unitBps =
              Math.min(typicalBps, Math.max(meanBps[flow], largestBps.applyAsDouble(flow)));
          return Math.pow(Tuning.FLOW_DEVIATION_SHARE * unitBps, 2)
              * Math.pow(meanBps[flow] / unitBps, 2 * Tuning.DEVIATION_POWER);
        });
    return variance;
  }

  /** The size of flow that carries most bytes: the mean of the flows, each weighted by itself. */
  public static double typicalSizeBps(double[] meanBps) {
    double sum = 0;
    double sumOfSquares = 0;
    for (double mean : meanBps) {
      sum += mean;
      sumOfSquares += mean * mean;
    }
    return sum > 0 ? sumOfSquares / sum : 1;
  }

  /** These moments, with the usual variance wherever it is NaN. */
  public FlowMoments withUnknownVariancesGuessed() {
    double[] guessed = usualVariance(meanBps);
    Arrays.setAll(guessed, flow -> Double.isNaN(variance[flow]) ? guessed[flow] : variance[flow]);
    return new FlowMoments(meanBps, guessed);
  }

  /**
   * A guess from the topology, right at best up to a factor: a flow grows with the root of the
   * capacity at each end, and falls with the root of its length.
   */
  public static FlowMoments gravity(RoutingMatrix routing) {
    Topology topology = routing.topology();
    double[] capacityBps = new double[topology.nodes().size()];
    topology.links().forEach(link -> capacityBps[link.from()] += link.capacityBps());
    double[] mean = new double[topology.flowCount()];
    for (int flow = 0; flow < mean.length; flow++) {
      double ends =
          capacityBps[topology.sourceOf(flow)] * capacityBps[topology.destinationOf(flow)];
      mean[flow] =
          routing.isRouted(flow) ? Math.sqrt(ends / Math.max(1, routing.hopCount(flow))) : 0;
    }
    return new FlowMoments(mean, usualVariance(mean));
  }
}
