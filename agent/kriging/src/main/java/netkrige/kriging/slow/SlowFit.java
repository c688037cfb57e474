package netkrige.kriging.slow;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;

/**
 * The slow rows' priors under one state of the routes. A row's inputs are picked one by one from
 * the rows that are read more often, each time the one that explains most of what is left under the
 * flow model's covariance S. With levels m, the weights w start between kriging and plain scaling:
 *
 * <pre>
 *   kriged = S_oo^-1 S_ov,  scaled = m_v / sum(m_o),  d = kriged - scaled
 *   mean = scaled + (1 - shrinkage) d
 *   covariance_ij = a scaled^2 + b d_i d_j, plus c share_j min(1, r_j) + (e r_j)^2 where i = j
 * </pre>
 *
 * Here share_j is the part of input j's traffic that also crosses the row, and r_j is the ratio of
 * their usual deviations. Immutable.
 */
public final class SlowFit {
  private static final int MAX_INPUTS = 32;
  private static final int MAX_TESTED_LINKS = 16;

  /** A slow row is an input to another only if it is read this many times as often. */
  private static final double LEAST_WAIT_RATIO = 3;

  private final RowSubset rows;
  private final double[] loadsBps;
  private final double unitBps;
  private final Map<Integer, WeightPrior> priors = new HashMap<>();
  private final int[] testedLinks;

  /**
   * Fits the slow rows that are up, and a few fast links on which the bands are tested.
   *
   * @param covariance the flow model's, on the rows in {@code modelled}
   */
  public SlowFit(
      SlowLevels slow, RowSubset fast, FlowFit routed, RowSubset modelled, DMatrixRMaj covariance) {

    Topology topology = routed.flows().topology();
    rows =
        new RowSubset(topology.rowCount(), row -> slow.isSlow(row) && !routed.routes().isDown(row));
    loadsBps = routed.loadsBps();
    unitBps =
        1
            + IntStream.concat(fast.rows(), rows.rows())
                .mapToDouble(this::levelBps)
                .average()
                .orElse(0);
    int[] links = fast.rows().filter(row -> rows.size() > 0 && topology.isLink(row)).toArray();
    int testedCount = Math.min(links.length, MAX_TESTED_LINKS);
    testedLinks =
        IntStream.range(0, testedCount).map(i -> links[i * links.length / testedCount]).toArray();
    if (rows.size() == 0) {
      return;
    }
    DMatrixRMaj commonBps = routed.flows().routing().covariance(routed.meanBps(), modelled);
    for (int row : IntStream.concat(rows.rows(), IntStream.of(testedLinks)).toArray()) {
      IntStream candidates =
          rows.contains(row)
              ? IntStream.concat(
                  fast.rows(),
                  rows.rows()
                      .filter(
                          other ->
                              LEAST_WAIT_RATIO * slow.waitSeconds()[other]
                                  < slow.waitSeconds()[row]))
              : fast.rows().filter(other -> other != row && other != topology.reverseOf(row));
      int target = modelled.positionOf(row);
      int[] picked = pick(covariance, target, candidates.map(modelled::positionOf).toArray());
      priors.put(row, prior(target, picked, modelled, covariance, commonBps));
    }
  }

  /** Forward selection, by a Cholesky factorisation that stops early. */
  private static int[] pick(DMatrixRMaj covariance, int target, int[] candidates) {
    int count = candidates.length;
    double[] variance = Matrices.vector(count, i -> covariance.get(candidates[i], candidates[i]));
    double[] cross = Matrices.vector(count, i -> covariance.get(target, candidates[i]));
    int[] picked = new int[Math.min(count, MAX_INPUTS)];
    double[] factors = new double[count * picked.length];
    for (int step = 0; step < picked.length; step++) {
      int best = 0;
      double bestGain = -1;
      for (int i = 0; i < count; i++) {
        double gain = variance[i] > 0 ? cross[i] * cross[i] / variance[i] : -1;
        best = gain > bestGain ? i : best;
        bestGain = Math.max(gain, bestGain);
      }
      if (bestGain < 0) {
        return Arrays.copyOf(picked, step);
      }
      picked[step] = candidates[best];
      double deviation = Math.sqrt(variance[best]);
      double explained = cross[best] / deviation;
      for (int i = 0; i < count; i++) {
        double earlier =
            Matrices.dot(factors, best * picked.length, factors, i * picked.length, step);
        double factor = (covariance.unsafe_get(picked[step], candidates[i]) - earlier) / deviation;
        factors[i * picked.length + step] = factor;
        variance[i] = i == best ? 0 : variance[i] - factor * factor;
        cross[i] -= factor * explained;
      }
    }
    return picked;
  }

  private WeightPrior prior(
      int target, int[] picked, RowSubset modelled, DMatrixRMaj covariance, DMatrixRMaj commonBps) {
    int[] inputs = IntStream.of(picked).map(modelled::row).toArray();
    double levelBps = levelBps(modelled.row(target));
    double[] cross = Matrices.vector(picked.length, i -> covariance.get(target, picked[i]));
    DMatrixRMaj precision = Matrices.inverse(Matrices.select(covariance, picked, picked));
    double[] kriged = Matrices.times(precision, cross);

    double scaled =
        levelBps / (unitBps / 100 + IntStream.of(inputs).mapToDouble(this::levelBps).sum());
    DMatrixRMaj doubt = new DMatrixRMaj(picked.length, picked.length);
    for (int i = 0; i < picked.length; i++) {
      for (int j = 0; j < picked.length; j++) {
        doubt.set(
            i,
            j,
            Tuning.SLOW_SCALING_VARIANCE * scaled * scaled
                + Tuning.SLOW_KRIGING_VARIANCE * (kriged[i] - scaled) * (kriged[j] - scaled));
      }
      // A flow that a failure has moved can be negative, where it corrects a level.
      double common = Math.max(0, commonBps.get(target, picked[i]));
      double share = common / (1 + Math.max(common, commonBps.get(picked[i], picked[i])));
      double ratio = sizeBps(levelBps) / sizeBps(levelBps(inputs[i]));
      doubt.add(
          i,
          i,
          Tuning.SLOW_SHARED_VARIANCE * share * Math.min(1, ratio)
              + Math.pow(Tuning.SLOW_WEIGHT_DEVIATION * ratio, 2));
    }
    double shrinkage = Tuning.SLOW_SHRINKAGE;
    return new WeightPrior(
        inputs,
        Matrices.vector(picked.length, i -> (1 - shrinkage) * kriged[i] + shrinkage * scaled),
        doubt);
  }

  private double levelBps(int row) {
    return Math.max(0, loadsBps[row]);
  }

  /** The slow rows that are up. */
  public RowSubset rows() {
    return rows;
  }

  /** The scale of a row's ups and downs, which grow more slowly than its level. */
  double sizeBps(double levelBps) {
    return unitBps * Math.pow(Math.max(0, levelBps) / unitBps + 0.01, Tuning.DEVIATION_POWER);
  }

  /** The same for a row that has just been read. */
  double sizeBps(double levelBps, double readingBps) {
    return sizeBps(levelBps + Tuning.SLOW_READING_SHARE * (readingBps - levelBps));
  }

  double loadBps(int row) {
    return loadsBps[row];
  }

  WeightPrior priorOf(int row) {
    return requireNonNull(priors.get(row));
  }

  int[] testedLinks() {
    return testedLinks;
  }
}
