package netkrige.datasource.source;

import netkrige.network.Kind;
import netkrige.network.Labelled;
import netkrige.network.PortStatus;

/** How a port is doing, the worst first. */
public enum PortState implements Labelled {
  /** Down, but seen up within the last day. */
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
    if (isOverloaded(port.inBps(), port) || isOverloaded(port.outBps(), port)) {
      return OVERLOADED;
    }
    return port.errorsPs() > 0 ? ERRORS : port.time() == null ? UNKNOWN : OK;
  }

  private static boolean isOverloaded(double bps, PortStatus port) {
    return LinkState.of(Kind.MEASURED, bps, bps, bps, port.speedBps()) == LinkState.OVERLOADED;
  }
}
