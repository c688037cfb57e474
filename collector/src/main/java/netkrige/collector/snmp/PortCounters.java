package netkrige.collector.snmp;

import static netkrige.collector.snmp.MibColumn.IN_BROADCAST;
import static netkrige.collector.snmp.MibColumn.IN_BROADCAST_64;
import static netkrige.collector.snmp.MibColumn.IN_DISCARDS;
import static netkrige.collector.snmp.MibColumn.IN_ERRORS;
import static netkrige.collector.snmp.MibColumn.IN_MULTICAST;
import static netkrige.collector.snmp.MibColumn.IN_MULTICAST_64;
import static netkrige.collector.snmp.MibColumn.IN_NOT_UNICAST;
import static netkrige.collector.snmp.MibColumn.IN_OCTETS;
import static netkrige.collector.snmp.MibColumn.IN_OCTETS_64;
import static netkrige.collector.snmp.MibColumn.IN_UNICAST;
import static netkrige.collector.snmp.MibColumn.IN_UNICAST_64;
import static netkrige.collector.snmp.MibColumn.OUT_BROADCAST_64;
import static netkrige.collector.snmp.MibColumn.OUT_DISCARDS;
import static netkrige.collector.snmp.MibColumn.OUT_ERRORS;
import static netkrige.collector.snmp.MibColumn.OUT_NOT_UNICAST;
import static netkrige.collector.snmp.MibColumn.OUT_OCTETS;
import static netkrige.collector.snmp.MibColumn.OUT_OCTETS_64;

import java.util.function.Consumer;
import java.util.function.Predicate;
import netkrige.collector.rates.Counter;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.config.SnmpAgent;
import org.jspecify.annotations.Nullable;

/**
 * The counters of one port, and which width to use in each direction: inward is 0, and outward 1.
 * Some 64-bit counters never move, so each one's 32-bit twin is read too until it does.
 */
final class PortCounters {
  static final int WIDE_OCTETS = MibColumn.range(IN_OCTETS_64, OUT_OCTETS_64);
  static final int OCTETS = MibColumn.range(IN_OCTETS_64, OUT_OCTETS);
  static final int WIDE_PACKETS = MibColumn.range(IN_UNICAST_64, OUT_BROADCAST_64);

  private static final int TWIN_SHIFT = IN_OCTETS.position - IN_OCTETS_64.position;
  private static final int NARROW_PACKETS = MibColumn.range(IN_UNICAST, OUT_NOT_UNICAST);
  private static final int FAULTS =
      columnsOf(SnmpAgent.Extra.ERRORS) | columnsOf(SnmpAgent.Extra.DISCARDS);
  private static final int SMALLEST_FRAME_BITS = 8 * 64;

  private final MibRow row;
  private final MeterSettings settings;
  private final @Nullable Counter[] counters;

  /** The octet columns that are known to count. */
  private byte moving;

  private byte wideBits;

  PortCounters(MibRow row, MeterSettings settings) {
    this.row = row;
    this.settings = settings;
    counters = new Counter[(settings.extras.isEmpty() ? OUT_OCTETS : OUT_NOT_UNICAST).position + 1];
  }

  static int columnsOf(SnmpAgent.Extra extra) {
    return switch (extra) {
      case PACKETS -> WIDE_PACKETS | NARROW_PACKETS;
      case ERRORS -> MibColumn.range(IN_ERRORS, OUT_ERRORS);
      case DISCARDS -> MibColumn.range(IN_DISCARDS, OUT_DISCARDS);
    };
  }

  int wanted() {
    int needlessTwins = (moving & WIDE_OCTETS) << TWIN_SHIFT;
    boolean needsTwinPackets =
        settings.extraColumns != 0 && (!isWide(0) || !isWide(1) || (moving & WIDE_OCTETS) == 0);
    return (OCTETS | settings.extraColumns)
        & ~(needlessTwins | (needsTwinPackets ? 0 : NARROW_PACKETS));
  }

  void take(MibColumn column, Reply value, PortSpeed speed, double refreshSeconds) {
    long count = value.number();
    Counter counter = counters[column.position];
    if (counter == null) {
      counter = new Counter(settings.interval, column.isIn(FAULTS));
      counters[column.position] = counter;
    } else if ((column.bit & OCTETS & ~moving) != 0 && count != counter.count()) {
      if (column.isIn(WIDE_OCTETS) && !isWide(column.position - IN_OCTETS_64.position)) {
        // It stood still while its twin counted, so its step is no measure of this slot.
        counter.rebase();
      }
      moving |= (byte) column.bit;
    }
    int bits = value.bits();
    wideBits = column.isIn(WIDE_OCTETS) ? (byte) bits : wideBits;
    double capacity = column.isIn(OCTETS) ? speed.mostBps() / 8 : speed.bps() / SMALLEST_FRAME_BITS;
    if (settings.givesSpans) {
      counter.readSpan(count, bits, value.atNanos(), value.tookNanos(), capacity, refreshSeconds);
    } else {
      counter.read(count, bits, value.atNanos(), capacity, refreshSeconds);
    }
  }

  /** After the rates of a cycle that asked for all of the port have been taken. */
  void chooseWidths() {
    if (moving == WIDE_OCTETS
        && isUsual()
        && !hasOutcome(Counter.Outcome.STALL)
        && counters[TWIN_SHIFT] == null
        && counters[TWIN_SHIFT + 1] == null) {
      return;
    }
    for (int direction = 0; direction < 2; direction++) {
      MibColumn wide = IN_OCTETS_64.towards(direction);
      MibColumn narrow = IN_OCTETS.towards(direction);
      Counter counter = fresh(wide);
      if (counter == null
          || (counter.outcome() == Counter.Outcome.STALL && counter.stepPerSecond() == 0)) {
        moving &= (byte) ~wide.bit;
      } else if (wide.isIn(moving) && counters[narrow.position] != null) {
        moving &= (byte) ~narrow.bit;
        counters[narrow.position] = null;
      }
    }
  }

  private boolean isWide(int direction) {
    return IN_OCTETS_64.isIn(moving >> direction) || isStillCounterWide(direction);
  }

  /** Whether to use a 64-bit counter that has not been seen to move. */
  private boolean isStillCounterWide(int direction) {
    MibColumn wide = IN_OCTETS_64.towards(direction);
    MibColumn narrow = IN_OCTETS.towards(direction);
    if (counters[narrow.position] == null) {
      return wide.isIn(row.known);
    }
    Counter counter = counters[wide.position];
    return !narrow.isIn(moving)
        && counter != null
        && (counter.count() != 0 || counter.lastMovePerSecond() > 0 || !row.has(narrow));
  }

  /** The octet column in use. */
  MibColumn octetColumn(int direction) {
    return (isWide(direction) ? IN_OCTETS_64 : IN_OCTETS).towards(direction);
  }

  /** Whether both 64-bit counters move and have just been read, which settles most questions. */
  private boolean isUsual() {
    return (moving & row.answered & WIDE_OCTETS) == WIDE_OCTETS;
  }

  /** The octet counter in use, if it was read in this cycle. */
  @Nullable Counter octets(int direction) {
    return isUsual() ? counters[direction] : fresh(octetColumn(direction));
  }

  /** The same, whenever it was last read; null if the agent no longer gives it. */
  @Nullable Counter lastOctets(int direction) {
    if (isUsual()) {
      return counters[direction];
    }
    MibColumn column = octetColumn(direction);
    return column.isIn(row.answered | row.pending) ? counters[column.position] : null;
  }

  /** The larger of the two directions' last moves, believed or not; 0 if neither has moved. */
  double lastMoveOctetsPerSecond() {
    Counter in = lastOctets(0);
    Counter out = lastOctets(1);
    return Math.max(
        in == null ? 0 : in.lastMovePerSecond(), out == null ? 0 : out.lastMovePerSecond());
  }

  private @Nullable Counter fresh(MibColumn column) {
    return row.has(column) ? counters[column.position] : null;
  }

  boolean hasOutcome(Counter.Outcome outcome) {
    Counter in = octets(0);
    Counter out = octets(1);
    return (in != null && in.outcome() == outcome) || (out != null && out.outcome() == outcome);
  }

  boolean looksCached() {
    return isEither(Counter::looksCached);
  }

  boolean outrunsCache() {
    return isEither(Counter::outrunsCache);
  }

  private boolean isEither(Predicate<Counter> test) {
    Counter in = octets(0);
    Counter out = octets(1);
    return (in != null && test.test(in)) || (out != null && test.test(out));
  }

  void noteTrueRate(MibColumn column, double perSecond) {
    Counter counter = counters[column.position];
    if (counter != null) {
      counter.noteTrueRate(perSecond);
    }
  }

  /** Whether an octet counter has moved since it was first read. */
  boolean hasMoved(int direction) {
    if (isUsual()) {
      return true;
    }
    Counter counter = counters[octetColumn(direction).position];
    return octetColumn(direction).isIn(moving)
        || (counter != null && counter.lastMovePerSecond() > 0);
  }

  /** Whether it has moved, or had counted before it was first read. */
  boolean hasCounted(int direction) {
    Counter counter = counters[octetColumn(direction).position];
    return hasMoved(direction) || (counter != null && counter.count() != 0);
  }

  /** Both ways, believed or not; NaN if neither counter has two readings. */
  double stepOctetsPerSecond() {
    Counter in = octets(0);
    Counter out = octets(1);
    double inward = in == null ? Double.NaN : in.stepPerSecond();
    double outward = out == null ? Double.NaN : out.stepPerSecond();
    return Double.isNaN(inward) ? outward : Double.isNaN(outward) ? inward : inward + outward;
  }

  /** The narrower of the widths in use; 0 for a port without counters. */
  int bits() {
    int bits = 0;
    for (int direction = 0; direction < 2; direction++) {
      if (counters[octetColumn(direction).position] != null && bits != Integer.SIZE) {
        boolean mayBeWide = !hasCounted(direction) && wideBits != 0;
        bits = isWide(direction) || mayBeWide ? wideBits : Integer.SIZE;
      }
    }
    return bits;
  }

  void forEach(Consumer<Counter> action) {
    for (Counter counter : counters) {
      if (counter != null) {
        action.accept(counter);
      }
    }
  }

  /** The counter whose span is the port's in this cycle; null if it has no rate. */
  @Nullable Counter spanCounter() {
    for (int direction = 0; direction < 2; direction++) {
      Counter counter = octets(direction);
      if (counter != null && !Double.isNaN(counter.perSecond())) {
        return counter;
      }
    }
    return null;
  }

  double extraPerSecond(SnmpAgent.Extra extra, int direction) {
    return switch (extra) {
      case ERRORS -> faultsPerSecond(IN_ERRORS.towards(direction));
      case DISCARDS -> faultsPerSecond(IN_DISCARDS.towards(direction));
      case PACKETS -> {
        if (isWide(direction)) {
          yield sum(direction, IN_UNICAST_64, IN_MULTICAST_64, IN_BROADCAST_64);
        }
        yield IN_MULTICAST.isIn(row.known)
            ? sum(direction, IN_UNICAST, IN_MULTICAST, IN_BROADCAST)
            : sum(direction, IN_UNICAST, IN_NOT_UNICAST);
      }
    };
  }

  /** Where the octets have no baseline, the agent may have been answering 0 for everything. */
  private double faultsPerSecond(MibColumn column) {
    double perSecond = perSecond(column);
    return perSecond > 0 && hasOutcome(Counter.Outcome.NO_BASELINE) ? Double.NaN : perSecond;
  }

  /** The unicast count, plus those of the others that the agent keeps. */
  private double sum(int direction, MibColumn unicast, MibColumn... others) {
    double total = perSecond(unicast.towards(direction));
    for (MibColumn other : others) {
      total += other.towards(direction).isIn(row.known) ? perSecond(other.towards(direction)) : 0;
    }
    return total;
  }

  private double perSecond(MibColumn column) {
    return perSecond(fresh(column));
  }

  double perSecond(@Nullable Counter counter) {
    return counter == null || (settings.givesSpans && !coversPortsSpan(counter))
        ? Double.NaN
        : counter.perSecond();
  }

  /** A counter that missed a cycle on its own has a longer span than the port's. */
  private boolean coversPortsSpan(Counter counter) {
    Counter port = spanCounter();
    return port != null
        && Math.abs(counter.startNanos() - port.startNanos())
            < (port.endNanos() - port.startNanos()) / 4;
  }
}
