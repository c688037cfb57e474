package netkrige.network;

import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;

/**
 * What was measured in one slot.
 *
 * @param bps one value for each row of the topology; NaN where there is no reading
 * @param downLinks the directed links that are known to be down
 */
public record Readings(Instant time, double[] bps, BitSet downLinks) {
  /** With no reading yet, and no link down. */
  public static Readings blank(Instant time, int rowCount) {
    double[] bps = new double[rowCount];
    Arrays.fill(bps, Double.NaN);
    return new Readings(time, bps, new BitSet());
  }

  /** The same, less the readings of all other rows. */
  public Readings only(BitSet rows) {
    Readings kept = new Readings(time, blank(time, bps.length).bps, downLinks);
    rows.stream().forEach(row -> kept.bps[row] = bps[row]);
    return kept;
  }
}
