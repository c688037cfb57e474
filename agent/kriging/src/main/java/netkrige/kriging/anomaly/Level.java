package netkrige.kriging.anomaly;

import java.util.PrimitiveIterator;
import netkrige.kriging.Tuning;

/**
 * One row's geometric mean of the last hours. It is kept as a rate, because each fit has a scale of
 * its own. Not thread-safe.
 */
final class Level {
  static final int SAVED_NUMBERS = 3;

  /** The slot of a change is part old and part new, so a new level is set again for a few slots. */
  private static final int SETTLING_SLOTS = 3;

  private static final long STALE_SECONDS = 1_800;

  private final long intervalSeconds;
  private final double rate;
  private double bps;
  private long slots;
  private long readSecond;

  Level(long intervalSeconds) {
    this.intervalSeconds = intervalSeconds;
    rate = rate((double) intervalSeconds);
  }

  /** The share of a departure that a level takes in over this time. */
  static double rate(double seconds) {
    return 1 - Math.pow(0.5, seconds / Tuning.LEVEL_HALF_LIFE_SECONDS);
  }

  /** Notes a reading. After a long time without one, the level is no more than a guess. */
  void readAt(long second) {
    if (second - readSecond > STALE_SECONDS + SETTLING_SLOTS * intervalSeconds) {
      forget();
    }
    readSecond = second;
  }

  boolean wasEverRead() {
    return readSecond != 0;
  }

  boolean isSettled() {
    return slots >= SETTLING_SLOTS;
  }

  double bps() {
    return bps;
  }

  void set(double levelBps) {
    bps = levelBps;
  }

  /** A young level comes from one slot, whose chance error the next residuals average out. */
  void follow(LogScale scale, double logDeparture, double logResidual) {
    double youth = Math.max(0, 1.0 / ++slots - rate);
    bps = scale.bps(scale.log(bps) + rate * logDeparture + youth * logResidual);
  }

  void forget() {
    slots = 0;
  }

  double[] numbers() {
    return new double[] {bps, (double) slots, (double) readSecond};
  }

  void restore(PrimitiveIterator.OfDouble saved) {
    bps = saved.nextDouble();
    slots = (long) saved.nextDouble();
    readSecond = (long) saved.nextDouble();
  }
}
