package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.Flows;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Forecast;
import netkrige.network.Kind;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;

/**
 * Loads under other routes. Each link keeps its present rate, plus the flows that move onto it,
 * less those that leave: {@code after = now + (A_new - A) x}. The flows x are kriged from the
 * measured and the slow rows. The doubt in what moves comes from random flows that all agree with
 * the readings, and adds to the link's present band. Immutable.
 */
public final class WhatIf {
  private static final int DRAWS = 64;

  /**
   * What would happen.
   *
   * @param links by link; a rate may be above capacity, which is the demand on it
   * @param strandedBps traffic that is left with no path; NaN if there is some, of unknown rate
   */
  public record Impact(List<Forecast> links, double strandedBps) {}

  /** A link's load under its worst failure. The cable is -1 if no failure adds to it. */
  public record Worst(int cable, Forecast load) {}

  /**
   * What single failures do.
   *
   * @param worst by link
   * @param strandedBps by cable, for those whose failure leaves some pair with no path
   */
  public record Failures(List<Worst> worst, Map<Integer, Double> strandedBps) {}

  private final FlowFit fit;
  private final Flows flows;
  private final Estimates now;
  private final double[] flowBps;
  private final double[] loadsBps;
  private final List<double[]> draws = new ArrayList<>();
  private final List<double[]> drawnLoads = new ArrayList<>();

  /** {@code fit} must be under the routes of the slot. */
  public WhatIf(FlowFit fit, Estimates now) {
    this.fit = fit;
    this.now = now;
    RoutingState routes = fit.routes();
    flows = fit.flows();
    FlowFit doubtful = fit.withDoubtfulMeans();
    IntPredicate hasRate =
        row ->
            (now.kind()[row] != Kind.VIRTUAL || now.evidence()[row] == Evidence.SLOW)
                && !Double.isNaN(now.bps()[row]);
    RowSubset known = new RowSubset(now.bps().length, hasRate.and(row -> !routes.isDown(row)));
    DMatrixRMaj precision = Matrices.inverse(doubtful.covarianceOf(known));
    BinaryOperator<double[]> agreeing =
        (start, targetBps) -> {
          double[] loads = flows.loads(start);
          double[] pull =
              Matrices.times(
                  precision,
                  Matrices.vector(
                      known.size(), i -> targetBps[known.row(i)] - loads[known.row(i)]));
          double[] change = doubtful.covariance().withRows(known.spread(pull, 0));
          return Matrices.vector(start.length, flow -> start[flow] + change[flow]);
        };
    flowBps = agreeing.apply(fit.meanBps(), now.bps());
    loadsBps = flows.loads(flowBps);
    RandomGenerator random = new SplittableRandom(1);
    for (int draw = 0; draw < DRAWS; draw++) {
      draws.add(agreeing.apply(doubtful.covariance().draw(random), new double[loadsBps.length]));
      drawnLoads.add(flows.loads(draws.get(draw)));
    }
  }

  /** With all traffic multiplied by {@code growth}. A link with no estimate now has NaN. */
  public Impact under(RoutingState other, double growth) {
    Rerouting rerouted = new Rerouting(fit, other, -1);
    double[] bps = rates(rerouted);
    List<double[]> extremesBps = takeoversByOne(rerouted);
    double[] variance = new double[bps.length];
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] after = rerouted.loads(draws.get(draw));
      double[] before = drawnLoads.get(draw);
      Arrays.setAll(
          variance, link -> variance[link] + Math.pow(after[link] - before[link], 2) / DRAWS);
    }
    List<Forecast> links = new ArrayList<>();
    for (int link = 0; link < bps.length; link++) {
      double scale = other.isDown(link) ? 0 : growth;
      double moved =
          Math.hypot(
              Estimates.Z95 * Math.sqrt(variance[link]),
              Tuning.ROUTING_DOUBT * (bps[link] - now.bps()[link]));
      boolean isMeasured = now.kind()[link] == Kind.MEASURED;
      double lower =
          bps[link] - Math.hypot(moved, isMeasured ? 0 : now.bps()[link] - now.lower()[link]);
      double upper =
          bps[link] + Math.hypot(moved, isMeasured ? 0 : now.upper()[link] - now.bps()[link]);
      double least = 0;
      double most = 0;
      for (double[] extremeBps : extremesBps) {
        least = Math.min(least, extremeBps[link] - bps[link]);
        most = Math.max(most, extremeBps[link] - bps[link]);
      }
      links.add(
          Forecast.within(
              scale * bps[link],
              scale * (lower + least),
              scale * (upper + most),
              Double.POSITIVE_INFINITY));
    }
    return new Impact(links, rerouted.strandedPairCount() > 0 ? growth * strandedBps(rerouted) : 0);
  }

  /**
   * BGP may give a failed upstream's traffic to any one of the others, so a band spans them all.
   */
  private List<double[]> takeoversByOne(Rerouting shared) {
    return flows
        .topology()
        .nodesOf(NodeKind.UPSTREAM)
        .filter(upstream -> shared.hasTakeover())
        .mapToObj(upstream -> rates(new Rerouting(fit, shared.routes(), upstream)))
        .toList();
  }

  /** For each link, the cable whose failure on top of {@code base} loads it most. */
  public Failures singleFailures(RoutingState base, double growth, IntConsumer beforeCable) {
    Topology topology = flows.topology();
    Rerouting unfailed = new Rerouting(fit, base, -1);
    double[] mostBps = rates(unfailed);
    int[] worstCable = new int[mostBps.length];
    Arrays.fill(worstCable, -1);
    Map<Integer, Double> strandedBps = new TreeMap<>();
    long strandedPairs = unfailed.strandedPairCount();
    for (int cable = 0; cable < topology.cableCount(); cable++) {
      beforeCable.accept(cable);
      Rerouting failed = new Rerouting(fit, base.without(topology.linksOf(cable)), -1);
      double[] bps = rates(failed);
      for (int link = 0; link < bps.length; link++) {
        if (bps[link] > mostBps[link] + 1) {
          mostBps[link] = bps[link];
          worstCable[link] = cable;
        }
      }
      if (failed.strandedPairCount() > strandedPairs) {
        strandedBps.put(cable, growth * strandedBps(failed));
      }
    }
    // Bands cost far more than rates, so only the worst failures get them.
    Map<Integer, Impact> outcomes = new HashMap<>();
    List<Worst> worst = new ArrayList<>();
    for (int cable : worstCable) {
      RoutingState failed = cable < 0 ? base : base.without(topology.linksOf(cable));
      Impact impact = outcomes.computeIfAbsent(cable, key -> under(failed, growth));
      worst.add(new Worst(cable, impact.links().get(worst.size())));
    }
    return new Failures(worst, strandedBps);
  }

  /** NaN if a link that has failed has no estimate, since the flows there are only a shape. */
  private double strandedBps(Rerouting rerouted) {
    boolean isKnown =
        rerouted.routes().downLinks().stream().noneMatch(link -> Double.isNaN(now.bps()[link]));
    return isKnown ? rerouted.strandedBps(flowBps) : Double.NaN;
  }

  private double[] rates(Rerouting rerouted) {
    RoutingState other = rerouted.routes();
    double[] after = rerouted.loads(flowBps);
    return Matrices.vector(
        flows.topology().linkCount(),
        link ->
            other.isDown(link) ? 0 : Math.max(0, now.bps()[link] + after[link] - loadsBps[link]));
  }
}
