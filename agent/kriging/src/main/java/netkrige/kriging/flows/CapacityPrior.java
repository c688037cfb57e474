package netkrige.kriging.flows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Topology;

/**
 * What the capacities suggest, given the levels of some rows. A link is about as full as the known
 * links of its size. A flow grows with the capacity at each of its ends and falls with its length,
 * but does not overfill a link on its way. Not thread-safe.
 */
final class CapacityPrior {
  /** With no level known at all, this gives the flows a scale, which only their shape needs. */
  private static final double ASSUMED_UTILISATION = 0.2;

  /** How full a cable is taken to be whose stated capacity is too low. */
  private static final double OVERFULL_UTILISATION = 0.4;

  private static final double LEAST_BPS = 1;
  private static final int NARROWING_ROUNDS = 3;

  private final Flows flows;
  private final Topology topology;
  private final double[] knownBps;
  private final int[] knownLinks;
  private final double[] suggestedBps;
  private final double[] flowBps;
  private final Map<Double, Double> likeShares = new HashMap<>();

  /** {@code knownBps} goes by row, with NaN for none. */
  CapacityPrior(Flows flows, BitSet downLinks, double[] knownBps) {
    this.flows = flows;
    this.knownBps = knownBps;
    topology = flows.topology();
    knownLinks = IntStream.range(0, topology.linkCount()).filter(this::isKnown).toArray();
    flowBps = gravity();
    suggestedBps = suggest(scaleToKnown());
    for (int round = 0; round < NARROWING_ROUNDS; round++) {
      narrow();
      scaleToKnown();
    }
    for (int link = 0; link < topology.linkCount(); link++) {
      Topology.Link ends = topology.links().get(link);
      boolean isTransit =
          topology.nodes().get(ends.from()).transit() || topology.nodes().get(ends.to()).transit();
      double share = (isTransit ? Tuning.TRANSIT_LOCAL_FACTOR : 1) * Tuning.LOCAL_SHARE;
      flowBps[flows.local(link)] = downLinks.get(link) ? 0 : share * suggestedBps[link];
    }
  }

  private boolean isKnown(int row) {
    return !Double.isNaN(knownBps[row]);
  }

  /** A cable that carries more than its stated capacity is larger than stated. */
  private double capacityBps(int link) {
    double capacityBps = topology.capacityBps(link);
    return topology
        .linksOf(topology.cableOf(link))
        .filter(each -> knownBps[each] > capacityBps)
        .mapToDouble(each -> knownBps[each] / OVERFULL_UTILISATION)
        .max()
        .orElse(capacityBps);
  }

  private double[] gravity() {
    double[] routerBps = new double[topology.nodes().size()];
    for (int link = 0; link < topology.linkCount(); link++) {
      routerBps[topology.nodeOf(link)] += capacityBps(link);
    }
    return Matrices.vector(
        flows.count(),
        flow ->
            flow < flows.pairCount() && flows.routing().isRouted(flow)
                ? routerBps[topology.sourceOf(flow)]
                    * routerBps[topology.destinationOf(flow)]
                    / Math.pow(Math.max(1, flows.routing().hopCount(flow)), Tuning.HOP_POWER)
                : 0);
  }

  /** Gives the flows the known rows' total, and returns their loads. */
  private double[] scaleToKnown() {
    double[] loadsBps = flows.loads(flowBps);
    int[] known =
        IntStream.range(0, knownBps.length)
            .filter(row -> isKnown(row) && loadsBps[row] > 0)
            .toArray();
    int[] anchors = known.length > 0 ? known : IntStream.range(0, topology.linkCount()).toArray();
    double wantedBps =
        IntStream.of(anchors)
            .mapToDouble(row -> known.length > 0 ? knownBps[row] : assumedBps(row))
            .sum();
    double totalBps = IntStream.of(anchors).mapToDouble(row -> loadsBps[row]).sum();
    double scale = totalBps > 0 ? Math.max(LEAST_BPS, wantedBps) / totalBps : 0;
    Arrays.setAll(flowBps, flow -> scale * flowBps[flow]);
    return Matrices.vector(loadsBps.length, row -> scale * loadsBps[row]);
  }

  /** A link's load when no flow crosses any known row. */
  private double assumedBps(int link) {
    double capacityBps = capacityBps(link);
    return (knownLinks.length > 0 ? utilisation(capacityBps) : ASSUMED_UTILISATION) * capacityBps;
  }

  /** How far a known link counts as being of some capacity, from 0 to 1. */
  private double likeness(int link, double capacityBps) {
    double distance = Math.log(capacityBps / capacityBps(link)) / Tuning.SIZE_LOG_WIDTH;
    return Math.exp(-distance * distance / 2);
  }

  /** Of the known links, with those near a capacity counting more. */
  private double utilisation(double capacityBps) {
    double sum = 0;
    double weights = 0;
    for (int link : knownLinks) {
      double weight = Tuning.ANY_SIZE_LINKS / knownLinks.length + likeness(link, capacityBps);
      sum += weight * knownBps[link] / capacityBps(link);
      weights += weight;
    }
    return sum / weights;
  }

  private double[] suggest(double[] loadsBps) {
    int linkCount = topology.linkCount();
    double routedUtilisation =
        Arrays.stream(loadsBps, 0, linkCount).sum()
            / IntStream.range(0, linkCount).mapToDouble(this::capacityBps).sum();
    Map<Double, Double> bySize = new HashMap<>();
    return Matrices.vector(
        loadsBps.length,
        row -> {
          if (row >= linkCount) {
            return Math.max(LEAST_BPS, loadsBps[row]);
          }
          double utilisation =
              knownLinks.length == 0
                  ? routedUtilisation
                  : bySize.computeIfAbsent(topology.capacityBps(row), this::utilisation);
          return Math.max(LEAST_BPS, utilisation * capacityBps(row));
        });
  }

  /** Cuts each flow by as much as the fullest link on its way is too full. */
  private void narrow() {
    RoutingMatrix routing = flows.routing();
    double[] loadsBps = flows.loads(flowBps);
    for (int flow = 0; flow < flows.pairCount(); flow++) {
      double excess = 1;
      for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
        int row = routing.row(entry);
        if (topology.isLink(row)) {
          excess = Math.max(excess, loadsBps[row] / (Tuning.FULLEST_START * suggestedBps[row]));
        }
      }
      flowBps[flow] /= excess;
    }
  }

  /** A row's load, if it were as full as others of its size. Above zero. */
  double suggestedBps(int row) {
    return suggestedBps[row];
  }

  /**
   * The same for the size of an error. Few links, or links of other sizes, do not show that it is
   * idle.
   */
  double doubtfulBps(int row) {
    if (!topology.isLink(row) || knownLinks.length == 0) {
      return suggestedBps[row];
    }
    double likeLinks = likeShare(row) * knownLinks.length;
    return Math.max(
        suggestedBps[row],
        ASSUMED_UTILISATION * topology.capacityBps(row) / Math.max(1, likeLinks * likeLinks));
  }

  /** The share of the known links that are of a row's size. */
  double likeShare(int row) {
    return likeShares.computeIfAbsent(
        topology.capacityBps(row),
        size ->
            IntStream.of(knownLinks)
                .mapToDouble(link -> Math.pow(likeness(link, size), 2))
                .average()
                .orElse(0));
  }

  /** The mean of every flow, local ones included. */
  double[] flowBps() {
    return flowBps.clone();
  }
}
