package netkrige.datasource.source;

import netkrige.network.Labelled;
import netkrige.network.PortStatus;

/** How a port is doing, the worst first. */
public enum PortState implements Labelled {
  /** Down or no longer listed, but seen up within the last day. */
  WENT_DOWN,
  OVERLOADED,
  ERRORS,
  OK,
  /** With no rate. */
  UNKNOWN,
  /** Last, since most such ports are spare. */
  DOWN;

  public static PortState of(PortStatus port) {
    if (Boolean.FALSE.equals(port.isUp())) {
      return port.wasUp() ? WENT_DOWN : DOWN;
    }
    if (port.utilization() > LinkState.LIMIT_SHARE) {
      return OVERLOADED;
    }
    return port.errorsPs() > 0 ? ERRORS : port.time() == null ? UNKNOWN : OK;
  }

  /** Whether it is in the lists of trouble. */
  public boolean isTrouble() {
    return compareTo(OK) < 0;
  }
}
