package netkrige.kriging.matrix;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import netkrige.kriging.algebra.ConjugateGradient;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowCovariance;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;

/**
 * The flows nearest to a start that give some rows their rates. They are {@code start exp(g)}, so
 * none is negative. With the prior's covariance C and a small offset c, Gauss-Newton steps find the
 * g that minimises
 *
 * <pre>
 *   g' C^-1 g + sum over rows of (log((target + c) / (load + c)) / error)^2
 * </pre>
 *
 * The system of the first step is inverted once, and preconditions all later ones. Immutable.
 */
final class LogProjection {
  private static final int MAX_STEPS = 8;
  private static final int MAX_PRODUCTS_PER_STEP = 20;
  private static final double MAX_LOG_MOVE = 1;
  private static final double SETTLED_LOG_CHANGE = 0.03;
  private static final double OFFSET_SHARE = 0.003;

  /** Of its load at the start, below which a row counts as idle. */
  private static final double IDLE_SHARE = 0.2;

  /** The error of a row that has no rate in some slot. */
  private static final double NO_TARGET_ERROR = 10;

  private final Flows flows;
  private final LogPrior prior;
  private final RowSubset rows;
  private final double[] startBps;
  private final double[] startLoadsBps;
  private final double[] logVariance;
  private final DMatrixRMaj precision;

  /** {@code errorShare} goes by position among the rows, and is the usual error of each. */
  LogProjection(
      Flows flows, double[] startBps, LogPrior prior, RowSubset rows, double[] errorShare) {
    this.flows = flows;
    this.startBps = startBps;
    this.prior = prior;
    this.rows = rows;
    logVariance = prior.logVariance(flows, startBps);
    startLoadsBps = rows.select(flows.loads(startBps));
    DMatrixRMaj system = prior.linearised(flows, startBps, logVariance).ofRows(rows);
    double[] loads = offset(startLoadsBps, 1);
    for (int i = 0; i < loads.length; i++) {
      for (int j = 0; j < loads.length; j++) {
        system.data[i * loads.length + j] /= loads[i] * loads[j];
      }
      system.add(i, i, errorShare[i] * errorShare[i]);
    }
    precision = Matrices.inverse(system);
  }

  /** So that a row which reads zero has a logarithm. */
  private double[] offset(double[] bps, double growth) {
    return Matrices.vector(bps.length, i -> bps[i] + OFFSET_SHARE * growth * startLoadsBps[i] + 1);
  }

  /** Both arrays go by position among the rows. A target may be NaN. */
  double[] onto(double[] targetBps, double[] errorShare) {
    double growth = growth(targetBps);
    double[] target = offset(targetBps, growth);
    double[] noise =
        Matrices.vector(
            target.length,
            i -> Math.pow(Double.isNaN(target[i]) ? NO_TARGET_ERROR : errorShare[i], 2));
    double[] logGain = new double[startBps.length];
    double[] fromBps = trimmedStart(targetBps, growth);
    double[] bps = fromBps.clone();
    double[] pull = new double[target.length];
    double[] loads = offset(rows.select(flows.loads(bps)), growth);
    for (int step = 0; step < MAX_STEPS; step++) {
      double[] change = step(bps, logGain, loads, target, noise, pull);
      for (int flow = 0; flow < bps.length; flow++) {
        if (bps[flow] > 0) {
          double move = change[flow] / bps[flow] - logGain[flow];
          logGain[flow] += Math.max(-MAX_LOG_MOVE, Math.min(MAX_LOG_MOVE, move));
          bps[flow] = fromBps[flow] * Math.exp(logGain[flow]);
        }
      }
      double[] before = loads;
      loads = offset(rows.select(flows.loads(bps)), growth);
      if (isSettled(before, loads)) {
        break;
      }
    }
    return bps;
  }

  /**
   * A row that is all but idle cuts its own flows at once. Left to the steps, so large a change of
   * a logarithm would pass for news of all that its routers send and receive.
   */
  private double[] trimmedStart(double[] targetBps, double growth) {
    double[] keptShare =
        rows.spread(
            Matrices.vector(
                targetBps.length,
                i -> (1 + targetBps[i]) / (1 + IDLE_SHARE * growth * startLoadsBps[i])),
            1);
    double[] bps = new double[startBps.length];
    RoutingMatrix routing = flows.routing();
    for (int flow = 0; flow < flows.pairCount(); flow++) {
      double share = 1;
      for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
        share = keptShare[routing.row(entry)] < share ? keptShare[routing.row(entry)] : share;
      }
      bps[flow] = share * growth * startBps[flow];
    }
    for (int row = 0; row < keptShare.length; row++) {
      int local = flows.local(row);
      bps[local] = (keptShare[row] < 1 ? keptShare[row] : 1) * growth * startBps[local];
    }
    return bps;
  }

  /** The linear problem's solution, as {@code bps} times g. It improves {@code pull} in place. */
  private double[] step(
      double[] bps,
      double[] logGain,
      double[] loads,
      double[] target,
      double[] noise,
      double[] pull) {
    FlowCovariance covariance = prior.linearised(flows, bps, logVariance);
    UnaryOperator<double[]> flowChange =
        weights ->
            covariance.withRows(
                rows.spread(Matrices.vector(loads.length, i -> weights[i] / loads[i]), 0));
    double[] gained =
        rows.select(flows.loads(Matrices.vector(bps.length, flow -> bps[flow] * logGain[flow])));
    ConjugateGradient.improve(
        pull,
        weights -> {
          double[] change = rows.select(flows.loads(flowChange.apply(weights)));
          Arrays.setAll(change, i -> change[i] / loads[i] + noise[i] * weights[i]);
          return change;
        },
        residual -> Matrices.times(precision, residual),
        Matrices.vector(
            loads.length,
            i ->
                gained[i] / loads[i]
                    + (Double.isNaN(target[i]) ? 0 : Math.log(target[i] / loads[i]))),
        MAX_PRODUCTS_PER_STEP);
    return flowChange.apply(pull);
  }

  private double growth(double[] targetBps) {
    double wantedBps = 1;
    double startedBps = 1;
    for (int i = 0; i < targetBps.length; i++) {
      if (!Double.isNaN(targetBps[i])) {
        wantedBps += targetBps[i];
        startedBps += startLoadsBps[i];
      }
    }
    return wantedBps / startedBps;
  }

  private static boolean isSettled(double[] before, double[] after) {
    for (int i = 0; i < after.length; i++) {
      if (Math.abs(Math.log(after[i] / before[i])) > SETTLED_LOG_CHANGE) {
        return false;
      }
    }
    return true;
  }
}
