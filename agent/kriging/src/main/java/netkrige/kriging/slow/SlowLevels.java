package netkrige.kriging.slow;

import java.util.BitSet;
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

  /** The same, as if these rows were not slow. */
  public SlowLevels without(BitSet rows) {
    double[] kept = levelBps.clone();
    rows.stream().forEach(row -> kept[row] = Double.NaN);
    return new SlowLevels(kept, waitSeconds, errorBps);
  }

  public IntStream rows() {
    return IntStream.range(0, levelBps.length).filter(this::isSlow);
  }
}
