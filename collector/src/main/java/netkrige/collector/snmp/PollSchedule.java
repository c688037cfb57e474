package netkrige.collector.snmp;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * In which slots a router is polled: in all, or on the UTC grid of its own interval. Then a first
 * baseline and the retries of a failed poll come in between.
 */
final class PollSchedule {
  private final boolean isEverySlot;
  private final Duration interval;
  private long lastTurn;
  private long startedNanos;
  private boolean isOwed = true;
  private int backOffSlots;
  private int slotsToWait;

  PollSchedule(Duration slot, @Nullable Duration ownInterval) {
    isEverySlot = ownInterval == null;
    interval = ownInterval == null ? slot : ownInterval;
  }

  Duration interval() {
    return interval;
  }

  boolean isEverySlot() {
    return isEverySlot;
  }

  /** Whether a cycle starts in this slot. A turn that finds the last one running is left out. */
  boolean takeSlot(long wallMillis, long nowNanos, boolean isRunning) {
    // A change of the turn, and not the tick itself, so that a missed slot only delays the poll.
    long turn = Math.floorDiv(wallMillis, interval.toMillis());
    boolean isNewTurn = turn != lastTurn;
    lastTurn = turn;
    if (isRunning || isEverySlot) {
      return !isRunning;
    }
    boolean isDue =
        isOwed
            ? --slotsToWait <= 0 || isNewTurn
            : isNewTurn && nowNanos - startedNanos >= interval.toNanos() / 2;
    startedNanos = isDue ? nowNanos : startedNanos;
    return isDue;
  }

  /** A cycle that left no sound baseline is tried again after 1, 2, 4 and so on slots. */
  void endCycle(boolean isSound) {
    isOwed = !isSound;
    backOffSlots = isSound ? 0 : Math.max(1, Math.min(1 << 20, 2 * backOffSlots));
    slotsToWait = backOffSlots;
  }
}
