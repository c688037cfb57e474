package netkrige.kriging.synthetic;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Topology;

/**
 * Seeded, independent flows for a network. It holds four bytes for each flow and slot. Immutable.
 *
 * @param moments without the daily cycle, and before flows are cut off at zero
 */
public record Simulation(Traffic traffic, FlowMoments moments, float[][] noise) {
  private static final double BUSIEST_UTILISATION = 0.4;
  private static final double LOG_SCATTER = 0.5;
  private static final double DEVIATION_SHARE = 0.25;

  /** The flows have the survey's moments, or else made-up ones that suit the topology. */
  public static Simulation of(Prior prior, Traffic traffic, int slotCount, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    RoutingMatrix routing = RoutingMatrix.configured(prior.topology());
    FlowMoments survey = prior.survey();
    FlowMoments moments =
        survey != null ? survey.withUnknownVariancesGuessed() : invent(prior, routing, random);
    Function<RandomGenerator, double[]> sampler = traffic.sampler(slotCount);
    float[][] noise = new float[moments.meanBps().length][];
    for (int flow = 0; flow < noise.length; flow++) {
      double[] path =
          routing.isRouted(flow) && moments.meanBps()[flow] > 0
              ? sampler.apply(random)
              : new double[0];
      noise[flow] = new float[path.length];
      for (int slot = 0; slot < path.length; slot++) {
        noise[flow][slot] = (float) path[slot];
      }
    }
    return new Simulation(traffic, moments, noise);
  }

  /** Scattered gravity flows, scaled to the typical rates if there are any. */
  private static FlowMoments invent(Prior prior, RoutingMatrix routing, RandomGenerator random) {
    double[] meanBps = FlowMoments.gravity(routing).meanBps();
    Arrays.setAll(meanBps, flow -> meanBps[flow] * Math.exp(LOG_SCATTER * random.nextGaussian()));
    double[] loads = routing.loads(meanBps);
    Topology topology = prior.topology();
    double busiest = 0;
    double hintedBps = 0;
    double hintedLoad = 0;
    for (int link = 0; link < topology.linkCount(); link++) {
      busiest = Math.max(busiest, loads[link] / topology.capacityBps(link));
      if (!Double.isNaN(prior.typicalBps(link))) {
        hintedBps += prior.typicalBps(link);
        hintedLoad += loads[link];
      }
    }
    double scale =
        hintedLoad > 0 ? hintedBps / hintedLoad : busiest > 0 ? BUSIEST_UTILISATION / busiest : 0;
    Arrays.setAll(meanBps, flow -> scale * meanBps[flow]);
    return new FlowMoments(
        meanBps,
        Matrices.vector(meanBps.length, flow -> Math.pow(DEVIATION_SHARE * meanBps[flow], 2)));
  }

  /** Every flow's rate. Slots wrap around; {@code second} only sets the time of day. */
  public double[] flowsBps(long slot, long second) {
    double daily = traffic.dailyFactor(second);
    double[] bps = new double[noise.length];
    for (int flow = 0; flow < bps.length; flow++) {
      if (noise[flow].length > 0) {
        double swing =
            Math.sqrt(moments.variance()[flow])
                * noise[flow][Math.floorMod(slot, noise[flow].length)];
        bps[flow] = Math.max(0, daily * moments.meanBps()[flow] + swing);
      }
    }
    return bps;
  }
}
