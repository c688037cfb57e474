package netkrige.network.time;

/**
 * The slots that end later than {@code after} and no later than {@code until}, cut into steps on
 * the UTC grid. Like a slot, a step is stamped with its end. Times are Unix seconds.
 */
public record TimeRange(long after, long until, long stepSeconds) {
  public static long roundUp(long seconds, long step) {
    return seconds + Math.floorMod(-seconds, step);
  }

  public static long roundDown(long seconds, long step) {
    return seconds - Math.floorMod(seconds, step);
  }

  /** The fewest steps that cover a span; for a Unix time, the number of the step that holds it. */
  public static long stepsCovering(long seconds, long step) {
    return roundUp(seconds, step) / step;
  }

  public int steps() {
    return until <= after ? 0 : indexOf(until) + 1;
  }

  /** The step that holds a slot. */
  public int indexOf(long slotEnd) {
    return Math.toIntExact(
        Math.floorDiv(slotEnd - 1, stepSeconds) - Math.floorDiv(after, stepSeconds));
  }

  public long endOf(int index) {
    return Math.min(until, roundDown(after, stepSeconds) + (index + 1) * stepSeconds);
  }
}
