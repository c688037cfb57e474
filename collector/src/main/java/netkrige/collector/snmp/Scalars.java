package netkrige.collector.snmp;

import netkrige.collector.snmp.protocol.Reply;

/**
 * Tells from sysUpTime and the tables' times of change, if the agent has them, that they differ.
 */
final class Scalars extends MibRow {
  private static final double SLACK_SECONDS = 2;

  /** More than an agent's clock gains by being set, or a reply by being late. */
  private static final double TAKEOVER_SECONDS = 120;

  /** Whether to watch ifStackLastChange too. */
  boolean watchesStack;

  private long upTicks;
  private long upNanos;
  private long tableTicks;
  private long stackTicks;
  private boolean hasKeptStep = true;
  private boolean hasRestarted;
  private boolean hasTableChanged;

  Scalars() {
    super(0);
  }

  @Override
  int wanted() {
    return MibColumn.UP_TIME.bit
        | MibColumn.TABLE_CHANGE.bit
        | (watchesStack ? MibColumn.STACK_CHANGE.bit : 0);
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
    } else if (column == MibColumn.TABLE_CHANGE) {
      hasTableChanged |= !isFirst && value.number() != tableTicks;
      tableTicks = value.number();
    } else {
      hasTableChanged |= !isFirst && value.number() != stackTicks;
      stackTicks = value.number();
    }
    return true;
  }

  /**
   * The wrap after 497 days keeps step with our own clock; a restart does not. Nor does the other
   * unit of a pair that takes over, but an uptime that never keeps step shows no such thing.
   */
  private boolean isRestart(long ticks, long atNanos) {
    double elapsedSeconds = (double) (atNanos - upNanos) / 1e9;
    double stepSeconds = (double) ((ticks - upTicks) & 0xFFFF_FFFFL) / 100;
    boolean isTakeover = hasKeptStep && stepSeconds > 1.1 * elapsedSeconds + TAKEOVER_SECONDS;
    hasKeptStep = Math.abs(stepSeconds - elapsedSeconds) <= SLACK_SECONDS + elapsedSeconds / 10;
    return ticks != upTicks
        && !hasKeptStep
        && (ticks < upTicks || (double) ticks / 100 < elapsedSeconds || isTakeover);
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
