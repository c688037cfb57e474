package netkrige.collector.rates;

/**
 * Evens out a counter that the device refreshes only every so often.
 *
 * <p>A step of such a counter covers a whole number of refresh periods, not the time between two
 * polls. The buffer holds each step together with the seconds that it covers, and each poll takes
 * out its own length. So steady traffic reads steady, all that goes in comes out, and rates lag by
 * up to one more period. The seconds left in the buffer track the phase of the device's timer. It
 * may run up to half a poll into debt, which the next traffic repays.
 */
final class CacheBuffer {
  /** How far a refresh may stray from its schedule, in periods. */
  static final double JITTER = 0.15;

  /** How much faster or slower than real time the buffer may drain, to regain its level. */
  private static final double MAX_SLEW = 0.08;

  /** How strongly the phase is believed, against the likeness of successive rates. */
  private static final double PHASE_WEIGHT = 4;

  /** No phase explains a level that is off by more than a period: the steps are being misread. */
  private static final double DRIFT_WEIGHT = 100;

  private static final double MIN_ROUGHNESS = 0.01;

  private boolean isWarm;
  private double heldCount;
  private double heldSeconds;
  private double stillSeconds;
  private double perSecond;
  private boolean isOutrun;

  /** The length of the poll that saw the last step. */
  private double lastStepSeconds = Double.POSITIVE_INFINITY;

  /** The usual change of the rate's logarithm from one step to the next. */
  private double roughness = MIN_ROUGHNESS;

  /** The rate for a poll that saw the counter grow by {@code step}; NaN if it is not yet known. */
  double next(long step, double seconds, double periodSeconds) {
    if (isOutrun || isWarmingUp(step, seconds, periodSeconds)) {
      return Double.NaN;
    }
    if (step > 0) {
      isOutrun =
          lastStepSeconds + stillSeconds + seconds < (1 - JITTER) * periodSeconds
              || (periodSeconds > seconds && heldSeconds > 2 * periodSeconds);
      if (isOutrun) {
        return Double.NaN;
      }
      lastStepSeconds = seconds;
      add(step, seconds, periodSeconds);
    } else {
      stillSeconds += seconds;
      if (stillSeconds > RefreshPeriod.OVERDUE_PERIODS * periodSeconds) {
        perSecond = 0;
        heldSeconds = seconds;
      } else if (heldSeconds < seconds / 2) {
        return Double.NaN;
      }
    }
    double left = heldSeconds - seconds;
    left -=
        Math.max(-MAX_SLEW * seconds, Math.min(MAX_SLEW * seconds, excess(left, periodSeconds)));
    double count = Math.max(0, heldCount - perSecond * left);
    heldCount -= count;
    heldSeconds = left;
    return count / seconds;
  }

  /** Whether steps have come more often than one a period, so that the period must be wrong. */
  boolean isOutrun() {
    return isOutrun;
  }

  /** A first step may cover one period more or less, so a mean of several must show which. */
  private boolean isWarmingUp(long step, double seconds, double periodSeconds) {
    if (!isWarm) {
      heldCount += (double) step;
      heldSeconds += seconds;
      boolean isUnambiguous = seconds / periodSeconds + JITTER <= 1;
      isWarm =
          isUnambiguous
              || heldSeconds
                  >= Math.max(
                      1.5 * seconds, Math.min(6.5 * periodSeconds, 3 * (seconds + periodSeconds)));
      if (isWarm) {
        perSecond = isUnambiguous ? 0 : heldCount / heldSeconds;
        heldCount = 0;
        heldSeconds = 0;
      }
    }
    return !isWarm;
  }

  private void add(long step, double seconds, double periodSeconds) {
    double periods = seconds / periodSeconds;
    double span = Math.max(1, Math.rint(periods)) * periodSeconds;
    if (perSecond > 0) {
      double leastCost = Double.POSITIVE_INFINITY;
      for (long n = Math.max(1, (long) (periods - JITTER)); n < periods + JITTER + 1; n++) {
        double covered = (double) n * periodSeconds;
        double misplaced =
            Math.abs(excess(heldSeconds + covered - seconds, periodSeconds)) / periodSeconds;
        double cost =
            change(step, covered) / roughness
                + PHASE_WEIGHT * misplaced
                + DRIFT_WEIGHT * Math.max(0, misplaced - 1);
        if (cost < leastCost) {
          leastCost = cost;
          span = covered;
        }
      }
      roughness = Math.max(MIN_ROUGHNESS, 0.9 * roughness + 0.1 * change(step, span));
    }
    perSecond = (double) step / span;
    heldCount += (double) step;
    heldSeconds += span;
    stillSeconds = 0;
  }

  private double change(long step, double span) {
    return Math.abs(Math.log((double) step / span / perSecond));
  }

  /** How far a level lies outside the range of none to one period. */
  private static double excess(double levelSeconds, double periodSeconds) {
    return levelSeconds - Math.max(0, Math.min(periodSeconds, levelSeconds));
  }
}
