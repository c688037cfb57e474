package netkrige.collector.rates;

/**
 * The times that a busy counter has stood still. Either the traffic paused, or the agent has
 * stopped refreshing the counter and will catch up, so for a while neither reading is given. Once
 * the traffic has shown that it does pause, they are.
 */
final class Stalls {
  /** 100 kbit/s. Less traffic often stops dead, and reading it as 0 does little harm. */
  static final double BUSY_OCTETS_PER_SECOND = 12_500;

  private static final double MIN_DOUBT_INTERVALS = 2.5;
  private static final double MAX_DOUBT_INTERVALS = 12;

  /** Of the rate before, over the whole stall. A cache of 1.5 intervals gives a half. */
  private static final double CATCH_UP_SHARE = 0.4;

  /** Of the usual rate, in one reading. A stall of a single reading gives 2. */
  private static final double CATCH_UP_BURST = 1.5;

  /** Catch-ups this close together mean a cache, which spoils the readings in between too. */
  private static final int READINGS_IF_CACHED = 8;

  private static final int PAUSES_TO_BELIEVE = 2;
  private static final int READINGS_TO_FORGET_PAUSES = 60;

  private double doubtSeconds;
  private double busyPerSecond;

  /** At the reading before that of {@code busyPerSecond}; 0 if it stood still then. */
  private double earlierPerSecond;

  /** Since the last reading that had moved; 0 if that is the last reading. */
  private double stillSeconds;

  private int stillReadings;
  private boolean isLastDoubted;
  private int sinceCatchUp = READINGS_IF_CACHED;
  private boolean isCached;
  private boolean isCacheRuledOut;
  private int pauses;
  private int sinceStall;

  Stalls(double intervalSeconds) {
    doubtSeconds =
        Math.max(
            MIN_DOUBT_INTERVALS * intervalSeconds,
            Math.min(
                RefreshPeriod.LONGEST_PERIOD_SECONDS + intervalSeconds / 2,
                MAX_DOUBT_INTERVALS * intervalSeconds));
  }

  /** Whether a reading must give no rate. The counter has not taken the reading yet. */
  boolean doubts(long step, double seconds, double refreshSeconds, Counter counter) {
    if (stillReadings == 0) {
      busyPerSecond = counter.lastMovePerSecond();
      earlierPerSecond = counter.earlierPerSecond();
    }
    boolean wasOverdue = isOverdue(refreshSeconds);
    stillSeconds += seconds;
    if (step == 0) {
      stillReadings++;
      isLastDoubted =
          pauses < PAUSES_TO_BELIEVE
              && isOverdue(refreshSeconds)
              && stillSeconds <= refreshSeconds + doubtSeconds;
      return isLastDoubted;
    }
    boolean isCatchUp =
        wasOverdue && endStall(step, Math.max(seconds, refreshSeconds), counter.peakPerSecond());
    boolean isDoubted = isCatchUp || (isLastDoubted && pauses < PAUSES_TO_BELIEVE);
    isLastDoubted = false;
    stillSeconds = 0;
    stillReadings = 0;
    sinceCatchUp = Math.min(sinceCatchUp + 1, READINGS_IF_CACHED);
    isCached &= sinceCatchUp < READINGS_IF_CACHED;
    sinceStall = wasOverdue ? 0 : sinceStall + 1;
    return isDoubted || isCached;
  }

  /** Says whether the step that ends it has caught up. */
  private boolean endStall(long step, double seconds, double peakPerSecond) {
    // No cache makes a counter both move twice running and stand still twice running.
    boolean mayBeCache = !isCacheRuledOut && (earlierPerSecond == 0 || stillReadings == 1);
    double usualPerSecond =
        Math.max(Math.max(busyPerSecond, earlierPerSecond), isCacheRuledOut ? peakPerSecond : 0);
    boolean isBurst = (double) step / seconds >= CATCH_UP_BURST * usualPerSecond;
    if ((mayBeCache || isBurst) && (double) step / stillSeconds >= CATCH_UP_SHARE * busyPerSecond) {
      isCached = sinceCatchUp < READINGS_IF_CACHED;
      sinceCatchUp = 0;
      doubtSeconds = Math.max(doubtSeconds, RefreshPeriod.OVERDUE_PERIODS * stillSeconds);
      pauses = Math.max(0, pauses - 1);
      return true;
    }
    if (!mayBeCache) {
      pauses = Math.min(pauses + 1, PAUSES_TO_BELIEVE + 1);
      isCached &= pauses < PAUSES_TO_BELIEVE;
    }
    return false;
  }

  private boolean isOverdue(double refreshSeconds) {
    return busyPerSecond >= BUSY_OCTETS_PER_SECOND
        && stillSeconds > RefreshPeriod.OVERDUE_PERIODS * refreshSeconds;
  }

  void forgetCatchUps() {
    sinceCatchUp = READINGS_IF_CACHED;
    isCached = false;
    isLastDoubted = false;
    isCacheRuledOut = false;
    forgetPauses();
  }

  void forgetPauses() {
    pauses = 0;
  }

  void ruleOutCache() {
    isCacheRuledOut = true;
  }

  double stillSeconds() {
    return stillSeconds;
  }

  /** Whether there is nothing left to remember. */
  boolean isOver() {
    boolean knowsPauses = (pauses > 0 || isCacheRuledOut) && sinceStall < READINGS_TO_FORGET_PAUSES;
    return stillReadings == 0 && sinceCatchUp == READINGS_IF_CACHED && !knowsPauses;
  }

  /** Whether it stalls again and again, as a counter with an unknown cache does. */
  boolean isCached() {
    return isCached;
  }
}
