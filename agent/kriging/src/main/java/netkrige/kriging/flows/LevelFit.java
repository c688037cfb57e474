package netkrige.kriging.flows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.ConjugateGradient;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.algebra.Medians;
import netkrige.network.Topology;

/**
 * The most probable flow means under a log-normal gravity prior, given the usual levels of the
 * measured rows, hints for some others, and for the rest a loose pull towards the usual
 * utilisation. Damped Gauss-Newton steps find the g that minimises this, where the flows are {@code
 * start exp(g)}, C is the prior's covariance and c an offset:
 *
 * <pre>
 *   g' C^-1 g + sum over rows of (log((target + c) / (load + c)) / error)^2
 * </pre>
 */
final class LevelFit {

  private static final int STEPS = 10;
  private static final int MAX_PRODUCTS_PER_STEP = 50;

  private final Flows flows;
  private final double[] targetBps;
  private final double[] logError;
  private final double[] sharedLogError;
  private final double[] offsetBps;
  private final CapacityPrior prior;

  /**
   * Both arrays go by row, with NaN for none. A level beats a hint.
   *
   * @param hintDoubt multiplies the errors of the hints
   */
  LevelFit(Flows flows, BitSet downLinks, double[] levelBps, double[] hintBps, double hintDoubt) {
    this.flows = flows;
    Topology topology = flows.topology();
    int rowCount = levelBps.length;
    double[] knownBps =
        Matrices.vector(
            rowCount, row -> Double.isNaN(levelBps[row]) ? hintBps[row] : levelBps[row]);
    downLinks.stream().forEach(link -> knownBps[link] = Double.NaN);
    prior = new CapacityPrior(flows, downLinks, knownBps);
    int[] unread =
        IntStream.range(0, topology.linkCount())
            .filter(row -> Double.isNaN(levelBps[row]))
            .toArray();
    double unhintedShare =
        IntStream.of(unread).filter(row -> Double.isNaN(knownBps[row])).count()
            / Math.max(1.0, unread.length);

    targetBps = knownBps.clone();
    logError = new double[rowCount];
    sharedLogError = new double[rowCount];
    offsetBps = new double[rowCount];
    for (int row = 0; row < rowCount; row++) {
      double offset = Tuning.MAX_LOG_OFFSET;
      if (!Double.isNaN(levelBps[row])) {
        logError[row] = Tuning.LEVEL_LOG_ERROR;
        offset *= unhintedShare;
      } else if (!Double.isNaN(knownBps[row])) {
        logError[row] = hintDoubt * Tuning.HINT_LOG_ERROR;
        sharedLogError[row] = hintDoubt * Tuning.SHARED_HINT_LOG_ERROR;
        offset = 0;
      } else if (topology.isLink(row) && !downLinks.get(row)) {
        targetBps[row] = prior.suggestedBps(row);
        logError[row] = Tuning.CAPACITY_LOG_ERROR;
      }
      offsetBps[row] = prior.suggestedBps(row) * Math.max(Tuning.LEAST_LOG_OFFSET, offset);
    }
  }

  /** The mean of every flow, local ones included. */
  double[] meanBps() {
    int[] rows =
        IntStream.range(0, targetBps.length).filter(row -> !Double.isNaN(targetBps[row])).toArray();
    double[] shared = Matrices.select(sharedLogError, rows);
    double[] startBps = prior.flowBps();
    double[] logGain = new double[startBps.length];
    double[] meanBps = startBps.clone();
    double[] pull = new double[rows.length];
    // Each product reuses this, which keeps it in the cache.
    double[] byFlow = new double[startBps.length];
    ForwardingTrees trees = new ForwardingTrees(flows.routing());
    UnaryOperator<double[]> loadsOf = each -> flows.withLocalFlows(trees.loads(each), each);
    for (int step = 0; step < STEPS; step++) {
      double[] loads = loadsOf.apply(meanBps);
      Arrays.setAll(loads, row -> loads[row] + offsetBps[row]);
      double[] gained =
          loadsOf.apply(Matrices.vector(meanBps.length, flow -> meanBps[flow] * logGain[flow]));
      double[] misfit =
          Matrices.vector(
              rows.length,
              i ->
                  Math.log((targetBps[rows[i]] + offsetBps[rows[i]]) / loads[rows[i]])
                      + gained[rows[i]] / loads[rows[i]]);
      FlowCovariance covariance = linearised(meanBps);
      UnaryOperator<double[]> flowChange =
          weights -> {
            double[] rowWeights = new double[loads.length];
            for (int i = 0; i < rows.length; i++) {
              rowWeights[rows[i]] = weights[i] / loads[rows[i]];
            }
            return covariance.withFlows(
                flows.withLocalSums(trees.sumsAlongFlows(rowWeights, byFlow), rowWeights));
          };
      ConjugateGradient.improve(
          pull,
          weights -> {
            double[] change = loadsOf.apply(flowChange.apply(weights));
            double together = Matrices.dot(shared, weights);
            return Matrices.vector(
                rows.length,
                i ->
                    change[rows[i]] / loads[rows[i]]
                        + shared[i] * together
                        + logError[rows[i]] * logError[rows[i]] * weights[i]);
          },
          misfit,
          MAX_PRODUCTS_PER_STEP);
      double[] move = flowChange.apply(pull);
      Arrays.setAll(
          move, flow -> meanBps[flow] > 0 ? move[flow] / meanBps[flow] - logGain[flow] : 0);
      double damping = Math.min(0.7, 1.5 / DoubleStream.of(move).map(Math::abs).max().orElse(0));
      Arrays.setAll(logGain, flow -> logGain[flow] + damping * move[flow]);
      Arrays.setAll(meanBps, flow -> startBps[flow] * Math.exp(logGain[flow]));
    }
    return meanBps;
  }

  /** How many of its errors the median hint is from these loads; NaN without hints. */
  double hintExcess(double[] loadsBps) {
    return Medians.of(
        IntStream.range(0, loadsBps.length)
            .filter(row -> sharedLogError[row] > 0)
            .mapToDouble(
                row ->
                    Math.abs(LevelTest.misfit(targetBps[row], loadsBps[row], offsetBps[row]))
                        / logError[row]));
  }

  /** The share of the known links that are of a row's size. */
  double likeShare(int row) {
    return prior.likeShare(row);
  }

  private FlowCovariance linearised(double[] meanBps) {
    double[] variance = new double[meanBps.length];
    for (int flow = 0; flow < variance.length; flow++) {
      double share =
          flow < flows.pairCount() ? Tuning.PAIR_LOG_VARIANCE : Tuning.LOCAL_LOG_VARIANCE;
      variance[flow] = meanBps[flow] * meanBps[flow] * share;
    }
    return new FlowCovariance(flows, meanBps, variance, FlowCovariance.Sharing.GRAVITY);
  }

  /**
   * The scale of the error in a link's fitted level. It is between that level and what its capacity
   * suggests, since the fit may have missed a whole flow, and never below the level.
   */
  double errorScaleBps(int row, double fittedBps) {
    double suggestedBps = prior.doubtfulBps(row);
    return Math.sqrt(
        (Math.max(0, fittedBps) + Tuning.LEVEL_ERROR_FLOOR * suggestedBps)
            * Math.max(suggestedBps, fittedBps));
  }
}
