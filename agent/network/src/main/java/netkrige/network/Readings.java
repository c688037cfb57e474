package netkrige.network;

import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * What was measured in one slot.
 *
 * @param bps one value for each row of the topology; NaN where there is no reading
 * @param downLinks the directed links that are known to be down
 * @param slow the slow readings that became known in this slot, however long ago they ended
 */
public record Readings(
    Instant time, double[] bps, BitSet downLinks, List<SlowReading> slow, Overrides overrides) {
  public Readings(Instant time, double[] bps, BitSet downLinks, List<SlowReading> slow) {
    this(time, bps, downLinks, slow, Overrides.NONE);
  }

  public Readings(Instant time, double[] bps, BitSet downLinks) {
    this(time, bps, downLinks, List.of());
  }

  /** With no reading yet, and no link down. */
  public static Readings blank(Instant time, int rowCount) {
    double[] bps = new double[rowCount];
    Arrays.fill(bps, Double.NaN);
    return new Readings(time, bps, new BitSet());
  }

  /** The same, less the ordinary readings of all other rows. */
  public Readings only(BitSet rows) {
    Readings kept = new Readings(time, blank(time, bps.length).bps, downLinks, slow, overrides);
    rows.stream().forEach(row -> kept.bps[row] = bps[row]);
    return kept;
  }

  /** The same, with these slow readings as well. */
  public Readings plus(List<SlowReading> more) {
    return withSlow(Stream.concat(slow.stream(), more.stream()).toList());
  }

  public Readings withSlow(List<SlowReading> others) {
    return new Readings(time, bps, downLinks, others, overrides);
  }

  public Readings with(Overrides others) {
    return new Readings(time, bps, downLinks, slow, others);
  }

  /** The routes in this slot, where it says nothing other than {@code base}. */
  public RoutingState routes(RoutingState base) {
    return overrides.applyTo(base).without(downLinks.stream());
  }

  /** The same, with no reading of either kind for these rows. */
  public Readings without(BitSet rows) {
    double[] kept = bps.clone();
    rows.stream().forEach(row -> kept[row] = Double.NaN);
    return new Readings(
        time,
        kept,
        downLinks,
        slow.stream().filter(reading -> !rows.get(reading.row())).toList(),
        overrides);
  }
}
