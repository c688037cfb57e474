package netkrige.kriging.planning;

import netkrige.network.Forecast;
import netkrige.network.Labelled;

/** How a link fares after a change. */
public enum LoadState implements Labelled {
  DOWN,
  /** With no estimate. */
  UNKNOWN,
  /** Offered more than its capacity. */
  OVERLOADED,
  /** With a band that reaches above its capacity. */
  AT_RISK,
  /** Within its capacity, but its own cut strands traffic. */
  UNPROTECTED,
  OK;

  public static LoadState of(
      boolean isDown, Forecast load, double capacityBps, boolean isUnprotected) {
    if (isDown) {
      return DOWN;
    }
    if (Double.isNaN(load.bps())) {
      return UNKNOWN;
    }
    if (load.upper() > capacityBps) {
      return load.bps() > capacityBps ? OVERLOADED : AT_RISK;
    }
    return isUnprotected ? UNPROTECTED : OK;
  }
}
