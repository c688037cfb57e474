package netkrige.collector.rates;

import java.time.Duration;

/** Turns the readings of one 64-bit octet counter into bit/s. Not thread-safe. */
public final class Counter {
  /** A mean over more than one lost poll says too little about the slot that it would be put in. */
  private static final double MAX_SPAN_INTERVALS = 2.5;

  private static final double MIN_SPAN_INTERVALS = 0.4;

  private final long intervalNanos;
  private boolean hasBaseline;
  private long lastOctets;
  private long lastNanos;

  public Counter(Duration interval) {
    intervalNanos = interval.toNanos();
  }

  /** The rate since the last reading; NaN for the first, after a reset, and after a long gap. */
  public double rateBps(long octets, long atNanos) {
    double span = (double) (atNanos - lastNanos) / intervalNanos;
    boolean isValid =
        hasBaseline
            && Long.compareUnsigned(octets, lastOctets) >= 0
            && octets - lastOctets >= 0
            && span >= MIN_SPAN_INTERVALS
            && span <= MAX_SPAN_INTERVALS;
    double bps =
        isValid
            ? 8e9 * (double) (octets - lastOctets) / (double) (atNanos - lastNanos)
            : Double.NaN;
    // A zero may be a glitch, and the recovery from it would look like a burst.
    hasBaseline = octets != 0 || lastOctets == 0;
    lastOctets = octets;
    lastNanos = atNanos;
    return bps;
  }
}
