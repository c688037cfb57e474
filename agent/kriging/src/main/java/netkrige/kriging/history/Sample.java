package netkrige.kriging.history;

import java.util.List;
import netkrige.kriging.Tuning;
import netkrige.network.RoutingState;

/**
 * One past slot, by row. Immutable.
 *
 * @param spanSeconds how much time it stands for, after its neighbours were thinned out
 * @param bps NaN where there is neither a reading nor a fill
 * @param fillVariance above zero where the value is a fill and no reading; empty if there is none
 */
public record Sample(
    long second, double spanSeconds, RoutingState routes, float[] bps, float[] fillVariance) {
  public boolean isMeasured(int row) {
    return !Float.isNaN(bps[row]) && varianceAt(row) == 0;
  }

  Sample without(int row) {
    float[] kept = bps.clone();
    kept[row] = Float.NaN;
    return new Sample(second, spanSeconds, routes, kept, fillVariance);
  }

  float varianceAt(int row) {
    return fillVariance.length == 0 ? 0 : fillVariance[row];
  }

  /** Weights in statistics, which fade with running time, so a long stop forgets nothing. */
  static double[] weights(List<Sample> oldestFirst) {
    double[] weights = new double[oldestFirst.size()];
    double ageSeconds = 0;
    for (int t = weights.length - 1; t >= 0; t--) {
      weights[t] =
          oldestFirst.get(t).spanSeconds
              * Math.pow(0.5, ageSeconds / Tuning.HISTORY_HALF_LIFE_SECONDS);
      ageSeconds += oldestFirst.get(t).spanSeconds;
    }
    return weights;
  }
}
