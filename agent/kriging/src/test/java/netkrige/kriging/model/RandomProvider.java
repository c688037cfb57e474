package netkrige.kriging.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import netkrige.kriging.Networks;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.NodeKind;
import netkrige.network.Topology;

/**
 * A random network with links of 10M to 400G, and traffic that owes nothing to the model's prior:
 * much of it goes to and from two gateways, and it is multiplicative.
 */
final class RandomProvider {
  static final int SLOTS_A_DAY = 48;
  private static final double[] SIZES_BPS = {4e11, 1e11, 4e10, 1e10, 1e9, 1e8, 1e7};

  final Topology topology;
  private final Random random;
  private final RoutingMatrix routing;
  private final double[] meanBps;
  private final double[] surveyedBps;
  private final double[] typicalBps;
  private final double[] logSwing;

  RandomProvider(long seed) {
    random = new Random(seed * 7919);
    int count = 10 + random.nextInt(12);
    int[] size =
        IntStream.range(0, count)
            .map(node -> Math.max(0, node - 1) * SIZES_BPS.length / (count - 1))
            .toArray();
    List<Topology.Link> links = new ArrayList<>();
    for (int node = 1; node < count; node++) {
      int homes = node > 2 && random.nextInt(3) == 0 ? 2 : 1;
      for (int home : random.ints(0, node).distinct().limit(homes).toArray()) {
        double capacityBps = SIZES_BPS[size[node]];
        long metric = Math.round(1e12 / capacityBps);
        links.add(
            new Topology.Link(home + "->" + node, home, node, capacityBps, metric, Double.NaN));
        links.add(
            new Topology.Link(node + "->" + home, node, home, capacityBps, metric, Double.NaN));
      }
    }
    topology =
        new Topology(
            IntStream.range(0, count)
                .mapToObj(node -> new Topology.Node("r" + node, NodeKind.ROUTER))
                .toList(),
            links,
            List.of());
    routing = RoutingMatrix.configured(topology);
    double[] userBps = Matrices.vector(count, node -> 0.15 * SIZES_BPS[size[node]] * scatter(0.5));
    double totalBps = Arrays.stream(userBps).sum();
    meanBps =
        Matrices.vector(
            topology.flowCount(),
            flow -> {
              int source = topology.sourceOf(flow);
              int destination = topology.destinationOf(flow);
              double bps =
                  (source < 2 ? 0.3 * userBps[destination] : 0)
                      + (destination < 2 ? 0.1 * userBps[source] : 0)
                      + 0.4 * userBps[source] * userBps[destination] / totalBps;
              return bps * scatter(0.6);
            });
    halveWhatOverfills();
    surveyedBps = Matrices.vector(meanBps.length, flow -> meanBps[flow] * scatter(0.15));
    typicalBps = Arrays.stream(routing.loads(meanBps)).map(bps -> bps * scatter(0.2)).toArray();
    logSwing = Matrices.vector(meanBps.length, flow -> 0.2 * random.nextGaussian());
  }

  private double scatter(double logDeviation) {
    return Math.exp(logDeviation * random.nextGaussian());
  }

  private void halveWhatOverfills() {
    for (int link = 0; link < topology.linkCount(); link++) {
      int row = link;
      double[] shares =
          routing.sumsAlongFlows(Matrices.vector(topology.rowCount(), each -> each == row ? 1 : 0));
      while (routing.loads(meanBps)[link] > 0.4 * topology.capacityBps(link)) {
        Arrays.setAll(meanBps, flow -> meanBps[flow] / (shares[flow] > 0 ? 2 : 1));
      }
    }
  }

  /** The next slot's loads, by row. */
  double[] next(int slot) {
    double daily = 1 + 0.3 * Math.sin(2 * Math.PI * slot / SLOTS_A_DAY);
    Arrays.setAll(logSwing, flow -> 0.8 * logSwing[flow] + 0.12 * random.nextGaussian());
    return routing.loads(
        Matrices.vector(meanBps.length, flow -> daily * meanBps[flow] * Math.exp(logSwing[flow])));
  }

  /** Each flow has drifted since, and the survey gives no deviations. */
  FlowMoments oldSurvey() {
    return new FlowMoments(surveyedBps, Matrices.vector(meanBps.length, flow -> Double.NaN));
  }

  /** With a typical rate on each of these links that is roughly a share of the true one. */
  Topology withTypicalRates(BitSet links, double share) {
    Topology hinted = topology;
    for (int link : links.stream().toArray()) {
      hinted = Networks.withTypical(hinted, link, share * typicalBps[link]);
    }
    return hinted;
  }

  /** The links of two fifths of the cables. */
  int[] someLinks() {
    return random
        .ints(0, topology.cableCount())
        .distinct()
        .limit(topology.cableCount() * 2L / 5)
        .flatMap(topology::linksOf)
        .toArray();
  }
}
