package netkrige.collector.influx;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import netkrige.collector.rates.Counter;
import netkrige.network.time.TimeRange;

/**
 * The readings of one counter at any times, turned into means over slots. Between two readings the
 * rate is taken as steady, and a slot that is not wholly covered by sound rates has none.
 */
final class CounterTrack {
  private record Stretch(long fromMillis, long toMillis, double bps) {}

  private final Counter counter;
  private final int bits;
  private final double refreshSeconds;
  private final Deque<Stretch> stretches = new ArrayDeque<>();
  private long lastMillis;

  CounterTrack(Duration polledEvery, int bits, double refreshSeconds) {
    counter = new Counter(polledEvery);
    this.bits = bits;
    this.refreshSeconds = refreshSeconds;
  }

  /** Takes a reading, unless it has had a later one. */
  void add(long millis, long octets, double speedBps) {
    if (millis > lastMillis) {
      double bps = 8 * counter.read(octets, bits, 1_000_000 * millis, speedBps / 8, refreshSeconds);
      if (!Double.isNaN(bps)) {
        stretches.add(new Stretch(lastMillis, millis, bps));
      }
      lastMillis = millis;
    }
  }

  /** Fills in the slots that are covered, and forgets what lies before them. */
  void meansInto(float[] bps, TimeRange slots) {
    stretches.removeIf(stretch -> stretch.toMillis() <= 1000 * slots.after());
    long slotMillis = 1000 * slots.stepSeconds();
    double[] sums = new double[bps.length];
    long[] coveredMillis = new long[bps.length];
    for (Stretch stretch : stretches) {
      long from = stretch.fromMillis() - 1000 * slots.after();
      long to = stretch.toMillis() - 1000 * slots.after();
      for (int slot = (int) Math.max(0, from / slotMillis);
          slot < bps.length && slot * slotMillis < to;
          slot++) {
        long overlap = Math.min(to, (slot + 1) * slotMillis) - Math.max(from, slot * slotMillis);
        sums[slot] += stretch.bps() * (double) overlap;
        coveredMillis[slot] += overlap;
      }
    }
    for (int slot = 0; slot < bps.length; slot++) {
      if (coveredMillis[slot] == slotMillis) {
        bps[slot] = (float) (sums[slot] / (double) slotMillis);
      }
    }
  }

  long lastMillis() {
    return lastMillis;
  }
}
