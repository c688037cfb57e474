package netkrige.collector.snmp;

import static netkrige.collector.snmp.MibColumn.DISCONTINUITY;
import static netkrige.collector.snmp.MibColumn.HIGH_SPEED;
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
import static netkrige.collector.snmp.MibColumn.SPEED;
import static netkrige.collector.snmp.MibColumn.STATUS;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import netkrige.collector.rates.Counter;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.config.SnmpAgent;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;

/**
 * One recorded port: what to ask about it, and the rates that follow. Its name is read with its
 * counters in every cycle, so that renumbering can never put its traffic under another name.
 */
final class PortMeter extends MibRow {
  private static final int WIDE_OCTETS = MibColumn.range(IN_OCTETS_64, OUT_OCTETS_64);
  private static final int NARROW_OCTETS = MibColumn.range(IN_OCTETS, OUT_OCTETS);
  private static final int WIDE_PACKETS = MibColumn.range(IN_UNICAST_64, OUT_BROADCAST_64);
  private static final int NARROW_PACKETS = MibColumn.range(IN_UNICAST, OUT_NOT_UNICAST);
  private static final int SPEEDS = SPEED.bit | HIGH_SPEED.bit;
  private static final int SMALLEST_FRAME_BITS = 8 * 64;
  private static final int STATUS_UP = 1;
  private static final int STATUS_UNKNOWN = 4;

  /** What all the ports of a router share. */
  static final class Shared {
    final Duration interval;
    final List<SnmpAgent.Extra> extras;
    final int extraColumns;
    double refreshSeconds;

    /** Whether this cycle's rates will be given with their spans, and not as those of a slot. */
    boolean givesSpans;

    Shared(Duration interval, Set<SnmpAgent.Extra> extras) {
      this.interval = interval;
      this.extras = extras.stream().sorted().toList();
      extraColumns =
          extras.stream()
              .mapToInt(
                  extra ->
                      switch (extra) {
                        case PACKETS -> WIDE_PACKETS | NARROW_PACKETS;
                        case ERRORS -> MibColumn.range(IN_ERRORS, OUT_ERRORS);
                        case DISCARDS -> MibColumn.range(IN_DISCARDS, OUT_DISCARDS);
                      })
              .sum();
    }
  }

  private final Shared shared;
  private final @Nullable MibColumn namedBy;
  private final long nameHash;
  private final int nameBytes;
  private final @Nullable Counter[] counters;
  private int status;
  private int speed;
  private int highSpeed;
  private double speedBps;
  private int discontinuityTicks;
  private boolean needsSpeed;
  private byte wideBits;

  /** Some 64-bit counters never move, so the 32-bit ones are read too until one has. */
  private boolean hasWideMoved;

  private boolean isRenamed;
  private boolean isBroken;
  private boolean wasAmbiguous;

  PortMeter(InterfaceTable.IfEntry entry, Shared shared) {
    super(entry.index());
    this.shared = shared;
    namedBy = entry.namedBy;
    nameHash = entry.nameHash;
    nameBytes = entry.nameBytes;
    counters = new Counter[(shared.extras.isEmpty() ? OUT_OCTETS : OUT_NOT_UNICAST).position + 1];
    renew(entry);
  }

  boolean isSamePort(InterfaceTable.IfEntry entry) {
    return entry.index() == index && entry.namedBy == namedBy && entry.nameHash == nameHash;
  }

  /** After a walk, asks again for what was absent, and for the speed. */
  void renew(InterfaceTable.IfEntry entry) {
    known |= entry.columnsSeen | (namedBy == null ? 0 : namedBy.bit);
    absent = (known & WIDE_OCTETS) == 0 ? WIDE_OCTETS | WIDE_PACKETS : 0;
    needsSpeed = true;
  }

  @Override
  int wanted() {
    int counted = WIDE_OCTETS | NARROW_OCTETS | shared.extraColumns;
    return (hasWideMoved ? counted & ~(NARROW_OCTETS | NARROW_PACKETS) : counted)
        | STATUS.bit
        | DISCONTINUITY.bit
        | (namedBy == null ? 0 : namedBy.bit)
        | (needsSpeed ? SPEEDS : 0);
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
    int bits = value.bits();
    if (bits == 0) {
      return false;
    }
    long number = value.number();
    boolean isFirst = (known & column.bit) == 0;
    if (column == STATUS) {
      needsSpeed |= !isFirst && status != (int) number;
      status = (int) number;
    } else if (column == DISCONTINUITY) {
      isBroken |= !isFirst && discontinuityTicks != (int) number;
      discontinuityTicks = (int) number;
    } else if (column == SPEED) {
      speed = (int) number;
    } else if (column == HIGH_SPEED) {
      highSpeed = (int) number;
    } else {
      count(column, number, bits, value);
    }
    return true;
  }

  private void count(MibColumn column, long number, int bits, Reply reply) {
    Counter counter = counters[column.position];
    if (counter == null) {
      counter = new Counter(shared.interval);
      counters[column.position] = counter;
    } else if ((column.bit & WIDE_OCTETS) != 0 && number != counter.count()) {
      hasWideMoved = true;
    }
    if ((column.bit & WIDE_OCTETS) != 0) {
      wideBits = (byte) bits;
    }
    double capacity = speedBps / (column.position <= OUT_OCTETS.position ? 8 : SMALLEST_FRAME_BITS);
    if (shared.givesSpans) {
      counter.readSpan(
          number, bits, reply.atNanos(), reply.tookNanos(), capacity, shared.refreshSeconds);
    } else {
      counter.read(number, bits, reply.atNanos(), capacity, shared.refreshSeconds);
    }
  }

  /** Ends a cycle, and says whether the counters were reset. */
  boolean endCycle() {
    if ((answered & SPEEDS) != 0) {
      speedBps =
          InterfaceTable.speedBps(Integer.toUnsignedLong(speed), Integer.toUnsignedLong(highSpeed));
      needsSpeed = false;
    }
    if (hasWideMoved) {
      Arrays.fill(counters, IN_OCTETS.position, OUT_OCTETS.position + 1, null);
    }
    boolean wasBroken = isBroken;
    // Without its name, a reading could be another port's, and must not even become a baseline.
    // Nor may a baseline from before a discontinuity be kept for a longer span.
    if (isRenamed || isUnnamed() || (isBroken && hasOutcome(Counter.Outcome.TOO_SOON))) {
      rebase();
    }
    return wasBroken || hasOutcome(Counter.Outcome.RESET);
  }

  void rebase() {
    for (Counter counter : counters) {
      if (counter != null) {
        counter.rebase();
      }
    }
  }

  /** Whether the index now belongs to another port. */
  boolean isRenamed() {
    return isRenamed;
  }

  /** Whether the row was asked for and is gone, wholly or in part. */
  boolean isMissing() {
    return pending == 0 && (isUnnamed() || (known & octets(0).bit & ~answered) != 0);
  }

  private boolean isUnnamed() {
    return namedBy != null && answered != 0 && !has(namedBy);
  }

  /** True the first time that a counter may have wrapped twice. */
  boolean isNewlyAmbiguous() {
    boolean isNew = !wasAmbiguous && hasOutcome(Counter.Outcome.AMBIGUOUS);
    wasAmbiguous |= isNew;
    return isNew;
  }

  private boolean hasOutcome(Counter.Outcome outcome) {
    for (int direction = 0; direction < 2; direction++) {
      Counter counter = fresh(octets(direction));
      if (counter != null && counter.outcome() == outcome) {
        return true;
      }
    }
    return false;
  }

  /** The octet column in use: inward for direction 0, outward for 1. */
  MibColumn octets(int direction) {
    return (isWide() ? IN_OCTETS_64 : IN_OCTETS).towards(direction);
  }

  private boolean isWide() {
    return hasWideMoved || (known & NARROW_OCTETS) == 0;
  }

  /** 32 or 64; 0 for a port without counters. An idle port counts by what it has. */
  int counterBits() {
    Counter wide = counters[IN_OCTETS_64.position];
    Counter narrow = counters[IN_OCTETS.position];
    boolean isNarrow =
        narrow != null
            && (wide == null
                || narrow.peakPerSecond() > 0
                || (wide.count() == 0 && narrow.count() != 0));
    return isNarrow ? Integer.SIZE : wideBits;
  }

  /** The column's counter, if it was read in this cycle. */
  @Nullable Counter fresh(MibColumn column) {
    return has(column) ? counters[column.position] : null;
  }

  /** The counter whose span is the port's in this cycle; null if it has no rate. */
  @Nullable Counter spanCounter() {
    for (int direction = 0; direction < 2; direction++) {
      Counter counter = fresh(octets(direction));
      if (counter != null && !Double.isNaN(counter.perSecond())) {
        return counter;
      }
    }
    return null;
  }

  /** 0 if unknown. */
  double speedBps() {
    return speedBps;
  }

  boolean isDown() {
    return has(STATUS) && status != STATUS_UP && status != STATUS_UNKNOWN;
  }

  /** Fills in the port's series, with rates only if they can be trusted. */
  void write(Block block, int series, boolean hasRates) {
    boolean isSound = hasRates && !isBroken;
    isBroken = false;
    if (answered == 0 || isUnnamed()) {
      return;
    }
    if (has(STATUS) && status != STATUS_UNKNOWN) {
      block.set(series, RouterRates.UP, isDown() ? 0 : 1);
    }
    if (speedBps > 0) {
      block.set(series, RouterRates.SPEED_BPS, speedBps);
    }
    for (int direction = 0; isSound && direction < 2; direction++) {
      block.set(series, RouterRates.IN_BPS + direction, 8 * perSecond(octets(direction)));
      for (int i = 0; i < shared.extras.size(); i++) {
        int field = RouterRates.USUAL_FIELD_COUNT + 2 * i + direction;
        block.set(series, field, extra(shared.extras.get(i), direction));
      }
    }
  }

  private double extra(SnmpAgent.Extra extra, int direction) {
    return switch (extra) {
      case ERRORS -> perSecond(IN_ERRORS.towards(direction));
      case DISCARDS -> perSecond(IN_DISCARDS.towards(direction));
      case PACKETS -> {
        if (isWide()) {
          yield sum(direction, IN_UNICAST_64, IN_MULTICAST_64, IN_BROADCAST_64);
        }
        yield (known & IN_MULTICAST.bit) != 0
            ? sum(direction, IN_UNICAST, IN_MULTICAST, IN_BROADCAST)
            : sum(direction, IN_UNICAST, IN_NOT_UNICAST);
      }
    };
  }

  /** The unicast count, plus those of the others that the agent keeps. */
  private double sum(int direction, MibColumn unicast, MibColumn... others) {
    double total = perSecond(unicast.towards(direction));
    for (MibColumn other : others) {
      total +=
          (known & other.towards(direction).bit) == 0 ? 0 : perSecond(other.towards(direction));
    }
    return total;
  }

  private double perSecond(MibColumn column) {
    Counter counter = fresh(column);
    return counter == null || (shared.givesSpans && !coversPortsSpan(counter))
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
