package netkrige.kriging.findings;

import java.util.Arrays;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.SlowReading;

/** Each row's newest reading, ordinary or slow, for as long as it is current. Not thread-safe. */
final class LatestRates {
  /** A slow reading holds for this many of its spans, which allows for a late poller. */
  private static final double HELD_SPANS = 2.5;

  private final long intervalSeconds;
  private final double[] bps;
  private final double[] spanSeconds;
  private final long[] readSecond;
  private long second;

  LatestRates(int rowCount, long intervalSeconds) {
    this.intervalSeconds = intervalSeconds;
    bps = Matrices.vector(rowCount, row -> Double.NaN);
    spanSeconds = new double[rowCount];
    readSecond = new long[rowCount];
    Arrays.fill(spanSeconds, (double) intervalSeconds);
  }

  void take(Readings readings, RoutingState routes) {
    second = readings.time().getEpochSecond();
    for (SlowReading reading : readings.slow()) {
      // A backlog says nothing of the present.
      if (second - reading.endMillis() / 1000.0 < HELD_SPANS * reading.spanSeconds()) {
        set(reading.row(), reading.bps(), reading.spanSeconds());
      }
    }
    for (int row = 0; row < bps.length; row++) {
      set(row, readings.bps()[row], (double) intervalSeconds);
      double heldSeconds = isSlow(row) ? HELD_SPANS * spanSeconds[row] : 0;
      if (routes.isDown(row) || Math.abs(second - readSecond[row]) > heldSeconds) {
        bps[row] = Double.NaN;
      }
    }
  }

  private void set(int row, double readingBps, double readingSpanSeconds) {
    if (readingBps >= 0) {
      bps[row] = readingBps;
      spanSeconds[row] = Math.max((double) intervalSeconds, readingSpanSeconds);
      readSecond[row] = second;
    }
  }

  /** The end of the last slot. */
  long second() {
    return second;
  }

  /** NaN for a row that is down or has no current reading. */
  double bps(int row) {
    return bps[row];
  }

  /** Whether the reading came in the last slot. */
  boolean isNew(int row) {
    return !Double.isNaN(bps[row]) && readSecond[row] == second;
  }

  boolean isSlow(int row) {
    return spanSeconds[row] > intervalSeconds;
  }

  /**
   * The least time in which a row shows that something lasts: ten slots, or three slow readings.
   */
  double evidenceSeconds(int row) {
    return Math.max(10.0 * intervalSeconds, 3 * spanSeconds[row]);
  }
}
