package netkrige.collector.rates;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Turns the readings of one counter into rates, and gives none where a reading could mean two
 * things. No I/O and no clock. Not thread-safe.
 */
public final class Counter {
  /** What the last reading said. Only {@code RATE} comes with a number. */
  public enum Outcome {
    RATE,
    /** There is nothing recent and sound to subtract from. */
    NO_BASELINE,
    /** The counter restarted; the reading is the next baseline. */
    RESET,
    /** A 32-bit counter may have wrapped more than once. */
    AMBIGUOUS,
    /** The span is too short to be timed well, so the baseline stays. */
    TOO_SOON,
    /** The step is far above both the port's speed and its record, and has not lasted. */
    JUMP,
    /** The counter of a busy port stands still, or has just caught up. */
    STALL
  }

  /** A mean over more than one lost poll says too little about the slot that it would be put in. */
  private static final double MAX_SPAN_INTERVALS = 2.5;

  private static final double MIN_SPAN_INTERVALS = 0.4;

  /** How much of a span may be in doubt, because its two replies took different times. */
  private static final double MAX_TIMING_DOUBT = 0.2;

  private static final long WRAP = 1L << 32;

  /** 100 Tbit/s in octets, far above any bundle. */
  private static final double IMPOSSIBLE_PER_SECOND = 1e14 / 8;

  private static final double USUAL_CAPACITY_PER_SECOND = 1e10 / 8;
  private static final double SMALL_BURST_PER_SECOND = 1e5;
  private static final double PEAK_DECAY = 0.99;
  private static final double RECORD_DECAY = 0.9999;

  /** Timing, and caches too short to be corrected for, lift a full port above its speed. */
  private static final double MAX_OVER_CAPACITY = 1.2;

  /** How many times its record a port may reach, if its speed is unknown or has proved wrong. */
  private static final double MAX_OVER_RECORD = 4;

  /** So many like steps in a row are traffic, whatever speed the port claims. */
  public static final int STEPS_IF_LASTING = 3;

  /**
   * The same for a leap to a rate that few ports reach, as when members rejoin a bundle in turn.
   */
  private static final int STEPS_IF_LEAP_LASTS = 12;

  // There are two of these for each port, so the fields are no wider than they need to be.
  private final float intervalSeconds;
  private final boolean restsAtZero;
  private Outcome outcome = Outcome.NO_BASELINE;
  private double perSecond = Double.NaN;
  private byte bits;
  private long lastCount;
  private long startNanos;
  private long lastNanos;
  private float lastTookNanos;
  private float peakPerSecond = -1;
  private float recordPerSecond;
  private float lastMovePerSecond;
  private float earlierPerSecond;
  private boolean isStill;
  private boolean hasStep;
  private byte excessSteps;
  private @Nullable Fall fall;
  private @Nullable Stalls stalls;
  private @Nullable CacheBuffer buffer;

  public Counter(Duration interval) {
    this(interval, false);
  }

  /**
   * @param restsAtZero whether 0 is its usual count, as of errors, so that a step up from 0 is real
   */
  public Counter(Duration interval, boolean restsAtZero) {
    this.restsAtZero = restsAtZero;
    intervalSeconds = (float) interval.toMillis() / 1000;
  }

  /**
   * Takes a reading, and returns the count per second since the last one, or NaN.
   *
   * @param count unsigned
   * @param width 32 or 64 bits
   * @param capacityPerSecond the most that the port claims it can count; 0 if unknown, and infinite
   *     if it claims only to be too fast for 32 bits
   * @param refreshSeconds how often the device refreshes the counter; 0 if it is always fresh
   */
  public double read(
      long count, int width, long atNanos, double capacityPerSecond, double refreshSeconds) {
    double intervals = (double) (atNanos - lastNanos) / 1e9 / intervalSeconds;
    boolean isUsable = intervals >= MIN_SPAN_INTERVALS && intervals <= MAX_SPAN_INTERVALS;
    lastTookNanos = 0;
    return take(count, width, atNanos, capacityPerSecond, refreshSeconds, isUsable);
  }

  /**
   * As {@link #read}, for a mean that will be given with its span. So the span may be of any
   * length, and a reading that comes too soon is left for the next to cover.
   *
   * @param tookNanos from the request to the reply
   */
  public double readSpan(
      long count,
      int width,
      long atNanos,
      long tookNanos,
      double capacityPerSecond,
      double refreshSeconds) {
    double leastNanos =
        Math.max(
            MIN_SPAN_INTERVALS * 1e9 * intervalSeconds,
            Math.abs((double) tookNanos - lastTookNanos) / MAX_TIMING_DOUBT);
    if (width == bits && (double) (atNanos - lastNanos) < leastNanos) {
      outcome = Outcome.TOO_SOON;
      perSecond = Double.NaN;
      return perSecond;
    }
    lastTookNanos = (float) tookNanos;
    // Over a long span, the rates seen so far may themselves hide wraps.
    double capacity = capacityPerSecond > 0 ? capacityPerSecond : USUAL_CAPACITY_PER_SECOND;
    return take(count, width, atNanos, capacity, refreshSeconds, true);
  }

  private double take(
      long count,
      int width,
      long atNanos,
      double capacity,
      double refreshSeconds,
      boolean isUsable) {
    double seconds = (double) (atNanos - lastNanos) / 1e9;
    long step = width == Integer.SIZE ? (count - lastCount) & (WRAP - 1) : count - lastCount;
    double stillSeconds = stalls == null ? 0 : stalls.stillSeconds();
    Outcome judged =
        width == bits
            ? judge(count, step, seconds, capacity, refreshSeconds, isUsable)
            : Outcome.NO_BASELINE;
    // Each write of a reference makes the next garbage collection scan its neighbourhood.
    if (outcome != judged) {
      outcome = judged;
    }
    float lastStepPerSecond = hasStep && !isStill ? lastMovePerSecond : 0;
    hasStep = width == bits && step >= 0 && seconds > 0;
    isStill = hasStep && step == 0;
    if (hasStep && !isStill) {
      earlierPerSecond = lastStepPerSecond;
      double coveredSeconds = outcome == Outcome.STALL ? seconds + stillSeconds : seconds;
      lastMovePerSecond = (float) ((double) step / Math.max(coveredSeconds, refreshSeconds));
    }
    if (outcome == Outcome.RESET) {
      fall = new Fall(lastCount);
    } else if (fall != null && fall.isOverAt(count)) {
      fall = null;
    }
    bits = (byte) width;
    lastCount = count;
    startNanos = lastNanos;
    lastNanos = atNanos;
    if (outcome != Outcome.RATE) {
      if (outcome == Outcome.STALL && isStill) {
        // If the traffic has stopped, the buffer must have run dry by the time that is believed.
        spread(step, seconds, refreshSeconds);
      } else {
        buffer = null;
      }
      perSecond = Double.NaN;
      return perSecond;
    }
    float stepPerSecond = isStill ? 0 : lastMovePerSecond;
    peakPerSecond = (float) Math.max(PEAK_DECAY * peakPerSecond, stepPerSecond);
    recordPerSecond = (float) Math.max(RECORD_DECAY * recordPerSecond, stepPerSecond);
    perSecond = spread(step, seconds, refreshSeconds);
    return perSecond;
  }

  private Outcome judge(
      long count,
      long step,
      double seconds,
      double capacity,
      double refresh,
      boolean isSpanUsable) {
    boolean hasFallen = Long.compareUnsigned(count, lastCount) < 0;
    double implied = (double) step / Math.max(seconds, refresh);
    if (hasFallen && (bits == Long.SIZE || count == 0)) {
      excessSteps = 0;
      return Outcome.RESET;
    }
    boolean mayHideWraps =
        bits == Integer.SIZE && step != 0 && ceiling(capacity) * (seconds + refresh) >= WRAP;
    boolean isStalled = isStalled(step, seconds, refresh, mayHideWraps);
    // A first reading of 0 may have been such a fall too.
    boolean isDoubted =
        fall == null
            ? lastCount == 0 && step != 0
            : fall.doubts(lastCount, count, implied > 2 * peakPerSecond);
    if (restsAtZero && step != 0 && (fall == null || !fall.isOverAt(count))) {
      isDoubted = false;
    }
    if (!isSpanUsable) {
      return Outcome.NO_BASELINE;
    }
    if (mayHideWraps) {
      return Outcome.AMBIGUOUS;
    }
    if (isStalled) {
      return Outcome.STALL;
    }
    if (step < 0 || implied > IMPOSSIBLE_PER_SECOND) {
      return Outcome.JUMP;
    }
    if ((double) step > limit(capacity) * longestCovered(seconds, refresh)) {
      return isLasting(implied) ? Outcome.RATE : hasFallen ? Outcome.RESET : Outcome.JUMP;
    }
    excessSteps = step == 0 ? excessSteps : 0;
    if (hasFallen && !isWrap(implied, capacity)) {
      return Outcome.RESET;
    }
    return isDoubted ? Outcome.NO_BASELINE : Outcome.RATE;
  }

  private boolean isStalled(long step, double seconds, double refresh, boolean mayHideWraps) {
    if (stalls == null
        && step == 0
        && !isStill
        && lastMovePerSecond >= Stalls.BUSY_OCTETS_PER_SECOND) {
      // Another poller, or a lagging router, is read less often than the interval.
      stalls = new Stalls(Math.max(intervalSeconds, seconds));
    }
    if (stalls == null) {
      return false;
    }
    double stalledSeconds = stalls.stillSeconds() + seconds + refresh;
    boolean isStalled = stalls.doubts(step, seconds, refresh, this);
    // Where a catch-up could have wrapped, a small step does not show that there was none.
    if (mayHideWraps
        || (bits == Integer.SIZE && step != 0 && (double) peakPerSecond * stalledSeconds >= WRAP)) {
      stalls.forgetPauses();
    }
    stalls = stalls.isOver() ? null : stalls;
    return isStalled;
  }

  /** The highest rate that a single step is believed to show. */
  private double limit(double capacity) {
    boolean isKnown = capacity > 0 && Double.isFinite(capacity);
    double allowed = MAX_OVER_CAPACITY * (isKnown ? capacity : USUAL_CAPACITY_PER_SECOND);
    return isKnown && recordPerSecond <= allowed
        ? allowed
        : Math.max(allowed, MAX_OVER_RECORD * recordPerSecond);
  }

  private static double longestCovered(double seconds, double refresh) {
    return refresh == 0 ? seconds : refresh * Math.ceil(seconds / refresh + CacheBuffer.JITTER);
  }

  private boolean isLasting(double implied) {
    boolean isAlike =
        implied <= MAX_OVER_RECORD * lastMovePerSecond
            && lastMovePerSecond <= MAX_OVER_RECORD * implied;
    excessSteps = (byte) (isAlike ? Math.min(excessSteps + 1, STEPS_IF_LEAP_LASTS) : 1);
    boolean isLeap = recordPerSecond > 0 && implied > limit(0);
    return excessSteps >= (isLeap ? STEPS_IF_LEAP_LASTS : STEPS_IF_LASTING);
  }

  /** A port that has outrun its reported speed is taken to be twice as fast as it was seen. */
  private double ceiling(double capacity) {
    return peakPerSecond > MAX_OVER_CAPACITY * capacity ? 2 * peakPerSecond : capacity;
  }

  /** A cleared 32-bit counter falls as a wrapped one does, but implies a burst. */
  private boolean isWrap(double implied, double capacity) {
    if (peakPerSecond < 0) {
      return implied <= 1.1 * capacity;
    }
    return implied <= 4 * peakPerSecond + SMALL_BURST_PER_SECOND
        && (capacity == 0 || implied <= 1.1 * ceiling(capacity));
  }

  private double spread(long step, double seconds, double refreshSeconds) {
    if (refreshSeconds == 0) {
      if (buffer != null) {
        buffer = null;
      }
      return (double) step / seconds;
    }
    if (buffer == null || (step == 0 && buffer.isOutrun())) {
      buffer = new CacheBuffer();
    }
    return buffer.next(step, seconds, refreshSeconds);
  }

  /** Makes the next reading a baseline, for when the device says that the counter broke. */
  public void rebase() {
    bits = 0;
    perSecond = Double.NaN;
    forgetSteps();
  }

  /** For when the device says that the last step was no traffic. */
  public void forgetSteps() {
    peakPerSecond = -1;
    recordPerSecond = 0;
    buffer = null;
  }

  /** Takes the counter's standing still for a true zero, as it is on a port that is down. */
  public void acceptStill() {
    if (isStill && outcome == Outcome.STALL) {
      outcome = Outcome.RATE;
      perSecond = 0;
      stalls = null;
    }
  }

  /** For when its refresh period has been found, which explains its stalls so far. */
  public void forgetStalls() {
    if (stalls != null) {
      stalls.forgetCatchUps();
    }
    if (outrunsCache()) {
      buffer = null;
    }
  }

  /** For when no longer refresh period explains its stalls, so that they may be its traffic's. */
  public void ruleOutCache() {
    if (stalls != null) {
      stalls.ruleOutCache();
    }
  }

  /** Whether it moves more often than its refresh period allows, and so gives no rates. */
  public boolean outrunsCache() {
    return buffer != null && buffer.isOutrun();
  }

  /** Takes its rate from readings too close together for a wrap to hide between them. */
  public void noteTrueRate(double truePerSecond) {
    if (outcome == Outcome.AMBIGUOUS || truePerSecond > peakPerSecond) {
      peakPerSecond = (float) truePerSecond;
    }
  }

  /** Whether it stalls again and again, as a counter with an unknown cache does. */
  public boolean looksCached() {
    return stalls != null && stalls.isCached();
  }

  /** How fast the last reading had moved, believed or not; NaN without a step. */
  public double stepPerSecond() {
    return !hasStep ? Double.NaN : isStill ? 0 : lastMovePerSecond;
  }

  /** The same for the last reading that had moved at all; 0 if none has. */
  public double lastMovePerSecond() {
    return lastMovePerSecond;
  }

  /** The same for the reading before that one; 0 if it had not moved. */
  double earlierPerSecond() {
    return earlierPerSecond;
  }

  public Outcome outcome() {
    return outcome;
  }

  /** What the last reading returned. */
  public double perSecond() {
    return perSecond;
  }

  /** The start of the last rate's span. */
  public long startNanos() {
    return startNanos;
  }

  public long endNanos() {
    return lastNanos;
  }

  /** The last reading, unsigned. */
  public long count() {
    return lastCount;
  }

  /** The highest recent rate; negative until there has been one. */
  public double peakPerSecond() {
    return peakPerSecond;
  }
}
