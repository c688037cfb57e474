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
    TOO_SOON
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
  private static final int MAX_DOUBTED_ZEROS = 6;

  // There are two of these for each port, so the fields are no wider than they need to be.
  private final long intervalNanos;
  private Outcome outcome = Outcome.NO_BASELINE;
  private double perSecond = Double.NaN;
  private byte bits;
  private long lastCount;
  private long startNanos;
  private long lastNanos;
  private float lastTookNanos;
  private long countBeforeFall;
  private byte doubtedZeros;
  private float peakPerSecond = -1;
  private @Nullable CacheBuffer buffer;

  public Counter(Duration interval) {
    intervalNanos = interval.toNanos();
  }

  /**
   * Takes a reading, and returns the count per second since the last one, or NaN.
   *
   * @param count unsigned
   * @param width 32 or 64 bits
   * @param capacityPerSecond the most that the port claims it can count; 0 if unknown
   * @param refreshSeconds how often the device refreshes the counter; 0 if it is always fresh
   */
  public double read(
      long count, int width, long atNanos, double capacityPerSecond, double refreshSeconds) {
    double intervals = (double) (atNanos - lastNanos) / (double) intervalNanos;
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
            MIN_SPAN_INTERVALS * (double) intervalNanos,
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
    outcome =
        width == bits
            ? judge(count, step, seconds, capacity, refreshSeconds, isUsable)
            : Outcome.NO_BASELINE;
    if (outcome == Outcome.RESET) {
      countBeforeFall = lastCount;
      doubtedZeros = 0;
    } else if (count != lastCount) {
      countBeforeFall = 0;
    }
    bits = (byte) width;
    lastCount = count;
    startNanos = lastNanos;
    lastNanos = atNanos;
    if (outcome != Outcome.RATE) {
      buffer = null;
      perSecond = Double.NaN;
      return perSecond;
    }
    peakPerSecond =
        (float)
            Math.max(PEAK_DECAY * peakPerSecond, (double) step / Math.max(seconds, refreshSeconds));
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
      return Outcome.RESET;
    }
    if (!isSpanUsable) {
      return Outcome.NO_BASELINE;
    }
    if (bits == Integer.SIZE && step != 0 && ceiling(capacity) * (seconds + refresh) >= WRAP) {
      return Outcome.AMBIGUOUS;
    }
    if (step < 0 || implied > IMPOSSIBLE_PER_SECOND || (hasFallen && !isWrap(implied, capacity))) {
      return Outcome.RESET;
    }
    return mayBeGlitch(count, implied, capacity) ? Outcome.NO_BASELINE : Outcome.RATE;
  }

  /** A port that has outrun its reported speed is taken to be twice as fast as it was seen. */
  private double ceiling(double capacity) {
    return peakPerSecond > 1.2 * capacity ? 2 * peakPerSecond : capacity;
  }

  /** A cleared 32-bit counter falls as a wrapped one does, but implies a burst. */
  private boolean isWrap(double implied, double capacity) {
    if (peakPerSecond < 0) {
      return implied <= 1.1 * capacity;
    }
    return implied <= 4 * peakPerSecond + SMALL_BURST_PER_SECOND
        && (capacity == 0 || implied <= 1.1 * ceiling(capacity));
  }

  /** Some agents answer 0 for a while, and the return to the true count would read as a burst. */
  private boolean mayBeGlitch(long count, double implied, double capacity) {
    if (countBeforeFall == 0) {
      return lastCount == 0
          && implied > 1.1 * (capacity > 0 ? capacity : USUAL_CAPACITY_PER_SECOND);
    }
    if (count == 0) {
      doubtedZeros = (byte) Math.min(doubtedZeros + 1, MAX_DOUBTED_ZEROS + 1);
      return doubtedZeros <= MAX_DOUBTED_ZEROS;
    }
    return count != lastCount
        && (lastCount == 0 || Long.compareUnsigned(count, countBeforeFall) >= 0);
  }

  private double spread(long step, double seconds, double refreshSeconds) {
    if (refreshSeconds == 0) {
      buffer = null;
      return (double) step / seconds;
    }
    if (buffer == null) {
      buffer = new CacheBuffer();
    }
    return buffer.next(step, seconds, refreshSeconds);
  }

  /** Makes the next reading a baseline, for when the device says that the counter broke. */
  public void rebase() {
    bits = 0;
    perSecond = Double.NaN;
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
