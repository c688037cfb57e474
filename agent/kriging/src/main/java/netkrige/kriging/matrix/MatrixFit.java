package netkrige.kriging.matrix;

import java.util.Arrays;
import java.util.BitSet;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.flows.LearnedFlows;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RowSubset;

/**
 * Gives any slot's flows under one routing: the usual flows, scaled as little as will give the rows
 * their rates. A flow's band comes from {@link FlowErrors}, from how far it is from its usual rate,
 * and from the bands of the rows that it fills. Not thread-safe.
 */
final class MatrixFit {
  private final Flows flows;
  private final boolean isSurveyed;
  private final FlowErrors errors;
  private final double[] usualBps;
  private final RowSubset rows;
  private final LogProjection projection;
  private final double[] deviationShare;

  /** By flow; empty until a band is asked for. */
  private double[] errorShare = {};

  /** {@code first} is a slot's rows, and shows how well each is known. */
  MatrixFit(
      Flows flows, LearnedFlows learned, double[] usualBps, BitSet downLinks, RateBands first) {
    this.flows = flows;
    isSurveyed = learned.fit().isSurveyed();
    errors = new FlowErrors(learned);
    this.usualBps = usualBps;
    rows = first.liveRows(downLinks);
    projection = new LogProjection(flows, usualBps, LogPrior.SLOT, rows, tolerances(rows, first));
    deviationShare = Matrices.vector(first.bps().length, row -> deviationShare(first, row));
  }

  /** By position among the rows, within what share the flows must give its rate. */
  static double[] tolerances(RowSubset rows, RateBands rates) {
    return rows.rows()
        .mapToDouble(
            row ->
                Tuning.MATRIX_READING_ERROR
                    + Tuning.MATRIX_ESTIMATE_ERROR * deviationShare(rates, row))
        .toArray();
  }

  /** Below one, so that an estimate of zero has one too. */
  private static double deviationShare(RateBands rates, int row) {
    double deviationBps = rates.deviationBps(row);
    return deviationBps / (1 + Math.max(deviationBps, rates.bps()[row]));
  }

  Flows flows() {
    return flows;
  }

  /** Whether it knows all the rows that have a rate here. */
  boolean covers(RateBands rates, BitSet downLinks) {
    return rates.liveRows(downLinks).rows().allMatch(rows::contains);
  }

  /** By flow, local ones included. */
  double[] flowBps(RateBands rates) {
    double[] bps = projection.onto(rows.select(rates.bps()), tolerances(rows, rates));
    for (int flow = 0; flow < flows.pairCount(); flow++) {
      bps[flow] = Math.min(bps[flow], mostBps(flow, rates));
    }
    return bps;
  }

  /** No flow is more than any row on its path can hold. */
  private double mostBps(int flow, RateBands rates) {
    RoutingMatrix routing = flows.routing();
    double mostBps = Double.POSITIVE_INFINITY;
    for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
      double upperBps = rates.upper()[routing.row(entry)] / routing.share(entry);
      mostBps = upperBps < mostBps ? upperBps : mostBps;
    }
    return mostBps;
  }

  /** By pair; NaN for one that has no path, or that crosses no row with a rate. */
  RateBands bands(RateBands rates) {
    double[] bps = Arrays.copyOf(flowBps(rates), flows.pairCount());
    if (errorShare.length == 0) {
      errorShare = errorShares();
    }
    double growth =
        (1 + Arrays.stream(bps).sum()) / (1 + Arrays.stream(usualBps, 0, bps.length).sum());
    RateBands pairs = new RateBands(bps, bps.clone(), bps.clone());
    for (int flow = 0; flow < bps.length; flow++) {
      double change = bps[flow] > 0 ? Math.log(bps[flow] / (growth * usualBps[flow])) : 0;
      double reach =
          Tuning.MATRIX_BAND_DEVIATIONS
              * Math.sqrt(
                  errorShare[flow] * errorShare[flow]
                      + Math.pow(Tuning.MATRIX_CHANGE_DOUBT * change, 2));
      pairs.lower()[flow] = bps[flow] * Math.max(0, 1 - reach);
      pairs.upper()[flow] = bps[flow] * Math.exp(reach);
      fitToRows(pairs, flow, rates);
    }
    return pairs;
  }

  /** A flow that is all of a row is no surer than that row. */
  private void fitToRows(RateBands pairs, int flow, RateBands rates) {
    RoutingMatrix routing = flows.routing();
    double bps = pairs.bps()[flow];
    boolean isSeen = false;
    for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
      int row = routing.row(entry);
      if (rates.isKnown(row)) {
        isSeen = true;
        double partBps = bps * routing.share(entry);
        double part = Math.min(1, (1 + partBps) / (1 + rates.bps()[row])) / routing.share(entry);
        double belowBps = part * (rates.bps()[row] - rates.lower()[row]);
        double aboveBps = part * (rates.upper()[row] - rates.bps()[row]);
        pairs.lower()[flow] = Math.min(pairs.lower()[flow], Math.max(0, bps - belowBps));
        pairs.upper()[flow] = Math.max(pairs.upper()[flow], bps + aboveBps);
      }
    }
    pairs.upper()[flow] = Math.min(pairs.upper()[flow], mostBps(flow, rates));
    if (!isSeen && !(isSurveyed && routing.isRouted(flow) && bps > 0)) {
      pairs.bps()[flow] = Double.NaN;
      pairs.lower()[flow] = Double.NaN;
      pairs.upper()[flow] = Double.NaN;
    }
  }

  private double[] errorShares() {
    double[] loadsBps = flows.loads(usualBps);
    double[] squares = new double[flows.pairCount()];
    errors.draw(
        flows,
        usualBps,
        Matrices.vector(loadsBps.length, row -> deviationShare[row] * loadsBps[row]),
        (errorBps, draw) ->
            Arrays.setAll(squares, flow -> squares[flow] + errorBps[flow] * errorBps[flow]));
    return Matrices.vector(
        squares.length,
        flow ->
            usualBps[flow] > 0 ? Math.sqrt(squares[flow] / FlowErrors.DRAWS) / usualBps[flow] : 0);
  }
}
