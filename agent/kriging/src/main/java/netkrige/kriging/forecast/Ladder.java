package netkrige.kriging.forecast;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import netkrige.kriging.synthetic.FractionalNoise;

/**
 * The horizons, in steps, at which forecasts of one step length are scored: 1, 2, 4 and so on up to
 * the longest. It also holds the weights of the paper's predictor. Not thread-safe.
 */
final class Ladder {
  static final int MEMORY_STEPS = 48;
  private static final int MAX_STRIDE = 8;
  private static final int LEAST_SCORES = 32;

  /** What is left after the daily profile is less persistent than the traffic itself. */
  private static final FractionalNoise AROUND_PROFILE = new FractionalNoise(0.85);

  private static final FractionalNoise AROUND_LEVEL = new FractionalNoise(0.95);

  /** The predictor's weights, newest value first. */
  record Taps(double[] aroundProfile, double[] aroundLevel) {}

  final long stepSeconds;
  final int[] horizons;

  /** Zero if there is no daily profile. */
  final int stepsPerDay;

  private final Map<Integer, Taps> taps = new HashMap<>();

  Ladder(long stepSeconds, int longestSteps, int stepsPerDay) {
    this.stepSeconds = stepSeconds;
    this.stepsPerDay = stepsPerDay;
    horizons =
        IntStream.concat(
                IntStream.iterate(1, h -> 1.2 * h < longestSteps, h -> 2 * h),
                IntStream.of(longestSteps))
            .toArray();
  }

  int longest() {
    return horizons[horizons.length - 1];
  }

  /** The first rung at or above a horizon, or else the top. */
  int rungAbove(int horizon) {
    int found = Arrays.binarySearch(horizons, horizon);
    return Math.min(horizons.length - 1, found >= 0 ? found : -found - 1);
  }

  /** A figure at a horizon, from those of the rungs around it. */
  double interpolate(int horizon, IntToDoubleFunction atRung) {
    int rung = rungAbove(horizon);
    if (horizon >= horizons[rung]) {
      return atRung.applyAsDouble(rung);
    }
    double share =
        Math.log((double) horizon / horizons[rung - 1])
            / Math.log((double) horizons[rung] / horizons[rung - 1]);
    return (1 - share) * atRung.applyAsDouble(rung - 1) + share * atRung.applyAsDouble(rung);
  }

  /** A rung is scored once in this many steps. Neighbouring scores of short steps differ little. */
  int stride(int rung) {
    return stepsPerDay > 0 ? 1 : Math.min(horizons[rung], MAX_STRIDE);
  }

  /** Errors at a long horizon are correlated, so they must span as many steps as it is long. */
  int scoredStepsNeeded(int rung) {
    return Math.max(LEAST_SCORES * stride(rung), horizons[rung]);
  }

  Taps taps(int horizon) {
    return taps.computeIfAbsent(
        horizon,
        key ->
            new Taps(
                AROUND_PROFILE.predictor(MEMORY_STEPS, horizon),
                AROUND_LEVEL.predictor(MEMORY_STEPS, horizon)));
  }
}
