package netkrige.datasource.source;

import netkrige.network.Kind;
import netkrige.network.Labelled;

/** How a link is doing in one slot, the worst first. The page and the dashboards both go by it. */
public enum LinkState implements Labelled {
  DOWN,
  /** Above the limit; for an estimate, with all of its band. */
  OVERLOADED,
  /** Estimated above the limit, with a band that reaches below it. */
  AT_RISK,
  /** With no rate, or with an estimate that tells little. */
  UNKNOWN,
  OK;

  /** Of the capacity, as in the alert rules. */
  static final double LIMIT_SHARE = 0.8;

  /** A band this wide, as a share of the capacity, says hardly more than the capacity does. */
  private static final double VAGUE_SHARE = 0.8;

  /** Of a link that is not known to be down. */
  public static LinkState of(
      Kind kind, double bps, double lower, double upper, double capacityBps) {
    boolean isMeasured = kind == Kind.MEASURED;
    if ((isMeasured ? bps : lower) > LIMIT_SHARE * capacityBps) {
      return OVERLOADED;
    }
    if (Double.isNaN(bps) || (!isMeasured && upper - lower >= VAGUE_SHARE * capacityBps)) {
      return UNKNOWN;
    }
    return bps > LIMIT_SHARE * capacityBps ? AT_RISK : OK;
  }
}
