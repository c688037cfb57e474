package netkrige.kriging.slow;

import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import netkrige.kriging.Tuning;

/**
 * Tells a lasting step from a burst. A burst misses once. After a step a filter's offsets keep
 * fading back to the old level, so its misses keep their sign, which a cumulative sum detects. Not
 * thread-safe.
 */
final class StepDetector {
  /** The sum of the newest misses that had one sign. */
  private double runBps;

  /** Their excess over the usual miss, in deviations. */
  private double runDeviations;

  /** Takes a miss and its expected variance, and gives the size of the step that it confirms. */
  OptionalDouble add(double missBps, double variance) {
    if (missBps * runBps <= 0) {
      reset();
    }
    double miss = Math.min(Math.abs(missBps) / Math.sqrt(variance), Tuning.SLOW_STEP_DEVIATIONS);
    runBps += missBps;
    runDeviations = Math.max(0, runDeviations + miss - SlowFilter.MEAN_MISS);
    if (runDeviations > Tuning.SLOW_STEP_DEVIATIONS) {
      OptionalDouble stepBps = OptionalDouble.of(runBps);
      reset();
      return stepBps;
    }
    return OptionalDouble.empty();
  }

  /** For a reading that replaces the newest. */
  void correct(double changeBps) {
    runBps += changeBps;
  }

  private void reset() {
    runBps = 0;
    runDeviations = 0;
  }

  double[] save() {
    return new double[] {runBps, runDeviations};
  }

  void restore(PrimitiveIterator.OfDouble saved) {
    runBps = saved.nextDouble();
    runDeviations = saved.nextDouble();
  }
}
