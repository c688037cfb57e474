package netkrige.collector.rates;

/**
 * Whether a port works, from its ifOperStatus and its traffic. Tunnels and PPPoE ports often say
 * dormant while they carry traffic, so traffic outweighs the status. A port that has just failed
 * still shows one or two steps of earlier traffic, which must not count. No I/O and no clock.
 */
public final class OperStatus {
  public static final int UP = 1;
  public static final int DOWN = 2;

  private static final int UNKNOWN = 4;
  private static final int NOT_PRESENT = 6;
  private static final int LOWER_LAYER_DOWN = 7;

  /** One may come from a cache that was filled before the status changed. */
  private static final int MOVES_IF_CARRYING = 2;

  /** 1 kbit/s, which is enough to outweigh a status that does not say failed. */
  private static final double TRICKLE_OCTETS_PER_SECOND = 125;

  /** Of its rate while it was up. */
  private static final double UNDIMINISHED_SHARE = 0.8;

  /** What to believe. */
  public enum Verdict {
    WORKS,
    FAILED,
    UNDECIDED
  }

  /** Counts only while the status is not up. */
  private Verdict verdict = Verdict.UNDECIDED;

  private int lastStatus;
  private byte moves;
  private float upOctetsPerSecond = Float.NaN;
  private long movedNanos;

  /**
   * Takes one reading.
   *
   * @param octetsPerSecond both ways since the last reading; NaN if unknown
   * @param stillSeconds for how long its counters may stand still although it carries traffic
   * @param canWait whether the next reading comes soon enough to put off a doubtful failure
   */
  public void note(
      int status, double octetsPerSecond, long atNanos, double stillSeconds, boolean canWait) {
    boolean isNew = status != lastStatus;
    boolean hadFailed = verdict() == Verdict.FAILED;
    lastStatus = status;
    if (status == UP) {
      upOctetsPerSecond = (float) octetsPerSecond;
      return;
    }
    boolean saysFailed = status == DOWN || status == NOT_PRESENT || status == LOWER_LAYER_DOWN;
    boolean isBusy =
        octetsPerSecond
            > (saysFailed ? RefreshPeriod.BUSY_OCTETS_PER_SECOND : TRICKLE_OCTETS_PER_SECOND);
    boolean wasCarrying = moves == MOVES_IF_CARRYING;
    if (isNew || isBusy || (wasCarrying && octetsPerSecond != 0)) {
      moves = (byte) (isNew ? 0 : Math.min(moves + 1, MOVES_IF_CARRYING));
      movedNanos = atNanos;
    }
    boolean isQuiet = (double) (atNanos - movedNanos) > 1e9 * stillSeconds;
    moves = isQuiet ? 0 : moves;

    boolean isUndiminished =
        (isNew && Double.isNaN(octetsPerSecond))
            || (isBusy && !(octetsPerSecond < UNDIMINISHED_SHARE * upOctetsPerSecond));
    boolean mayWork = saysFailed ? canWait && isUndiminished : !isQuiet;
    if (moves == MOVES_IF_CARRYING) {
      verdict = Verdict.WORKS;
    } else if (status == UNKNOWN || (mayWork && !hadFailed)) {
      verdict = Verdict.UNDECIDED;
    } else {
      verdict = Verdict.FAILED;
    }
  }

  public Verdict verdict() {
    return lastStatus == UP ? Verdict.WORKS : verdict;
  }

  /** Whether it is taken to work against its own word. */
  public boolean isCarrying() {
    return verdict == Verdict.WORKS && lastStatus != UP;
  }

  /** The last ifOperStatus; 0 before the first. */
  public int status() {
    return lastStatus;
  }
}
