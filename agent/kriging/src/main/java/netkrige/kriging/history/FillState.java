package netkrige.kriging.history;

import java.util.Arrays;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;

/**
 * One row's recent past, from which {@link GapFiller} carries it through a gap. Not thread-safe.
 */
final class FillState {
  private static final int SAVED_NUMBERS = 2 * ResidualAutoregression.SCALES + 7;

  /**
   * Running means at each time scale: of the rate, and of what the other rows leave unexplained.
   */
  final double[] loadMeans = new double[ResidualAutoregression.SCALES];

  final double[] residualMeans = new double[ResidualAutoregression.SCALES];
  long lastReadingSecond;

  /** How many slots the variances rest on; zero before the first. */
  long slots;

  double residualVariance;
  double stepVariance;
  double recentStepVariance;
  double lastSurpriseBps;
  double noiseVariance;

  static FillState starting(double meanBps, double variance, long second) {
    FillState state = new FillState();
    Arrays.fill(state.loadMeans, meanBps);
    // Long ago, so that a row that starts in a gap has its widest band.
    state.lastReadingSecond = second - Tuning.FILL_DRIFT_SECONDS;
    state.slots = Tuning.FILL_ASSUMED_SLOTS;
    state.residualVariance = variance;
    state.stepVariance = variance;
    state.recentStepVariance = variance;
    return state;
  }

  void save(ModelState state, String key) {
    state.put(
        key,
        Matrices.concat(
            loadMeans,
            residualMeans,
            new double[] {
              (double) lastReadingSecond,
              (double) slots,
              residualVariance,
              stepVariance,
              recentStepVariance,
              lastSurpriseBps,
              noiseVariance
            }));
  }

  void restore(ModelState state, String key) {
    state.read(
        key,
        SAVED_NUMBERS,
        saved -> {
          Arrays.setAll(loadMeans, k -> saved.nextDouble());
          Arrays.setAll(residualMeans, k -> saved.nextDouble());
          lastReadingSecond = (long) saved.nextDouble();
          slots = (long) saved.nextDouble();
          residualVariance = saved.nextDouble();
          stepVariance = saved.nextDouble();
          recentStepVariance = saved.nextDouble();
          lastSurpriseBps = saved.nextDouble();
          noiseVariance = saved.nextDouble();
        });
  }
}
