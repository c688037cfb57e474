package netkrige.collector.snmp.protocol;

import java.time.Duration;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/**
 * How long to wait for one agent's reply. Unless it is configured, it follows the replies that
 * come, late ones included, so that a slow agent is not taken for a dead one.
 */
final class ReplyTimeout {
  static final long LONGEST_NANOS = Duration.ofMinutes(1).toNanos();

  private static final double DECAY = 0.8;

  private final boolean isConfigured;
  private final long leastNanos;
  private double slowestNanos;
  private long lengthenings;

  /** At first it leaves room for a retry in the interval. */
  ReplyTimeout(@Nullable Duration configured, Duration interval) {
    isConfigured = configured != null;
    leastNanos =
        configured != null
            ? configured.toNanos()
            : 1_000_000 * Math.max(500, Math.min(5000, interval.toMillis() * 3 / 10));
  }

  long nanos() {
    return isConfigured
        ? leastNanos
        : Math.max(leastNanos, Math.min(LONGEST_NANOS, (long) (2 * slowestNanos)));
  }

  void noteReply(long tookNanos) {
    slowestNanos = Math.max(DECAY * slowestNanos, (double) tookNanos);
  }

  void noteLateReply(long tookNanos) {
    noteReply(tookNanos);
    lengthenings += nanos() > tookNanos ? 1 : 0;
  }

  /** How many late replies have made it long enough for them. */
  long lengthenings() {
    return lengthenings;
  }

  void noteSilence() {
    slowestNanos *= DECAY;
  }

  /** Without the lengthening, so that the message of a lasting failure stays the same. */
  String describeSilence() {
    String within = "within " + Units.formatDuration(Duration.ofNanos(leastNanos));
    return isConfigured && slowestNanos > (double) leastNanos
        ? within + "; its replies come later, so give it a longer `timeout`"
        : within;
  }
}
