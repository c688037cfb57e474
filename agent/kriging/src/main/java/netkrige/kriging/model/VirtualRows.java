package netkrige.kriging.model;

import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Estimates;
import netkrige.kriging.Evidence;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.history.GapFiller;
import netkrige.kriging.history.Moments;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Kriges the rows without history from those with it, by the flow model. Without a survey the
 * estimate leans towards plain scaling, and the band adds the doubt in the level. Immutable.
 */
final class VirtualRows {
  /** Learned variances miss bursts on flows that no measured link carries. */
  private static final double GUESSED_RIPPLE = 1.3;

  /** How far a link may have fallen or risen from its typical rate, as a share of it. */
  private static final double TYPICAL_BELOW = 0.25;

  private static final double TYPICAL_ABOVE = 0.5;

  /** The band of a level from the topology, in mean errors. Such levels are often far too low. */
  private static final double ROUGH_BELOW = 2.2;

  private static final double ROUGH_ABOVE = 3.8;

  /** The doubt in guessed traffic that a change of routes has moved, as a share of it. */
  private static final double MOVED_DOUBT = 0.6;

  private final int[] rows;
  private final @Nullable Evidence[] evidence;
  private final double[] inputMeanBps;
  private final double inputTotalBps;
  private final double[] levelBps;
  private final DMatrixRMaj weights;
  private final double lean;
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
      int[] rows,
      FlowFit learned,
      FlowFit routed,
      Moments moments,
      int[] modelled,
      DMatrixRMaj covariance) {
    this.rows = rows;
    evidence = routed.evidence();
    double[] loadsBps = routed.loadsBps();
    double[] usualBps = learned.loadsBps();
    inputMeanBps = Matrices.select(loadsBps, moments.rows());
    inputTotalBps = DoubleStream.of(inputMeanBps).sum();
    levelBps = Matrices.vector(rows.length, i -> Math.max(0, loadsBps[rows[i]]));
    int[] position = Matrices.positions(modelled, loadsBps.length);
    int[] inputs = IntStream.of(moments.rows()).map(row -> position[row]).toArray();
    int[] outputs = IntStream.of(rows).map(row -> position[row]).toArray();
    DMatrixRMaj cross = Matrices.select(covariance, outputs, inputs);
    DMatrixRMaj precision =
        rows.length == 0 ? cross : Matrices.inverse(Matrices.select(covariance, inputs, inputs));
    weights = Matrices.timesTransposed(cross, precision);
    Trial trial =
        routed.isSurveyed() || rows.length == 0
            ? new Trial(0, 0, 0, 0, 1)
            : Trial.run(moments, precision, inputMeanBps, routed.flows().topology().links().size());
    lean = inputTotalBps > 0 ? trial.lean() : 0;
    belowBps = new double[rows.length];
    aboveBps = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      int row = rows[i];
      double priorVariance = covariance.get(outputs[i], outputs[i]);
      double variance =
          Math.max(
              0,
              priorVariance
                  - Matrices.dot(
                      weights.data,
                      i * inputs.length,
                      cross.data,
                      i * inputs.length,
                      inputs.length));
      double ripple =
          Estimates.Z95 * Math.sqrt(variance) * (routed.isSurveyed() ? 1 : GUESSED_RIPPLE);
      // Where the measured links all but determine a link, little doubt of any kind is left.
      double freedom = Math.min(1, 3 * Math.sqrt(variance / priorVariance));
      double scale = freedom * trial.scaleBps(levelBps[i]);
      double moved =
          routed.isSurveyed() ? 0 : freedom * MOVED_DOUBT * (loadsBps[row] - usualBps[row]);
      boolean isTypical = evidence[row] == Evidence.TYPICAL;
      double levelDoubt = freedom * (isTypical ? levelBps[i] : routed.levelErrorBps()[row]);
      belowBps[i] =
          width(
              ripple,
              trial.below() * scale,
              trial.weight(),
              levelDoubt * (isTypical ? TYPICAL_BELOW : ROUGH_BELOW),
              moved);
      aboveBps[i] =
          width(
              ripple,
              trial.above() * scale,
              trial.weight(),
              levelDoubt * (isTypical ? TYPICAL_ABOVE : ROUGH_ABOVE),
              moved);
    }
  }

  private static double width(
      double modelled, double tried, double triedWeight, double level, double moved) {
    return Math.sqrt(
        (1 - triedWeight / 2) * modelled * modelled
            + triedWeight / 2 * tried * tried
            + level * level
            + moved * moved);
  }

  /**
   * {@code oddBps} is the part of each input that looks like an anomaly. It may be traffic that
   * goes on to other links, or not, so the estimate takes half of it and the band covers both.
   */
  void predict(
      Estimates estimates, GapFiller.Filled filled, double[] oddBps, IntToDoubleFunction maxBps) {
    double[] inputs = Matrices.vector(oddBps.length, i -> filled.bps()[i] - oddBps[i] / 2);
    int[] odd = IntStream.range(0, oddBps.length).filter(i -> oddBps[i] != 0).toArray();
    double[] kriged =
        Matrices.times(weights, Matrices.vector(inputs.length, i -> inputs[i] - inputMeanBps[i]));
    double growth = lean > 0 ? DoubleStream.of(inputs).sum() / inputTotalBps : 1;
    // When traffic outgrows what the model has seen, so do the errors.
    double stretch = Math.max(1, growth / 1.5);
    for (int i = 0; i < rows.length; i++) {
      Evidence basis = evidence[rows[i]];
      if (basis != null) {
        double bps =
            (1 - lean) * Math.max(0, levelBps[i] + kriged[i]) + lean * growth * levelBps[i];
        double unknown = Estimates.Z95 * Math.sqrt(fillVariance(i, filled));
        double either = 0;
        for (int input : odd) {
          either += Math.abs(weight(i, input) * oddBps[input]) / 2;
        }
        estimates.predict(
            rows[i],
            bps,
            bps - either - Math.hypot(stretch * belowBps[i], unknown),
            bps + either + Math.hypot(stretch * aboveBps[i], unknown),
            maxBps.applyAsDouble(rows[i]));
        estimates.restOn(rows[i], basis);
      }
    }
  }

  private double weight(int i, int input) {
    return (1 - lean) * weights.unsafe_get(i, input)
        + (lean > 0 ? lean * levelBps[i] / inputTotalBps : 0);
  }

  /** The error that filled inputs pass on. Inputs that hardly matter count as independent. */
  private double fillVariance(int i, GapFiller.Filled filled) {
    int[] dark = filled.dark().dark();
    DMatrixRMaj errors = filled.dark().errorCovariance();

    double negligible = 1e-4 * aboveBps[i] * aboveBps[i] / Math.max(1, dark.length);
    int[] strong = new int[dark.length];
    double[] strongWeights = new double[dark.length];
    int count = 0;
    double variance = 0;
    for (int d = 0; d < dark.length; d++) {
      double weight = weight(i, dark[d]) * filled.stretch()[d];
      double own = weight * weight * errors.unsafe_get(d, d);
      variance += own;
      if (own > negligible) {
        for (int k = 0; k < count; k++) {
          variance += 2 * weight * strongWeights[k] * errors.unsafe_get(d, strong[k]);
        }
        strong[count] = d;
        strongWeights[count++] = weight;
      }
    }
    return Math.max(0, variance);
  }
}
