package netkrige.collector.metering;

import static java.util.Objects.requireNonNull;

import netkrige.network.SlowReading;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Joins what the two ends of a cable say of one directed link. Ends that keep disagreeing are most
 * likely not on the same cable. Sums of several slots are compared, since their clocks differ.
 */
final class TwoEnds {
  private static final Logger LOG = LoggerFactory.getLogger(TwoEnds.class);
  private static final int SLOTS_PER_SUM = 6;
  private static final int SUMS_TO_WARN = 2;

  /** Less than 1, since the spans of two pollers never match exactly. */
  private static final double WHOLE_SUM = 0.9;

  /** Routers count framing differently, which explains less than this. */
  private static final double MAX_RATIO = 1.25;

  /** Beyond this, the mean of the two is far from both. */
  private static final double MAX_USABLE_RATIO = 1.5;

  /** As much as control traffic alone may be. */
  static final double NEGLIGIBLE_BPS = 5e4;

  private final String link;
  private final String sender;
  private final String receiver;
  private double sentBps;
  private double receivedBps;
  private double sumShare;
  private @Nullable SlowReading lastSent;
  private @Nullable SlowReading lastReceived;
  private int disagreements;

  /** The sender and the receiver are each a router with its port. */
  TwoEnds(String link, String sender, String receiver) {
    this.link = link;
    this.sender = sender;
    this.receiver = receiver;
  }

  /** The mean, or the only reading; NaN while the ends are known to contradict each other. */
  double join(double sent, double received) {
    if (Double.isNaN(sent) || Double.isNaN(received)) {
      return Double.isNaN(sent) ? received : sent;
    }
    add(sent, received, 1.0 / SLOTS_PER_SUM);
    return contradict(sent, received) ? Double.NaN : (sent + received) / 2;
  }

  /** Whether a slow reading of the sender may be used. */
  boolean admitsSent(SlowReading sent) {
    lastSent = sent;
    return admits(sent, lastReceived);
  }

  boolean admitsReceived(SlowReading received) {
    lastReceived = received;
    return admits(received, lastSent);
  }

  /** Two like spans are a whole sum. The less they overlap, the more they may honestly differ. */
  private boolean admits(SlowReading own, @Nullable SlowReading other) {
    if (other == null) {
      return true;
    }
    long sharedMillis =
        Math.min(own.endMillis(), other.endMillis())
            - Math.max(own.startMillis(), other.startMillis());
    double overlap =
        (double) sharedMillis / 1000 / Math.max(own.spanSeconds(), other.spanSeconds());
    if (overlap > 0) {
      add(requireNonNull(lastSent).bps(), requireNonNull(lastReceived).bps(), overlap * overlap);
    }
    boolean isOtherSilent = overlap < -0.5;
    return isOtherSilent || !contradict(own.bps(), other.bps());
  }

  private void add(double sent, double received, double share) {
    sentBps += share * sent;
    receivedBps += share * received;
    sumShare += share;
    if (sumShare > WHOLE_SUM) {
      sentBps /= sumShare;
      receivedBps /= sumShare;
      compareSums();
    }
  }

  private boolean contradict(double first, double second) {
    return disagreements >= SUMS_TO_WARN && differ(first, second, MAX_USABLE_RATIO);
  }

  private void compareSums() {
    if (!differ(sentBps, receivedBps, MAX_RATIO)) {
      if (disagreements >= SUMS_TO_WARN) {
        LOG.info("{}: its two ends agree again", link);
      }
      disagreements = 0;
    } else if (++disagreements == SUMS_TO_WARN) {
      LOG.warn(
          "{}: its two ends keep disagreeing: {} sends {}, but {} receives {}; are they on the same cable?",
          link,
          sender,
          Units.formatBps(sentBps),
          receiver,
          Units.formatBps(receivedBps));
    }
    sentBps = 0;
    receivedBps = 0;
    sumShare = 0;
  }

  private static boolean differ(double first, double second, double ratio) {
    return Math.max(first, second) > ratio * Math.min(first, second) + NEGLIGIBLE_BPS;
  }
}
