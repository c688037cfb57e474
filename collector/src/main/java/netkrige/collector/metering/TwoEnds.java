package netkrige.collector.metering;

import java.util.Optional;
import netkrige.network.Disagreement;
import netkrige.network.SlowReading;

/**
 * Joins what the two ends of a cable say of one directed link, however often each is read. Nothing
 * tells which of two contradicting ends is right, so then neither is used, until one has been
 * silent for longer than a lost poll explains. Not thread-safe.
 */
final class TwoEnds {
  private static final int SILENT_SLOTS = 12;

  /** A slow end may miss one poll. */
  private static final double SILENT_SPANS = 1.25;

  /** Against the slots, its readings may also come a span or two late. */
  private static final double SILENT_SPANS_IN_SLOTS = 4;

  private final EndsAgreement agreement;
  private final RecentSpans sentSpans = new RecentSpans();
  private final RecentSpans receivedSpans = new RecentSpans();
  private int loneSlots;

  /** The sender and the receiver are each a router with its port. */
  TwoEnds(String link, String sender, String receiver) {
    agreement = new EndsAgreement(link, sender, receiver);
  }

  /** A slot's mean, or its only reading; NaN while the ends contradict each other. */
  double join(double sent, double received, int row, long startMillis, long endMillis) {
    if (!Double.isNaN(sent) && !Double.isNaN(received)) {
      loneSlots = 0;
      sentSpans.clear();
      receivedSpans.clear();
      agreement.compareSlot(sent, received);
      return agreement.isSuspect() ? Double.NaN : (sent + received) / 2;
    }
    boolean isSent = !Double.isNaN(sent);
    double bps = isSent ? sent : received;
    RecentSpans other = isSent ? receivedSpans : sentSpans;
    if (Double.isNaN(bps)) {
      return bps;
    }
    if (other.isEmpty()) {
      if (++loneSlots > SILENT_SLOTS) {
        loneSlots = 0;
        agreement.forgetDifference();
      }
      return agreement.isSuspect() ? Double.NaN : bps;
    }
    // The first slot has no start.
    if (startMillis > Long.MIN_VALUE) {
      keep(new SlowReading(row, startMillis, endMillis, bps), isSent, SILENT_SPANS_IN_SLOTS);
    }
    // One odd slow reading must not cost all the slots until the next.
    return agreement.isSuspect() && agreement.lasting().isPresent() ? Double.NaN : bps;
  }

  /** Takes a slow reading of the sender, or else of the receiver. */
  void compareSlow(SlowReading reading, boolean isSent) {
    keep(reading, isSent, SILENT_SPANS);
    RecentSpans.Overlap other = (isSent ? receivedSpans : sentSpans).over(reading);
    if (other.match() > 0) {
      agreement.compareSpans(
          isSent ? reading.bps() : other.bps(),
          isSent ? other.bps() : reading.bps(),
          other.match());
    }
  }

  private void keep(SlowReading reading, boolean isSent, double silentSpans) {
    RecentSpans other = isSent ? receivedSpans : sentSpans;
    if (other.isEmpty() || other.endedBefore(reading, silentSpans)) {
      other.clear();
      agreement.forgetDifference();
    }
    (isSent ? sentSpans : receivedSpans).add(reading, other);
  }

  /** Whether the slow readings that were last compared may be used. */
  boolean admitsSlow() {
    return !agreement.isSuspect();
  }

  Optional<Disagreement> disagreement() {
    return agreement.lasting();
  }
}
