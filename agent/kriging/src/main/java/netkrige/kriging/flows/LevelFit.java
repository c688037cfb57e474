package netkrige.kriging.flows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.ConjugateGradient;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.Topology;

/**
 * The most probable flow means under a log-normal gravity prior, given the usual levels of the
 * measured rows, hints for some others, and for the rest a loose pull towards the network's
 * utilisation. Damped Gauss-Newton steps find the g that minimises this, where the flows are {@code
 * start exp(g)}, C is the prior's covariance and c an offset:
 *
 * <pre>
 *   g' C^-1 g + sum over rows of (log((target + c) / (load + c)) / error)^2
 * </pre>
 */
public final class LevelFit {
  private static final FlowCovariance.Sharing LOG_SHARING =
      new FlowCovariance.Sharing(1, Tuning.GRAVITY_ROUTER_ERROR, Tuning.GRAVITY_DIRECTION_ERROR);

  /** With no level known at all, this gives the flows a scale, which only their shape needs. */
  private static final double ASSUMED_UTILISATION = 0.2;

  private static final double LEAST_MEAN_BPS = 1;
  private static final int STEPS = 10;
  private static final int MAX_PRODUCTS_PER_STEP = 50;

  private final Flows flows;
  private final double[] targetBps;
  private final double[] logError;
  private final double[] sharedLogError;
  private final double[] offsetBps;
  private final double[] startBps;
  private final double meanLevelBps;
  private final double utilisation;

  /** Both arrays go by row, with NaN for none. A level beats a hint. */
  public LevelFit(Flows flows, BitSet downLinks, double[] levelBps, double[] hintBps) {
    this.flows = flows;
    Topology topology = flows.topology();
    int linkCount = topology.linkCount();
    targetBps =
        Matrices.vector(
            levelBps.length, row -> Double.isNaN(levelBps[row]) ? hintBps[row] : levelBps[row]);
    downLinks.stream().forEach(link -> targetBps[link] = Double.NaN);
    int[] known =
        IntStream.range(0, levelBps.length).filter(row -> !Double.isNaN(targetBps[row])).toArray();
    int[] knownLinks = IntStream.of(known).filter(row -> row < linkCount).toArray();
    int[] links = IntStream.range(0, linkCount).toArray();
    int[] anchors = known.length > 0 ? known : links;
    IntToDoubleFunction anchorBps =
        row -> known.length > 0 ? targetBps[row] : ASSUMED_UTILISATION * topology.capacityBps(row);
    meanLevelBps = Math.max(LEAST_MEAN_BPS, sum(anchors, anchorBps) / anchors.length);

    startBps = Arrays.copyOf(FlowMoments.gravity(flows.routing()).meanBps(), flows.count());
    double[] shape = flows.loads(startBps);
    double knownShape = sum(anchors, row -> shape[row]);
    double scale = knownShape > 0 ? meanLevelBps * anchors.length / knownShape : 0;
    Arrays.setAll(startBps, flow -> scale * startBps[flow]);
    utilisation =
        knownLinks.length > 0
            ? sum(knownLinks, row -> targetBps[row]) / sum(knownLinks, topology::capacityBps)
            : scale * sum(links, row -> shape[row]) / sum(links, topology::capacityBps);

    double unhintedShare =
        sum(links, row -> Double.isNaN(targetBps[row]) ? 1 : 0)
            / Math.max(1, sum(links, row -> Double.isNaN(levelBps[row]) ? 1 : 0));
    logError = new double[levelBps.length];
    sharedLogError = new double[levelBps.length];
    offsetBps = new double[levelBps.length];
    for (int row = 0; row < levelBps.length; row++) {
      boolean isMeasured = !Double.isNaN(levelBps[row]);
      boolean isKnown = !Double.isNaN(targetBps[row]);
      logError[row] = isMeasured ? Tuning.LEVEL_LOG_ERROR : Tuning.HINT_LOG_ERROR;
      sharedLogError[row] = isKnown && !isMeasured ? Tuning.SHARED_HINT_LOG_ERROR : 0;
      double offset = Tuning.MAX_LOG_OFFSET * (!isKnown ? 1 : isMeasured ? unhintedShare : 0);
      offsetBps[row] = meanLevelBps * Math.max(Tuning.LEAST_LOG_OFFSET, offset);
    }
    for (int link = downLinks.nextClearBit(0);
        link < linkCount;
        link = downLinks.nextClearBit(link + 1)) {

      Topology.Link ends = topology.links().get(link);
      boolean isTransit =
          topology.nodes().get(ends.from()).transit() || topology.nodes().get(ends.to()).transit();
      startBps[flows.local(link)] =
          (isTransit ? Tuning.TRANSIT_LOCAL_FACTOR : 1)
              * Tuning.LOCAL_SHARE
              * utilisation
              * ends.capacityBps();
      if (Double.isNaN(targetBps[link])) {
        targetBps[link] = utilisation * ends.capacityBps();
        logError[link] = Tuning.CAPACITY_LOG_ERROR;
      }
    }
  }

  private static double sum(int[] rows, IntToDoubleFunction value) {
    return IntStream.of(rows).mapToDouble(value).sum();
  }

  /** The mean of every flow, local ones included. */
  public double[] meanBps() {
    int[] rows =
        IntStream.range(0, targetBps.length).filter(row -> !Double.isNaN(targetBps[row])).toArray();
    double[] shared = Matrices.select(sharedLogError, rows);
    double[] logGain = new double[startBps.length];
    double[] meanBps = startBps.clone();
    double[] pull = new double[rows.length];
    for (int step = 0; step < STEPS; step++) {
      double[] loads = flows.loads(meanBps);
      Arrays.setAll(loads, row -> loads[row] + offsetBps[row]);
      double[] gained =
          flows.loads(Matrices.vector(meanBps.length, flow -> meanBps[flow] * logGain[flow]));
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
            return covariance.withRows(rowWeights);
          };
      ConjugateGradient.improve(
          pull,
          weights -> {
            double[] change = flows.loads(flowChange.apply(weights));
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

  private FlowCovariance linearised(double[] meanBps) {
    double[] variance = new double[meanBps.length];
    for (int flow = 0; flow < variance.length; flow++) {
      double share =
          flow < flows.pairCount() ? Tuning.PAIR_LOG_VARIANCE : Tuning.LOCAL_LOG_VARIANCE;
      variance[flow] = meanBps[flow] * meanBps[flow] * share;
    }
    return new FlowCovariance(flows, meanBps, variance, LOG_SHARING);
  }

  /**
   * The scale of the error in a link's fitted level. It is between that level and what its capacity
   * suggests, since the fit may have missed a whole flow.
   */
  public double errorScaleBps(int row, double fittedBps) {
    double suggestedBps =
        flows.topology().isLink(row) ? utilisation * flows.topology().capacityBps(row) : fittedBps;
    return Math.sqrt(
        (Math.max(0, fittedBps) + Tuning.LEVEL_ERROR_FLOOR * meanLevelBps)
            * Math.max(LEAST_MEAN_BPS, suggestedBps));
  }
}
