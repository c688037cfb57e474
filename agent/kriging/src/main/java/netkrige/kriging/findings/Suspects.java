package netkrige.kriging.findings;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * What a fit must doubt. Immutable.
 *
 * @param rows those whose readings say nothing of other rows
 * @param misfitBps by row, the traffic beyond what the config explains; negative if it is missing
 */
public record Suspects(BitSet rows, double[] misfitBps) {
  /** Whether the same rows are in doubt, by whatever amounts. */
  public boolean areLike(Suspects other) {
    return rows.equals(other.rows)
        && IntStream.range(0, misfitBps.length)
            .allMatch(row -> (misfitBps[row] == 0) == (other.misfitBps[row] == 0));
  }
}
