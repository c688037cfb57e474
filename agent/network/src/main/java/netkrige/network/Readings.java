package netkrige.network;

import java.time.Instant;
import java.util.BitSet;

/**
 * What was measured in one slot.
 *
 * @param bps one value for each row of the topology; NaN where there is no reading
 * @param downLinks the directed links that are known to be down
 */
public record Readings(Instant time, double[] bps, BitSet downLinks) {}
