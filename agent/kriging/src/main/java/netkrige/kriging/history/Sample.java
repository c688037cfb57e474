package netkrige.kriging.history;

import netkrige.kriging.routing.Routes;

/**
 * One past slot, by row. Immutable.
 *
 * @param spanSeconds how much time it stands for, after its neighbours were thinned out
 * @param bps NaN where there is neither a reading nor a fill
 * @param fillVariance above zero where the value is a fill and no reading; empty if there is none
 */
public record Sample(
    long second, double spanSeconds, Routes routes, float[] bps, float[] fillVariance) {
  public boolean isMeasured(int row) {
    return !Float.isNaN(bps[row]) && varianceAt(row) == 0;
  }

  float varianceAt(int row) {
    return fillVariance.length == 0 ? 0 : fillVariance[row];
  }

  /** Its weight in statistics, which halves every two days. */
  double weight(long nowSecond) {
    return spanSeconds * Math.pow(0.5, (nowSecond - second) / (2 * 86_400.0));
  }
}
