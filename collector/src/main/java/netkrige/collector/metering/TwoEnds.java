package netkrige.collector.metering;

import netkrige.network.Units;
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

  /** Routers count framing differently, which explains less than this. */
  private static final double MAX_RATIO = 1.25;

  /** Beyond this, the mean of the two is far from both. */
  private static final double MAX_USABLE_RATIO = 1.5;

  private static final double NEGLIGIBLE_BPS = 5e4;

  private final String link;
  private final String sender;
  private final String receiver;
  private double sentBps;
  private double receivedBps;
  private int slots;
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
    sentBps += sent / SLOTS_PER_SUM;
    receivedBps += received / SLOTS_PER_SUM;
    if (++slots == SLOTS_PER_SUM) {
      compareSums();
    }
    return disagreements >= SUMS_TO_WARN && differ(sent, received, MAX_USABLE_RATIO)
        ? Double.NaN
        : (sent + received) / 2;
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
    slots = 0;
  }

  private static boolean differ(double first, double second, double ratio) {
    return Math.max(first, second) > ratio * Math.min(first, second) + NEGLIGIBLE_BPS;
  }
}
