package netkrige.collector.rates;

import java.time.Duration;

/**
 * Finds how often a device refreshes one counter, from readings in quick succession. A counter that
 * moves at every reading is fresh; one that moves in large, evenly spaced jumps is cached. Small
 * jumps prove nothing, since single packets such as hellos make those too.
 */
public final class RefreshPeriod {
  public static final double LONGEST_PERIOD_SECONDS = 70;

  /** More than the hellos of routing and link protocols. */
  public static final double BUSY_OCTETS_PER_SECOND = 3000;

  /** A cached counter that has stood still for more refresh periods than this is overdue. */
  public static final double OVERDUE_PERIODS = 1 + 2 * CacheBuffer.JITTER;

  private static final int MOVES_IF_FRESH = 4;
  private static final int MOVES_IF_CACHED = 3;
  private static final int MAX_RESTARTS = 3;
  private static final long LARGE_JUMP_OCTETS = 3000;

  private final double stepSeconds;
  private int readings;
  private long startNanos;
  private long value;
  private double nowSeconds;
  private double firstStep;
  private double widestStep;

  private int restarts;
  private int moves;
  private int movesInARow;
  private double octets;
  private double slowestPerSecond;
  private double firstMoveSeconds;
  private double lastMoveSeconds;
  private double shortestGap = Double.POSITIVE_INFINITY;
  private double longestGap;

  public RefreshPeriod(Duration interval) {
    stepSeconds = Math.max(0.1, (double) interval.toMillis() / 1000 / 40);
  }

  public void observe(long count, long atNanos) {
    if (readings++ == 0) {
      startNanos = atNanos;
      value = count;
    }
    double before = nowSeconds;
    nowSeconds = (double) (atNanos - startNanos) / 1e9;
    if (count == value) {
      movesInARow = 0;
      return;
    }
    // The first move's is left out, so that the coarse steps of a long wait excuse nothing.
    firstStep = moves == 0 ? nowSeconds - before : firstStep;
    widestStep = moves == 0 ? 0 : Math.max(widestStep, nowSeconds - before);
    addMove(Math.abs((double) (count - value)), (before + nowSeconds) / 2);
    // A wrap or a garbled reading makes one move too large, so the slowest counts.
    double perSecond = Math.abs((double) (count - value)) / (nowSeconds - before);
    slowestPerSecond = movesInARow == 1 ? perSecond : Math.min(slowestPerSecond, perSecond);
    value = count;
    if (areMovesLarge() && !isFresh() && seconds() == 0 && restarts++ < MAX_RESTARTS) {
      // One stall or garbled reading must not hide a cache.
      moves = 0;
      octets = 0;
      shortestGap = Double.POSITIVE_INFINITY;
      longestGap = 0;
    }
  }

  private void addMove(double jump, double atSeconds) {
    if (moves++ == 0) {
      firstMoveSeconds = atSeconds;
      // The wait for the first move cannot be longer than a period either.
      longestGap = atSeconds - lastMoveSeconds;
    } else {
      shortestGap = Math.min(shortestGap, atSeconds - lastMoveSeconds);
      longestGap = Math.max(longestGap, atSeconds - lastMoveSeconds);
    }
    lastMoveSeconds = atSeconds;
    octets += jump;
    movesInARow++;
  }

  /** The last reading. */
  public long count() {
    return value;
  }

  /** The wait before the next reading. A long period needs no fine steps. */
  public Duration pause() {
    return Duration.ofMillis(
        Math.round(1000 * Math.max(stepSeconds, (nowSeconds - lastMoveSeconds) / 20)));
  }

  /**
   * The period: 0 for a fresh counter or one that moves unevenly, NaN if it has moved too little.
   */
  public double seconds() {
    return isFresh() ? 0 : moves < MOVES_IF_CACHED || mayBeFresh() ? Double.NaN : evenGapSeconds();
  }

  /** As {@link #seconds}, but from as few as two jumps, which bursts of traffic can also make. */
  public double likelySeconds() {
    return moves == 2 && restarts == 0 && areMovesLarge() && !mayBeFresh()
        ? evenGapSeconds()
        : seconds();
  }

  /** Until it stands still, the gaps between its moves are only those between our readings. */
  private boolean mayBeFresh() {
    return movesInARow >= moves;
  }

  private double evenGapSeconds() {
    double meanGap = (lastMoveSeconds - firstMoveSeconds) / (moves - 1);
    if (!areMovesLarge() || longestGap - shortestGap > 2 * widestStep + meanGap / 4) {
      return 0;
    }
    // Real timers run in whole seconds, which is more exact than this measurement.
    double whole = Math.rint(meanGap);
    return whole > 0 && Math.abs(whole - meanGap) * (moves - 1) <= Math.max(firstStep, widestStep)
        ? whole
        : meanGap;
  }

  /** Whether more readings would add nothing. */
  public boolean isSettled() {
    double seconds = seconds();
    if (Double.isNaN(seconds)) {
      return nowSeconds - lastMoveSeconds > LONGEST_PERIOD_SECONDS;
    }
    return seconds == 0
        || lastMoveSeconds - firstMoveSeconds >= 40 * stepSeconds
        || nowSeconds > 3 * LONGEST_PERIOD_SECONDS;
  }

  public boolean isFresh() {
    return movesInARow >= MOVES_IF_FRESH;
  }

  /** For a fresh counter, the least that it has counted per second. */
  public double slowestPerSecond() {
    return slowestPerSecond;
  }

  /** Whether a fresh counter of a busy port would have shown itself by now. */
  public boolean hasPassedFirstReadings() {
    return readings > MOVES_IF_FRESH;
  }

  public boolean areMovesLarge() {
    return moves > 0 && octets / moves >= LARGE_JUMP_OCTETS;
  }
}
