package netkrige.collector.snmp;

import netkrige.collector.snmp.protocol.Reply;

/** Tells from sysUpTime and ifTableLastChange, if the agent has them, that its table may differ. */
final class Scalars extends MibRow {
  private static final double SLACK_SECONDS = 2;

  private long upTicks;
  private long upNanos;
  private long changeTicks;
  private boolean hasRestarted;
  private boolean hasTableChanged;

  Scalars() {
    super(0);
  }

  @Override
  int wanted() {
    return MibColumn.UP_TIME.bit | MibColumn.TABLE_CHANGE.bit;
  }

  @Override
  boolean take(MibColumn column, Reply value) {
    if (value.bits() == 0) {
      return false;
    }
    boolean isFirst = (known & column.bit) == 0;
    if (column == MibColumn.UP_TIME) {
      hasRestarted |= !isFirst && isRestart(value.number(), value.atNanos());
      upTicks = value.number();
      upNanos = value.atNanos();
    } else {
      hasTableChanged |= !isFirst && value.number() != changeTicks;
      changeTicks = value.number();
    }
    return true;
  }

  /** The wrap after 497 days keeps step with our own clock; a restart does not. */
  private boolean isRestart(long ticks, long atNanos) {
    double elapsedSeconds = (double) (atNanos - upNanos) / 1e9;
    double stepSeconds = (double) ((ticks - upTicks) & 0xFFFF_FFFFL) / 100;
    return ticks != upTicks
        && Math.abs(stepSeconds - elapsedSeconds) > SLACK_SECONDS + elapsedSeconds / 10
        && (ticks < upTicks || (double) ticks / 100 < elapsedSeconds);
  }

  /** True once for each restart. */
  boolean takeRestart() {
    boolean result = hasRestarted;
    hasRestarted = false;
    return result;
  }

  /** True once for each change. */
  boolean takeTableChange() {
    boolean result = hasTableChanged;
    hasTableChanged = false;
    return result;
  }
}
