package netkrige.kriging.matrix;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.flows.LearnedFlows;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the flows of slots that a model has answered. The first call after each of the model's
 * fits, or for new routes, takes about as long as a fit. Not thread-safe.
 */
public final class MatrixEstimator {
  private static final int KEPT_STATES = 2;

  /** The least recently used first. */
  private final Map<RoutingState, MatrixFit> fits = new LinkedHashMap<>(4, 0.75f, true);

  private @Nullable FlowFit learnedFrom;
  private double[] usualBps = {};

  public TrafficMatrix estimate(AnsweredSlot slot) {
    RateBands rates = RateBands.believed(slot);
    MatrixFit fit = fitFor(slot.learned(), slot.routes(), rates);
    return new TrafficMatrix(slot.estimates().time(), fit.flows().routing(), fit.bands(rates));
  }

  /**
   * By flow, with no bands. Local flows take up what the pairs leave of each row's rate, and so may
   * be negative.
   */
  public double[] flowBps(AnsweredSlot slot) {
    RateBands rates = RateBands.believed(slot);
    MatrixFit fit = fitFor(slot.learned(), slot.routes(), rates);
    double[] bps = fit.flowBps(rates);
    double[] loadsBps = fit.flows().loads(bps);
    for (int row = 0; row < loadsBps.length; row++) {
      double restBps = slot.estimates().bps()[row] - loadsBps[row];
      if (!Double.isNaN(restBps) && !slot.routes().isDown(row)) {
        bps[fit.flows().local(row)] += restBps;
      }
    }
    return bps;
  }

  @SuppressWarnings("ReferenceEquality")
  private MatrixFit fitFor(LearnedFlows learned, RoutingState routes, RateBands rates) {
    FlowFit flowFit = learned.fit();
    if (flowFit != learnedFrom) {
      fits.clear();
      RowSubset rows = rates.liveRows(flowFit.routes().downLinks());
      usualBps = UsualFlows.learn(learned, rows, MatrixFit.tolerances(rows, rates));
      learnedFrom = flowFit;
    }
    BitSet down = routes.downLinks();
    MatrixFit fit = fits.get(routes);
    if (fit == null || !fit.covers(rates, down)) {
      Flows flows = flowFit.under(routes).flows();
      fit = new MatrixFit(flows, learned, flows.movedOff(down, usualBps), down, rates);
      fits.put(routes, fit);
      if (fits.size() > KEPT_STATES) {
        fits.remove(fits.keySet().iterator().next());
      }
    }
    return fit;
  }
}
