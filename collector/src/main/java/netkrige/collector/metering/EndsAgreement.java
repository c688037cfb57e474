package netkrige.collector.metering;

import java.util.Optional;
import netkrige.network.Disagreement;
import netkrige.network.FindingType;
import netkrige.network.Units;

/**
 * Judges whether what one end of a cable sends is what the other receives. Their clocks and counter
 * caches differ, so at the edge of a burst they honestly differ for a moment, and then make up for
 * it. Ends that are not on the same cable differ in one direction and go on doing so. So a short
 * difference is excused in ends that have agreed before, and sums of several readings decide what
 * lasts. Not thread-safe.
 */
final class EndsAgreement {
  /** As much as control traffic alone may be. */
  static final double NEGLIGIBLE_BPS = 5e4;

  /** Routers count framing differently, which explains less than this. */
  private static final double MAX_RATIO = 1.25;

  private static final int SLOTS_PER_SUM = 6;
  private static final int EXCUSED_SLOTS = 2;

  /** So many sums in a row raise the disagreement, and so many end it. */
  private static final int SUMS_TO_DECIDE = 2;

  /** Less than 1, since the spans of two pollers never match exactly. */
  private static final double WHOLE = 0.9;

  private final String link;
  private final String sender;
  private final String receiver;
  private EndSums sum = new EndSums();

  /** The last sums that differed alike, as one. */
  private EndSums alike = new EndSums();

  private int lastSumSign;
  private int likeSums;
  private int lastSign;

  /** How much of its excuse the present difference has used up. */
  private double runShare;

  private boolean isTrusted;
  private Optional<Disagreement> lasting = Optional.empty();

  /** The sender and the receiver are each a router with its port. */
  EndsAgreement(String link, String sender, String receiver) {
    this.link = link;
    this.sender = sender;
    this.receiver = receiver;
  }

  void compareSlot(double sent, double received) {
    addToRun(sign(sent, received), 1.0 / (EXCUSED_SLOTS + 1));
    sum.notePeak(Math.max(sent, received));
    addToSum(sent, received, 1.0 / SLOTS_PER_SUM);
  }

  /**
   * Means over like spans are a whole sum.
   *
   * @param match 1 for the same span; the less it is, the more they may honestly differ
   */
  void compareSpans(double sent, double received, double match) {
    addToRun(sign(sent, received), match);
    addToSum(sent, received, match);
  }

  /** Whether the readings that were last compared differ with no excuse. */
  boolean isSuspect() {
    return lastSign != 0 && !isTrusted;
  }

  Optional<Disagreement> lasting() {
    return lasting;
  }

  /** With one end gone there is nothing to disagree with. */
  void forgetDifference() {
    lastSign = 0;
    likeSums = 0;
    lasting = Optional.empty();
    sum = new EndSums();
    alike = new EndSums();
  }

  private void addToRun(int sign, double share) {
    runShare = share + (sign == lastSign ? runShare : 0);
    lastSign = sign;
    isTrusted &= sign == 0 || runShare <= WHOLE;
  }

  private void addToSum(double sent, double received, double share) {
    sum.add(sent, received, share);
    if (sum.weight() > WHOLE) {
      judgeSum(sum.sentBps(), sum.receivedBps());
      sum = new EndSums();
    }
  }

  private void judgeSum(double sent, double received) {
    int sign = sign(sent, received);
    likeSums = sign == lastSumSign ? Math.min(SUMS_TO_DECIDE, likeSums + 1) : 1;
    alike = sign == lastSumSign ? alike : new EndSums();
    alike.add(sum);
    lastSumSign = sign;
    if (sign == 0) {
      lasting = likeSums == SUMS_TO_DECIDE ? Optional.empty() : lasting;
      // Any two idle ports agree, which proves nothing.
      isTrusted |= lasting.isEmpty() && Math.min(sent, received) > NEGLIGIBLE_BPS;
    } else if (likeSums == SUMS_TO_DECIDE
        && alike.differByMoreThan((double) EXCUSED_SLOTS / SLOTS_PER_SUM)) {
      // An end that only lags is never behind by more than its lag at the peak rate.
      isTrusted = false;
      String message =
          "%s sends %s, but %s receives %s; check that both interfaces are on this cable"
              .formatted(sender, Units.formatBps(sent), receiver, Units.formatBps(received));
      lasting = Optional.of(new Disagreement(FindingType.ENDS_DISAGREE, link, message));
    }
  }

  /** Zero if they agree, else which is more. */
  private static int sign(double sent, double received) {
    boolean differ =
        Math.max(sent, received) > MAX_RATIO * Math.min(sent, received) + NEGLIGIBLE_BPS;
    return !differ ? 0 : sent > received ? 1 : -1;
  }
}
