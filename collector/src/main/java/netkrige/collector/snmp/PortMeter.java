package netkrige.collector.snmp;

import static netkrige.collector.snmp.MibColumn.DISCONTINUITY;
import static netkrige.collector.snmp.MibColumn.HIGH_SPEED;
import static netkrige.collector.snmp.MibColumn.IN_OCTETS;
import static netkrige.collector.snmp.MibColumn.IN_OCTETS_64;
import static netkrige.collector.snmp.MibColumn.SPEED;
import static netkrige.collector.snmp.MibColumn.STATUS;

import netkrige.collector.rates.Counter;
import netkrige.collector.rates.OperStatus;
import netkrige.collector.rates.RefreshPeriod;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;

/**
 * One recorded port: what to ask about it, and the rates or the gap that follow. Its name is read
 * with its counters in every cycle, so that renumbering can never put its traffic under another
 * name.
 */
final class PortMeter extends MibRow {
  private static final int SPEEDS = SPEED.bit | HIGH_SPEED.bit;

  final PortCounters counters;
  final PortRefresh refresh;

  private final MeterSettings settings;
  private final OperStatus status = new OperStatus();
  private final @Nullable MibColumn namedBy;
  private final long nameHash;
  private final short nameBytes;
  private final InterfaceTable.PortKind kind;
  private PortSpeed speed = PortSpeed.UNKNOWN;
  private @Nullable PortSpeed speedRead;
  private int statusRead;
  private int discontinuityTicks;
  private boolean needsSpeed;
  private boolean hasSpeed;
  private boolean isRenamed;
  private boolean isBroken;
  private @Nullable Gap gap = Gap.UNREAD;
  private byte gapCycles;

  PortMeter(InterfaceTable.IfEntry entry, MeterSettings settings, PortRefresh refresh) {
    super(entry.index());
    this.settings = settings;
    this.refresh = refresh;
    counters = new PortCounters(this, settings);
    namedBy = entry.namedBy;
    nameHash = entry.nameHash;
    nameBytes = (short) entry.nameBytes;
    kind = entry.kind();
    renew(entry);
  }

  boolean isSamePort(InterfaceTable.IfEntry entry) {
    return entry.index() == index && entry.namedBy == namedBy && entry.nameHash == nameHash;
  }

  /** After a walk, asks again for what was absent, and for the speed. */
  void renew(InterfaceTable.IfEntry entry) {
    known |= entry.columnsSeen | (namedBy == null ? 0 : namedBy.bit);
    boolean lacksWide = (known & PortCounters.WIDE_OCTETS) == 0 && entry.areCountersListed;
    absent = lacksWide ? PortCounters.WIDE_OCTETS | PortCounters.WIDE_PACKETS : 0;
    needsSpeed = true;
  }

  @Override
  int wanted() {
    return counters.wanted()
        | STATUS.bit
        | DISCONTINUITY.bit
        | (namedBy == null ? 0 : namedBy.bit)
        | (needsSpeed ? SPEEDS : settings.readsSpeeds ? speed.tellingColumns() : 0);
  }

  @Override
  int needed() {
    return known | PortCounters.OCTETS | STATUS.bit | SPEEDS;
  }

  @Override
  int textBytes() {
    return nameBytes;
  }

  @Override
  boolean take(MibColumn column, Reply value) {
    if (column == namedBy) {
      isRenamed = value.textHash() != nameHash;
      return true;
    }
    if (value.bits() == 0) {
      return false;
    }
    if (column == STATUS) {
      statusRead = (int) value.number();
    } else if (column == DISCONTINUITY) {
      int ticks = (int) value.number();
      isBroken |= column.isIn(known) && discontinuityTicks != ticks;
      discontinuityTicks = ticks;
    } else if (column.isIn(SPEEDS)) {
      PortSpeed read = (speedRead == null ? speed : speedRead).with(column, value.number());
      if (needsSpeed || !read.equals(speed)) {
        speedRead = read;
      }
    } else {
      counters.take(column, value, speed, refresh.correctedSeconds);
    }
    return true;
  }

  /** Takes the speed that this cycle has read, and says whether it has changed. */
  boolean adoptSpeed() {
    PortSpeed before = speed;
    if (speedRead == null) {
      return false;
    }
    // One column alone shows that the speed has changed, but it takes both to say how.
    needsSpeed = !needsSpeed && speed.tellingColumns() != SPEEDS;
    speed = needsSpeed ? before : settings.shared(speedRead);
    speedRead = null;
    boolean isChanged = hasSpeed && speed.bps() != before.bps();
    hasSpeed = true;
    return isChanged;
  }

  /** Ends a cycle, and says whether the counters were reset. */
  boolean endCycle(long atNanos) {
    boolean wasBroken = isBroken;
    // Without its name, a reading could be another port's, and must not even become a baseline.
    // Nor may a baseline from before a discontinuity be kept for a longer span.
    if (isRenamed || isUnnamed() || (isBroken && counters.hasOutcome(Counter.Outcome.TOO_SOON))) {
      rebase();
    } else if (has(STATUS)) {
      noteStatus(atNanos);
    }
    if (isBroken) {
      counters.forEach(Counter::forgetSteps);
    }
    needsSpeed |= counters.hasOutcome(Counter.Outcome.JUMP);
    return wasBroken || counters.hasOutcome(Counter.Outcome.RESET);
  }

  private void noteStatus(long atNanos) {
    needsSpeed |= status.status() != 0 && status.status() != statusRead;
    double stillSeconds =
        refresh.isInDoubt || status.isCarrying()
            ? RefreshPeriod.LONGEST_PERIOD_SECONDS
            : RefreshPeriod.OVERDUE_PERIODS * refresh.correctedSeconds;
    status.note(
        statusRead, counters.stepOctetsPerSecond(), atNanos, stillSeconds, !settings.givesSpans);
    if (isDown()) {
      counters.forEach(Counter::acceptStill);
    }
  }

  void rebase() {
    counters.forEach(Counter::rebase);
  }

  /** Whether the index now belongs to another port. */
  boolean isRenamed() {
    return isRenamed;
  }

  /** Whether the row was asked for and is gone, wholly or in part. */
  boolean isMissing() {
    int expected = counters.octetColumn(0).bit | (namedBy == null ? 0 : namedBy.bit);
    return pending == 0 && (expected & known & ~(answered | refused | unusable)) != 0;
  }

  private boolean isUnnamed() {
    return namedBy != null && answered != 0 && !has(namedBy);
  }

  /** 0 if unknown. */
  double speedBps() {
    return speed.bps();
  }

  boolean isDown() {
    return has(STATUS) && status.verdict() == OperStatus.Verdict.FAILED;
  }

  /** Fills in the port's series, with rates only if they can be trusted. */
  void write(Block block, int series) {
    boolean isPresent = answered != 0 && !isUnnamed();
    if (isPresent && has(STATUS) && status.verdict() != OperStatus.Verdict.UNDECIDED) {
      block.set(series, RouterRates.UP, isDown() ? 0 : 1);
    }
    double speedBps = speedBps();
    if (isPresent && speedBps > 0) {
      block.set(series, RouterRates.SPEED_BPS, speedBps);
    }
    Gap first = null;
    for (int direction = 0; direction < 2; direction++) {
      Counter counter = counters.octets(direction);
      Gap withheld =
          isPresent ? reasonToWithhold(direction, counter) : reasonForNoCounter(direction);
      double bps = 8 * counters.perSecond(counter);
      if (withheld == null) {
        block.set(series, RouterRates.IN_BPS + direction, bps);
        for (int i = 0; settings.extraColumns != 0 && i < settings.extras.size(); i++) {
          int field = RouterRates.USUAL_FIELD_COUNT + 2 * i + direction;
          block.set(series, field, counters.extraPerSecond(settings.extras.get(i), direction));
        }
      }
      Gap found = withheld == null && Double.isNaN(bps) ? reasonForNoRate(direction) : withheld;
      first = first == null || (found != null && found.compareTo(first) < 0) ? found : first;
    }
    if (gap != first) {
      gap = first;
    }
    gapCycles = (byte) (gap == null ? 0 : Math.min(gapCycles + 1, Byte.MAX_VALUE));
    isBroken = false;
    if (pending == 0) {
      counters.chooseWidths();
    }
  }

  private @Nullable Gap reasonToWithhold(int direction, @Nullable Counter counter) {
    if (isBroken) {
      return Gap.NO_BASELINE;
    }
    if (counter == null) {
      return null;
    }
    if (neverCounts(direction)) {
      return isDown() ? null : Gap.NEVER_COUNTS;
    }
    return refresh.isInDoubt && !isDown() && counter.outcome() != Counter.Outcome.AMBIGUOUS
        ? Gap.MEASURING
        : null;
  }

  /** A counter at 0 is believed if its twin agrees and the other direction shows that they work. */
  private boolean neverCounts(int direction) {
    if (counters.hasMoved(direction)) {
      return false;
    }
    return switch (kind) {
      case INTERNAL -> false;
      case VLAN -> true;
      case OTHER ->
          !counters.hasCounted(direction)
              && !(has(IN_OCTETS.towards(direction)) && counters.hasCounted(1 - direction));
    };
  }

  private Gap reasonForNoRate(int direction) {
    Counter counter = counters.octets(direction);
    if (counter == null) {
      return reasonForNoCounter(direction);
    }
    return switch (counter.outcome()) {
      case AMBIGUOUS -> Gap.WRAPS;
      case JUMP -> Gap.JUMP;
      case STALL -> counter.looksCached() ? Gap.CACHED : Gap.STALL;
      default -> counter.outrunsCache() ? Gap.OUTRUNS_CACHE : Gap.NO_BASELINE;
    };
  }

  private Gap reasonForNoCounter(int direction) {
    int needed =
        IN_OCTETS_64.towards(direction).bit
            | IN_OCTETS.towards(direction).bit
            | (namedBy == null ? 0 : namedBy.bit);
    if ((needed & (refused | unusable)) != 0) {
      return (needed & refused) != 0 ? Gap.REFUSED : Gap.UNUSABLE;
    }
    if (pending != 0) {
      return Gap.UNREAD;
    }
    return (needed & PortCounters.OCTETS & answered) == 0 ? Gap.NO_COUNTERS : Gap.NO_BASELINE;
  }

  /** Why the last cycle lacked a rate; null if it had both. */
  @Nullable Gap gap() {
    return gap;
  }

  /** Whether the next few cycles may end its gap. */
  boolean hasPassingGap() {
    return gap != null
        && (gap.isPassing() || (gap == Gap.JUMP && gapCycles <= Counter.STEPS_IF_LASTING));
  }

  boolean hasLastingGap() {
    return gap != null && gapCycles >= gap.patienceCycles;
  }
}
