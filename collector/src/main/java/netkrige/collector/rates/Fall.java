package netkrige.collector.rates;

/**
 * A fall of a counter, which may not be a reset: some agents answer 0 for a while, and a bundle
 * loses the count of a member that leaves. The return to the true count would read as a burst.
 */
final class Fall {
  private static final int MAX_DOUBTED_ZEROS = 6;

  private final long countBefore;
  private int zeros;
  private boolean hasMoved;

  Fall(long countBefore) {
    this.countBefore = countBefore;
  }

  /** Whether the next reading may be such a return, or such a zero. Counts are unsigned. */
  boolean doubts(long lastCount, long count, boolean isBurst) {
    if (count == 0) {
      zeros = Math.min(zeros + 1, MAX_DOUBTED_ZEROS + 1);
      return zeros <= MAX_DOUBTED_ZEROS;
    }
    if (count == lastCount) {
      return false;
    }
    boolean isFirstMove = !hasMoved;
    hasMoved = true;
    return lastCount == 0 || (isOverAt(count) && (isFirstMove || isBurst));
  }

  boolean isOverAt(long count) {
    return Long.compareUnsigned(count, countBefore) >= 0;
  }
}
