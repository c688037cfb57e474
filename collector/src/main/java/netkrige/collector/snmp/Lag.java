package netkrige.collector.snmp;

import java.time.Duration;

/**
 * Whether a router is too slow to give its links' ports within a slot. It is quick to say so, while
 * the last counters still make a baseline, and slow to take it back.
 */
final class Lag {
  /** Together: two late cycles in a row, or a lasting one in three. */
  private static final double DECAY = 0.8;

  private static final double TOO_LATE = 1.7;

  private static final int FIRST_TRIAL_SLOTS = 30;
  private static final int LONGEST_TRIAL_SLOTS = 32 * FIRST_TRIAL_SLOTS;

  private final long slotNanos;
  private double lateness;
  private boolean isLagging;
  private int trialSlots;

  /** Since when it has kept up, or has been fast again. */
  private long sinceNanos;

  Lag(Duration slot) {
    slotNanos = slot.toNanos();
  }

  boolean isLagging() {
    return isLagging;
  }

  /** After a cycle that the slot waited for. Each relapse doubles the time to prove itself. */
  void noteAwaited(boolean wasLate, long nowNanos) {
    lateness = DECAY * lateness + (wasLate ? 1 : 0);
    if (lateness > TOO_LATE) {
      boolean isRelapse = trialSlots > 0 && nowNanos - sinceNanos < LONGEST_TRIAL_SLOTS * slotNanos;
      trialSlots = isRelapse ? Math.min(LONGEST_TRIAL_SLOTS, 2 * trialSlots) : FIRST_TRIAL_SLOTS;
      lateness = 0;
      isLagging = true;
      sinceNanos = nowNanos;
    }
  }

  /** Silence does not make a router lag, but one that lags has not kept up. */
  void noteFailure(long nowNanos) {
    sinceNanos = isLagging ? nowNanos : sinceNanos;
  }

  /**
   * After a cycle that ran on. The slot waits for 70% of its length, so half leaves a margin.
   *
   * @param linksNanos how long its links' ports took
   */
  void noteLagging(long linksNanos, long startNanos, long nowNanos) {
    if (linksNanos > slotNanos / 2) {
      sinceNanos = nowNanos;
    } else if (startNanos - sinceNanos >= trialSlots * slotNanos) {
      isLagging = false;
      sinceNanos = nowNanos;
    }
  }
}
