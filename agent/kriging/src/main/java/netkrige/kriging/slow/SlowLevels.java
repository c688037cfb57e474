package netkrige.kriging.slow;

import java.util.stream.IntStream;

/**
 * What a fit needs to know of the slow rows. The arrays go by row, with NaN for any other.
 *
 * @param levelBps the usual rate under the present routes
 * @param waitSeconds how old the row's newest reading usually gets before the next one comes
 * @param errorBps the usual deviation of its estimates
 */
public record SlowLevels(double[] levelBps, double[] waitSeconds, double[] errorBps) {
  public boolean isSlow(int row) {
    return !Double.isNaN(levelBps[row]);
  }

  public IntStream rows() {
    return IntStream.range(0, levelBps.length).filter(this::isSlow);
  }
}
