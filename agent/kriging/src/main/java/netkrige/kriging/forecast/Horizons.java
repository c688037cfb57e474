package netkrige.kriging.forecast;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.synthetic.FractionalNoise;
import org.jspecify.annotations.Nullable;

/**
 * The horizons, in steps, at which forecasts of one step length are scored: 1, 2, 4 and so on up to
 * the longest. It also holds the weights of the paper's predictor. Not thread-safe.
 */
final class Horizons {
  static final int MEMORY_STEPS = 48;
  private static final int MAX_STRIDE = 8;
  private static final int LEAST_SCORES = 32;

  private static final FractionalNoise AROUND_PROFILE = new FractionalNoise(Tuning.PROFILE_HURST);

  private static final FractionalNoise AROUND_LEVEL = new FractionalNoise(Tuning.LEVEL_HURST);

  /** The predictor's weights, newest value first. */
  record Taps(double[] aroundProfile, double[] aroundLevel) {}

  final long stepSeconds;
  final int[] steps;

  /** Zero if there is no daily profile. */
  final int stepsPerDay;

  /** By horizon, once it was asked for. */
  private final @Nullable Taps[] taps;

  Horizons(long stepSeconds, int longestSteps, int stepsPerDay) {
    this.stepSeconds = stepSeconds;
    this.stepsPerDay = stepsPerDay;
    steps =
        IntStream.concat(
                IntStream.iterate(1, h -> 1.2 * h < longestSteps, h -> 2 * h),
                IntStream.of(longestSteps))
            .toArray();
    taps = new Taps[longestSteps + 2];
  }

  int longest() {
    return steps[steps.length - 1];
  }

  /** The index of the first scored horizon at or above one, or else of the last. */
  int indexAbove(int horizon) {
    int found = Arrays.binarySearch(steps, horizon);
    return Math.min(steps.length - 1, found >= 0 ? found : -found - 1);
  }

  /** A figure at a horizon, from those of the scored horizons around it. */
  double interpolate(int horizon, IntToDoubleFunction atIndex) {
    int index = indexAbove(horizon);
    if (horizon >= steps[index]) {
      return atIndex.applyAsDouble(index);
    }
    double share =
        Math.log((double) horizon / steps[index - 1])
            / Math.log((double) steps[index] / steps[index - 1]);
    return (1 - share) * atIndex.applyAsDouble(index - 1) + share * atIndex.applyAsDouble(index);
  }

  /**
   * A horizon is scored once in this many steps. Neighbouring scores of short steps differ little.
   */
  int stride(int index) {
    return stepsPerDay > 0 ? 1 : Math.min(steps[index], MAX_STRIDE);
  }

  /** Errors at a long horizon are correlated, so they must span as many steps as it is long. */
  int scoredStepsNeeded(int index) {
    return Math.max(LEAST_SCORES * stride(index), steps[index]);
  }

  Taps taps(int horizon) {
    Taps found = taps[horizon];
    if (found == null) {
      found =
          new Taps(
              AROUND_PROFILE.predictor(MEMORY_STEPS, horizon),
              AROUND_LEVEL.predictor(MEMORY_STEPS, horizon));
      taps[horizon] = found;
    }
    return found;
  }
}
