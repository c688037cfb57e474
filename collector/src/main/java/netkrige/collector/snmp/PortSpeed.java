package netkrige.collector.snmp;

/**
 * A port's speed, as its ifSpeed and ifHighSpeed give it. Either is 0 if the agent lacks it.
 *
 * @param bps 0 if unknown
 */
public record PortSpeed(long ifSpeed, long ifHighSpeed, double bps) {
  static final PortSpeed UNKNOWN = new PortSpeed(0, 0);

  public PortSpeed(long ifSpeed, long ifHighSpeed) {
    this(ifSpeed, ifHighSpeed, bpsOf(ifSpeed, ifHighSpeed));
  }

  /** With a new reading of either column. */
  PortSpeed with(MibColumn column, long value) {
    if (column == MibColumn.SPEED) {
      return value == ifSpeed ? this : new PortSpeed(value, ifHighSpeed);
    }
    return value == ifHighSpeed ? this : new PortSpeed(ifSpeed, value);
  }

  private static double bpsOf(long ifSpeed, long ifHighSpeed) {
    // Some agents fill ifHighSpeed in bit/s or kbit/s, where it should be Mbit/s.
    boolean isWrongUnit =
        ifHighSpeed >= 10_000_000 || ifSpeed == ifHighSpeed || ifSpeed == 1000 * ifHighSpeed;
    if (ifHighSpeed > 0
        && !isWrongUnit
        && Math.abs((double) ifSpeed - 1e6 * (double) ifHighSpeed) >= 1e6) {
      return 1e6 * (double) ifHighSpeed;
    }
    return isSaturated(ifSpeed) ? 0 : (double) ifSpeed;
  }

  /** The columns to read to see a change: ifHighSpeed alone, where it gives the speed. */
  int tellingColumns() {
    boolean isHighSpeedEnough = ifHighSpeed >= 100 && bps == 1e6 * (double) ifHighSpeed;
    return MibColumn.HIGH_SPEED.bit | (isHighSpeedEnough ? 0 : MibColumn.SPEED.bit);
  }

  /** As {@link #bps}, but infinite where ifSpeed says only "faster than this" (RFC 2863). */
  double mostBps() {
    return bps == 0 && isSaturated(ifSpeed) ? Double.POSITIVE_INFINITY : bps;
  }

  private static boolean isSaturated(long ifSpeed) {
    return ifSpeed >= 0xFFFF_FFFEL;
  }
}
