package netkrige.collector.rates;

/**
 * The times that a busy counter has stood still. Either the traffic stopped dead, or the agent has
 * stopped refreshing the counter and will catch up, so for a while neither reading is given.
 */
final class Stalls {
  /** 100 kbit/s. Less traffic often stops dead, and reading it as 0 does little harm. */
  static final double BUSY_OCTETS_PER_SECOND = 12_500;

  private static final double MIN_DOUBT_INTERVALS = 2.5;
  private static final double MAX_DOUBT_INTERVALS = 12;

  /** Of the rate before. A cache of 1.5 intervals gives a half. */
  private static final double CATCH_UP_SHARE = 0.4;

  /** Catch-ups this close together mean a cache, which spoils the readings in between too. */
  private static final int READINGS_IF_CACHED = 8;

  private double doubtSeconds;
  private double busyPerSecond;

  /** Since the last reading that had moved; 0 if that is the last reading. */
  private double stillSeconds;

  private boolean isLastDoubted;
  private int sinceCatchUp = READINGS_IF_CACHED;
  private boolean isCached;

  Stalls(double intervalSeconds) {
    doubtSeconds =
        Math.max(
            MIN_DOUBT_INTERVALS * intervalSeconds,
            Math.min(
                RefreshPeriod.LONGEST_PERIOD_SECONDS + intervalSeconds / 2,
                MAX_DOUBT_INTERVALS * intervalSeconds));
  }

  /**
   * Whether a reading must give no rate.
   *
   * @param lastMovePerSecond the rate at the last reading before this one that had moved
   */
  boolean doubts(long step, double seconds, double refreshSeconds, double lastMovePerSecond) {
    busyPerSecond = stillSeconds == 0 ? lastMovePerSecond : busyPerSecond;
    boolean wasOverdue = isOverdue(refreshSeconds);
    stillSeconds += seconds;
    boolean isDoubted = isLastDoubted;
    if (step == 0) {
      isDoubted = isOverdue(refreshSeconds) && stillSeconds <= refreshSeconds + doubtSeconds;
    } else if (wasOverdue && (double) step / stillSeconds >= CATCH_UP_SHARE * busyPerSecond) {
      isDoubted = true;
      isCached = sinceCatchUp < READINGS_IF_CACHED;
      sinceCatchUp = 0;
      doubtSeconds = Math.max(doubtSeconds, RefreshPeriod.OVERDUE_PERIODS * stillSeconds);
    }
    isLastDoubted = isDoubted && step == 0;
    if (step != 0) {
      stillSeconds = 0;
      sinceCatchUp = Math.min(sinceCatchUp + 1, READINGS_IF_CACHED);
      isCached &= sinceCatchUp < READINGS_IF_CACHED;
    }
    return isDoubted || (isCached && step != 0);
  }

  private boolean isOverdue(double refreshSeconds) {
    return busyPerSecond >= BUSY_OCTETS_PER_SECOND
        && stillSeconds > RefreshPeriod.OVERDUE_PERIODS * refreshSeconds;
  }

  void forgetCatchUps() {
    sinceCatchUp = READINGS_IF_CACHED;
    isCached = false;
    isLastDoubted = false;
  }

  double stillSeconds() {
    return stillSeconds;
  }

  /** Whether there is nothing left to remember. */
  boolean isOver() {
    return stillSeconds == 0 && sinceCatchUp == READINGS_IF_CACHED;
  }

  /** Whether it stalls again and again, as a counter with an unknown cache does. */
  boolean isCached() {
    return isCached;
  }
}
