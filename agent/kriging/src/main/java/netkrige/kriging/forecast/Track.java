package netkrige.kriging.forecast;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import netkrige.kriging.Forecast;
import netkrige.kriging.memory.ErrorRecord;
import netkrige.kriging.memory.Notebook;

/**
 * Forecasts of one link at one step length. Each new step scores what every rung of the ladder
 * would have forecast for it, which gives the candidates their weights and the bands their widths.
 * Not thread-safe.
 */
final class Track {
  private final Ladder ladder;
  private final Past past;
  private final int phase;

  /** For each rung, the steps scored and then each candidate's mean absolute error. */
  private final double[][] errors;

  private final ErrorRecord[] misses;
  private final ErrorRecord[] peakExcesses;

  /** Tracks with different phases do their scoring in different steps. */
  Track(Ladder ladder, int phase) {
    this.ladder = ladder;
    this.phase = phase;
    past = new Past(ladder);
    errors = new double[ladder.horizons.length][1 + Past.CANDIDATES];
    misses = new ErrorRecord[errors.length];
    peakExcesses = new ErrorRecord[errors.length];
    Arrays.setAll(misses, rung -> new ErrorRecord(2.0 * past.memorySteps(), 0.025));
    Arrays.setAll(peakExcesses, rung -> new ErrorRecord(4.0 * past.memorySteps(), 0.025));
  }

  /**
   * Adds a step.
   *
   * @param meanBps the mean of its slots
   * @param slotBps one of its slots, which is what a band must hold; NaN to score nothing
   */
  void add(long step, double meanBps, double peakBps, double slotBps) {
    past.add(step, meanBps, peakBps);
    if (past.count() == 1 && ladder.stepsPerDay > 0) {
      // The daily profile is gone after a long stop, and the scores were earned with it.
      Stream.of(errors).forEach(error -> error[0] = 0);
    }
    for (int rung = 0;
        rung < errors.length && ladder.horizons[rung] < past.count() && !Double.isNaN(slotBps);
        rung++) {
      if ((step + phase) % ladder.stride(rung) != 0) {
        continue;
      }
      int horizon = ladder.horizons[rung];
      long origin = step - horizon;
      double[] candidates = past.candidates(origin, horizon);
      double[] error = errors[rung];
      double bps = blend(candidates, error);
      misses[rung].add((slotBps - bps) / past.unitBps(origin, horizon, bps));
      double plainBps = past.plainPeakBps(origin, horizon);
      peakExcesses[rung].add(
          (past.peakBps(origin) - plainBps) / past.unitBps(origin, horizon, plainBps));
      error[0] += ladder.stride(rung);
      double rate = ladder.stride(rung) / Math.min(error[0], past.memorySteps());
      for (int i = 0; i < candidates.length; i++) {
        error[1 + i] += rate * (Math.abs(candidates[i] - meanBps) - error[1 + i]);
      }
    }
  }

  /** A candidate with 7% more error than the best gets half its weight. */
  private static double blend(double[] candidates, double[] error) {
    double sum = 0;
    double totalWeight = 0;
    for (int i = 0; i < candidates.length; i++) {
      double ratio = (error[1] + 1) / (error[1 + i] + 1);
      double square = ratio * ratio;
      double weight = square * square * square * square * square;
      sum += weight * candidates[i];
      totalWeight += weight;
    }
    return sum / totalWeight;
  }

  /** The horizon up to the step that holds a time; zero if it is out of range or not yet scored. */
  private int horizonTo(long second) {
    long horizon = Steps.covering(second, ladder.stepSeconds) - past.newest();
    if (horizon < 1 || horizon > ladder.longest() + 1) {
      return 0;
    }
    int rung = ladder.rungAbove((int) horizon);
    return errors[rung][0] >= ladder.scoredStepsNeeded(rung) ? (int) horizon : 0;
  }

  /** The band may reach below zero. */
  Optional<Forecast> forecast(long second) {
    int horizon = horizonTo(second);
    if (horizon == 0) {
      return Optional.empty();
    }
    double[] candidates = past.candidates(past.newest(), horizon);
    double bps = ladder.interpolate(horizon, rung -> blend(candidates, errors[rung]));
    double unitBps = past.unitBps(past.newest(), horizon, bps);
    return Optional.of(
        new Forecast(
            bps,
            bps + unitBps * ladder.interpolate(horizon, rung -> misses[rung].lower()),
            bps + unitBps * ladder.interpolate(horizon, rung -> misses[rung].upper())));
  }

  /** The chance that some slot up to a time is above a rate; NaN if it is not known yet. */
  double chanceAbove(long second, double bps) {
    int horizon = horizonTo(second);
    if (horizon == 0) {
      return Double.NaN;
    }
    double plainBps = past.plainPeakBps(past.newest(), horizon);
    double excess = (bps - plainBps) / past.unitBps(past.newest(), horizon, plainBps);
    return 1 - ladder.interpolate(horizon, rung -> peakExcesses[rung].shareBelow(excess));
  }

  void keep(Notebook notebook, String page) {
    past.keep(notebook, page);
    for (int rung = 0; rung < errors.length; rung++) {
      notebook.keep(page + " errors " + rung, errors[rung]);
      misses[rung].keep(notebook, page + " misses " + rung);
      peakExcesses[rung].keep(notebook, page + " peaks " + rung);
    }
  }
}
