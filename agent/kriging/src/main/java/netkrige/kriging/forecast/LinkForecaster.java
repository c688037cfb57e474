package netkrige.kriging.forecast;

import java.util.Arrays;
import java.util.Optional;
import netkrige.kriging.ModelState;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.ErrorRecord;
import netkrige.network.Forecast;
import netkrige.network.time.TimeRange;

/**
 * Forecasts of one link at one step length. Each new step scores what would have been forecast for
 * it at each of the {@link Horizons}. The forecast is the candidates' mean, weighted by {@code 1 /
 * error^10}, and the band is that of its own past misses. Not thread-safe.
 */
final class LinkForecaster {
  private final Horizons horizons;
  private final LoadHistory history;
  private final int phase;
  private boolean isAheadOfClock;

  private final double[] scoredSteps;

  /** For each scored horizon, each candidate's mean absolute error. */
  private final double[][] errors;

  private final ErrorRecord[] misses;
  private final ErrorRecord[] peakExcesses;

  /** Links with different phases do their scoring in different steps. */
  LinkForecaster(Horizons horizons, int phase) {
    this.horizons = horizons;
    this.phase = phase;
    history = new LoadHistory(horizons);
    errors = new double[horizons.steps.length][LoadHistory.CANDIDATES];
    scoredSteps = new double[errors.length];
    misses = new ErrorRecord[errors.length];
    peakExcesses = new ErrorRecord[errors.length];
    Arrays.setAll(misses, index -> new ErrorRecord(2.0 * history.memorySteps(), 0.025));
    Arrays.setAll(peakExcesses, index -> new ErrorRecord(4.0 * history.memorySteps(), 0.025));
  }

  /**
   * Adds a step.
   *
   * @param meanBps the mean of its slots
   * @param slotBps one of its slots, which is what a band must hold; NaN to score nothing
   */
  void add(long step, double meanBps, double peakBps, double slotBps) {
    // After the clock was set back a little, the history waits for it rather than start afresh.
    boolean isKnown =
        history.count > 0 && step <= history.newest && history.newest - step <= horizons.longest();
    isAheadOfClock = isKnown && step < history.newest;
    if (isKnown) {
      return;
    }
    history.add(step, meanBps, peakBps);
    if (history.count == 1 && horizons.stepsPerDay > 0) {
      // The daily profile is gone after a long stop, and the scores were earned with it.
      Arrays.fill(scoredSteps, 0);
    }
    for (int index = 0;
        index < errors.length && horizons.steps[index] < history.count && !Double.isNaN(slotBps);
        index++) {
      if ((step + phase) % horizons.stride(index) != 0) {
        continue;
      }
      int horizon = horizons.steps[index];
      long origin = step - horizon;
      double[] candidates = history.candidates(origin, horizon);
      double[] error = errors[index];
      double bps = blend(candidates, error);
      misses[index].add((slotBps - bps) / history.unitBps(origin, horizon, bps));
      double plainBps = history.plainPeakBps(origin, horizon);
      peakExcesses[index].add(
          (history.peakBps(origin) - plainBps) / history.unitBps(origin, horizon, plainBps));
      scoredSteps[index] += horizons.stride(index);
      double rate = horizons.stride(index) / Math.min(scoredSteps[index], history.memorySteps());
      for (int i = 0; i < candidates.length; i++) {
        error[i] += rate * (Math.abs(candidates[i] - meanBps) - error[i]);
      }
    }
  }

  /** A candidate with 7% more error than another gets half its weight. */
  private static double blend(double[] candidates, double[] error) {
    double sum = 0;
    double totalWeight = 0;
    for (int i = 0; i < candidates.length; i++) {
      double ratio = (error[0] + 1) / (error[i] + 1);
      double square = ratio * ratio;
      double weight = square * square * square * square * square;
      sum += weight * candidates[i];
      totalWeight += weight;
    }
    return sum / totalWeight;
  }

  /** The horizon up to the step that holds a time; zero if it is out of range or not yet scored. */
  private int horizonTo(long second) {
    long horizon = TimeRange.stepsCovering(second, horizons.stepSeconds) - history.newest;
    if (isAheadOfClock || horizon < 1 || horizon > horizons.longest() + 1) {
      return 0;
    }
    int index = horizons.indexAbove((int) horizon);
    return scoredSteps[index] >= horizons.scoredStepsNeeded(index) ? (int) horizon : 0;
  }

  /** The band may reach below zero. */
  Optional<Forecast> forecast(long second) {
    int horizon = horizonTo(second);
    if (horizon == 0) {
      return Optional.empty();
    }
    double[] candidates = history.candidates(history.newest, horizon);
    double bps = horizons.interpolate(horizon, index -> blend(candidates, errors[index]));
    double unitBps = history.unitBps(history.newest, horizon, bps);
    return Optional.of(
        new Forecast(
            bps,
            bps + unitBps * horizons.interpolate(horizon, index -> misses[index].lower()),
            bps + unitBps * horizons.interpolate(horizon, index -> misses[index].upper())));
  }

  /** The chance that some slot up to a time is above a rate; NaN if it is not known yet. */
  double chanceAbove(long second, double bps) {
    int horizon = horizonTo(second);
    if (horizon == 0) {
      return Double.NaN;
    }
    double plainBps = history.plainPeakBps(history.newest, horizon);
    double excess = (bps - plainBps) / history.unitBps(history.newest, horizon, plainBps);
    return 1 - horizons.interpolate(horizon, index -> peakExcesses[index].shareBelow(excess));
  }

  void save(ModelState state, String key) {
    if (history.count == 0) {
      // Empty tables would only slow down a stop that comes soon after the first start.
      return;
    }
    history.save(state, key);
    for (int index = 0; index < errors.length; index++) {
      state.put(
          key + " errors " + index,
          Matrices.concat(new double[] {scoredSteps[index]}, errors[index]));
      misses[index].save(state, key + " misses " + index);
      peakExcesses[index].save(state, key + " peaks " + index);
    }
  }

  void restore(ModelState state, String key) {
    history.restore(state, key);
    for (int index = 0; index < errors.length; index++) {
      double[] saved =
          state
              .numbers(key + " errors " + index, 1 + errors[index].length)
              .orElse(new double[1 + errors[index].length]);
      scoredSteps[index] = saved[0];
      errors[index] = Arrays.copyOfRange(saved, 1, saved.length);
      misses[index].restore(state, key + " misses " + index);
      peakExcesses[index].restore(state, key + " peaks " + index);
    }
  }
}
