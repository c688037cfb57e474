package netkrige.kriging.matrix;

import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowCovariance;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.flows.LearnedFlows;

/**
 * How far flows may be from some rates, as a covariance of their logarithms. Small flows may be
 * further off than large ones.
 *
 * @param variance of a flow of the size that carries most bytes
 */
record LogPrior(double variance, FlowCovariance.Sharing sharing) {
  private static final FlowCovariance.Sharing SWING =
      new FlowCovariance.Sharing(
          Tuning.MATRIX_NETWORK_SWING, Tuning.MATRIX_ROUTER_SWING, Tuning.MATRIX_ROUTER_SWING);

  /** Usual rates, from a guess at them. */
  static final LogPrior USUAL =
      new LogPrior(Tuning.PAIR_LOG_VARIANCE, FlowCovariance.Sharing.GRAVITY);

  /** One slot's rates, from the usual ones. */
  static final LogPrior SLOT = new LogPrior(Tuning.MATRIX_SLOT_VARIANCE, SWING);

  /** The truth, from an estimate. */
  static LogPrior ofError(LearnedFlows learned) {
    double youth =
        Tuning.MATRIX_YOUNG_SLOTS / (Tuning.MATRIX_YOUNG_SLOTS + learned.samples().size());
    double guessVariance = Tuning.MATRIX_GUESS_VARIANCE * (1 + Tuning.MATRIX_YOUNG_DOUBT * youth);
    double doubt = learned.fit().isSurveyed() ? SurveyMisfit.doubt(learned) : 1;
    return new LogPrior(
        (1 - doubt) * Tuning.MATRIX_SURVEY_VARIANCE + doubt * guessVariance,
        doubt > 0.5 ? FlowCovariance.Sharing.GRAVITY : SWING);
  }

  /** Each flow's own variance, for flows of these rates. */
  double[] logVariance(Flows flows, double[] bps) {
    double unitBps = FlowMoments.typicalSizeBps(bps);
    return Matrices.vector(
        bps.length,
        flow ->
            variance
                * (flow < flows.pairCount() ? 1 : Tuning.LOCAL_LOG_VARIANCE)
                / Math.pow(
                    bps[flow] / unitBps + Tuning.MATRIX_SMALL_SHARE, Tuning.MATRIX_SIZE_POWER));
  }

  /** In bit/s, for small changes of these rates. */
  FlowCovariance linearised(Flows flows, double[] bps, double[] logVariance) {
    double[] ownVariance = new double[bps.length];
    for (int flow = 0; flow < bps.length; flow++) {
      ownVariance[flow] = bps[flow] * bps[flow] * logVariance[flow];
    }
    return new FlowCovariance(flows, bps, ownVariance, sharing);
  }
}
