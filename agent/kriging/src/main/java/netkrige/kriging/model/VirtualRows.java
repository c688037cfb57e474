package netkrige.kriging.model;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.FloatMatrix;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.findings.Misrouting;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.history.GapFiller;
import netkrige.kriging.history.MissingRows;
import netkrige.kriging.history.Moments;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Kriges the rows without history from those with it, by the flow model. For a virtual row v and
 * inputs o, with the flow model's covariance S and means m, this is the paper's predictor mixed
 * with plain scaling:
 *
 * <pre>
 *   estimate = (1 - s) (m_v + S_vo S_oo^-1 (y_o - m_o)) + s m_v sum(y_o) / sum(m_o)
 * </pre>
 *
 * The shrinkage s comes from {@link CrossValidation}. It is zero with a survey, and fades where the
 * inputs all but determine the row. Each side of the band is the root of the summed squares of the
 * kriging error {@code S_vv - S_vo S_oo^-1 S_ov}, the cross-validated error, and the doubt in the
 * level, in rerouted traffic and in filled inputs. Immutable.
 */
final class VirtualRows {

  private final RowSubset rows;
  private final RowSubset inputRows;

  /** By input: the error that the weights allow for in a slow row, and zero for a fast one. */
  private final double[] inputNoise;

  private final @Nullable Evidence[] evidence;
  private final double[] inputMeanBps;
  private final double inputTotalBps;
  private final double[] levelBps;
  private final FloatMatrix weights;
  private final double[] shrinkage;
  private final boolean scales;
  private final double[] belowBps;
  private final double[] aboveBps;

  /**
   * Fits the given rows.
   *
   * @param learned the flows under the routes that they were learned for
   * @param routed the same flows under the present routes
   * @param covariance the flow model's, on the rows in {@code modelled}
   */
  VirtualRows(
      RowSubset rows,
      FlowFit learned,
      FlowFit routed,
      Moments moments,
      SlowLevels slow,
      RowSubset modelled,
      DMatrixRMaj covariance,
      Misrouting misrouting) {
    this.rows = rows;
    evidence = routed.evidence();
    double[] loadsBps = routed.loadsBps();
    double[] usualBps = learned.loadsBps();
    RowSubset fast = moments.rows();
    inputRows =
        new RowSubset(
            loadsBps.length,
            row -> fast.contains(row) || (slow.isSlow(row) && !routed.routes().isDown(row)));
    inputNoise =
        inputRows
            .rows()
            .mapToDouble(row -> fast.contains(row) ? 0 : 1 + Math.pow(slow.errorBps()[row], 2))
            .toArray();
    inputMeanBps = inputRows.select(loadsBps);
    inputTotalBps = DoubleStream.of(inputMeanBps).sum();
    levelBps = Matrices.vector(rows.size(), i -> Math.max(0, loadsBps[rows.row(i)]));
    int[] inputs = modelled.positionsOf(inputRows);
    int[] outputs = modelled.positionsOf(rows);
    DMatrixRMaj cross = Matrices.select(covariance, outputs, inputs);
    DMatrixRMaj precision = rows.size() == 0 ? cross : precision(covariance, inputs, inputNoise);
    DMatrixRMaj exactWeights = Matrices.timesTransposed(cross, precision);
    weights = new FloatMatrix(exactWeights);
    CrossValidation validation =
        routed.isSurveyed() || rows.size() == 0
            ? new CrossValidation(0, 0, 0, 0, 1)
            : CrossValidation.run(
                moments,
                fast.size() == inputs.length
                    ? precision
                    : precision(covariance, modelled.positionsOf(fast), new double[fast.size()]),
                fast.select(loadsBps),
                routed.flows().topology());
    shrinkage = new double[rows.size()];
    scales = inputTotalBps > 0 && validation.shrinkage() > 0;
    belowBps = new double[rows.size()];
    aboveBps = new double[rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      int row = rows.row(i);
      double priorVariance = covariance.get(outputs[i], outputs[i]);
      int start = i * inputs.length;
      double explained = Matrices.dot(exactWeights.data, start, cross.data, start, inputs.length);
      double variance = Math.max(0, priorVariance - explained);
      double krigingBps =
          Estimates.Z95 * Math.sqrt(variance) * (routed.isSurveyed() ? 1 : Tuning.GUESS_WIDENING);
      // Where the measured links all but determine a link, little doubt of any kind is left.
      double leftShare = Math.sqrt(variance / priorVariance);
      double unexplained = Math.min(1, Tuning.UNEXPLAINED_GAIN * leftShare);
      shrinkage[i] =
          scales ? validation.shrinkage() * Math.min(1, Tuning.SHRINKAGE_GAIN * leftShare) : 0;
      double scale = unexplained * validation.scaleBps(levelBps[i]);
      double moved =
          routed.isSurveyed()
              ? 0
              : unexplained * Tuning.MOVED_DOUBT * (loadsBps[row] - usualBps[row]);
      double errorBps = unexplained * routed.levels().errorBps()[row];
      double below = Tuning.TOPOLOGY_BELOW * errorBps;
      double above = Tuning.TOPOLOGY_ABOVE * errorBps;
      if (evidence[row] == Evidence.TYPICAL) {
        double typicalBps = unexplained * levelBps[i];
        below = Math.hypot(Tuning.TYPICAL_BELOW * typicalBps, Tuning.TYPICAL_FIT_SHARE * errorBps);
        above = Math.hypot(Tuning.TYPICAL_ABOVE * typicalBps, Tuning.TYPICAL_FIT_SHARE * errorBps);
      }
      if (evidence[row] != Evidence.TYPICAL || routed.isSurveyed()) {
        // A typical rate alone holds whatever the routing is, but any other level rests on it.
        below = Math.hypot(below, misrouting.belowBps()[row]);
        above = Math.hypot(above, misrouting.aboveBps()[row]);
      }
      double selfBps = (1 - unexplained) * doubtfulSelfBps(routed, row);
      below = Math.hypot(below, selfBps);
      above = Math.hypot(above, selfBps);
      belowBps[i] =
          width(krigingBps, validation.below() * scale, validation.weight(), below, moved);
      aboveBps[i] =
          width(krigingBps, validation.above() * scale, validation.weight(), above, moved);
    }
  }

  /**
   * Edge totals also count what a router sends to itself, which no link shows. So where they seem
   * to fix a link's level, that guessed flow is still in doubt.
   */
  private double doubtfulSelfBps(FlowFit routed, int row) {
    Topology topology = routed.flows().topology();
    if (routed.isSurveyed() || !topology.isLink(row)) {
      return 0;
    }
    Topology.Link link = topology.links().get(row);
    return IntStream.of(link.from(), link.to())
        .filter(
            node ->
                inputRows.contains(topology.ingressRow(node))
                    && !topology.nodes().get(node).transit())
        .mapToDouble(node -> routed.meanBps()[topology.flow(node, node)])
        .min()
        .orElse(0);
  }

  private static DMatrixRMaj precision(DMatrixRMaj covariance, int[] positions, double[] noise) {
    DMatrixRMaj part = Matrices.select(covariance, positions, positions);
    IntStream.range(0, noise.length).forEach(i -> part.add(i, i, noise[i]));
    return Matrices.inverse(part);
  }

  private static double width(
      double modelled, double validated, double validatedWeight, double level, double moved) {
    return Math.sqrt(
        (1 - validatedWeight / 2) * modelled * modelled
            + validatedWeight / 2 * validated * validated
            + level * level
            + moved * moved);
  }

  /**
   * The arrays go by row. {@code oddByRowBps} is the part of an input that looks like an anomaly.
   * It may be traffic that goes on to other links, or not, so the estimate takes half of it and the
   * band covers both.
   */
  void predict(
      Estimates estimates,
      GapFiller.Filled filled,
      double[] knownBps,
      double[] knownVariance,
      double[] oddByRowBps,
      IntToDoubleFunction maxBps) {
    double[] oddBps = inputRows.select(oddByRowBps);
    double[] inputs =
        Matrices.vector(oddBps.length, i -> knownBps[inputRows.row(i)] - oddBps[i] / 2);
    // The bands allow for the usual errors of slow rows, but not for those of overdue ones.
    double[] excess =
        Matrices.vector(
            inputs.length,
            i -> inputNoise[i] > 0 ? knownVariance[inputRows.row(i)] - inputNoise[i] : 0);
    int[] stale =
        IntStream.range(0, inputs.length).filter(i -> excess[i] > inputNoise[i]).toArray();
    int[] odd = IntStream.range(0, oddBps.length).filter(i -> oddBps[i] != 0).toArray();
    double[] kriged =
        weights.times(Matrices.vector(inputs.length, i -> inputs[i] - inputMeanBps[i]));
    double growth = inputTotalBps > 0 ? DoubleStream.of(inputs).sum() / inputTotalBps : 1;

    double[] fillVariance = fillVariances(filled);
    double stretch = Math.max(1, growth / Tuning.COVERED_GROWTH);
    for (int i = 0; i < rows.size(); i++) {
      Evidence basis = evidence[rows.row(i)];
      if (basis != null) {
        double bps =
            (1 - shrinkage[i]) * Math.max(0, levelBps[i] + kriged[i])
                + shrinkage[i] * growth * levelBps[i];
        double variance = fillVariance[i];
        for (int input : stale) {
          variance += weight(i, input) * weight(i, input) * excess[input];
        }
        double unknown = Estimates.Z95 * Math.sqrt(variance);
        double either = 0;
        for (int input : odd) {
          either += Math.abs(weight(i, input) * oddBps[input]) / 2;
        }
        estimates.predict(
            rows.row(i),
            bps,
            bps - either - Math.hypot(stretch * belowBps[i], unknown),
            bps + either + Math.hypot(stretch * aboveBps[i], unknown),
            maxBps.applyAsDouble(rows.row(i)));
        estimates.restOn(rows.row(i), basis);
      }
    }
  }

  private double weight(int i, int input) {
    return (1 - shrinkage[i]) * weights.get(i, input)
        + (scales ? shrinkage[i] * levelBps[i] / inputTotalBps : 0);
  }

  /** The error that filled inputs pass on. Inputs that hardly matter count as independent. */
  private double[] fillVariances(GapFiller.Filled filled) {
    MissingRows missing = filled.missing();
    DMatrixRMaj errors = missing.errorCovariance();
    int[] inputs = new int[missing.size()];
    Arrays.setAll(inputs, d -> inputRows.positionOf(missing.row(d)));
    double[] fillWeights = new double[inputs.length];
    int[] strong = new int[inputs.length];
    double[] variances = new double[rows.size()];
    for (int i = 0; i < variances.length; i++) {
      for (int d = 0; d < inputs.length; d++) {
        fillWeights[d] = inputs[d] < 0 ? 0 : weight(i, inputs[d]) * filled.stretch()[d];
      }
      double negligible = 1e-4 * aboveBps[i] * aboveBps[i] / Math.max(1, inputs.length);
      int count = 0;
      double variance = 0;
      for (int d = 0; d < inputs.length; d++) {
        double own = fillWeights[d] * fillWeights[d] * errors.unsafe_get(d, d);
        variance += own;
        if (own > negligible) {
          for (int k = 0; k < count; k++) {
            variance +=
                2 * fillWeights[d] * fillWeights[strong[k]] * errors.unsafe_get(d, strong[k]);
          }
          strong[count++] = d;
        }
      }
      variances[i] = Math.max(0, variance);
    }
    return variances;
  }
}
