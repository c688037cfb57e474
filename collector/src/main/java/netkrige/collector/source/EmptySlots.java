package netkrige.collector.source;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.source.RatesSource.SlotRates;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Withholds slots that have no reading while nothing confirms the clock, since a clock that is
 * ahead makes any number of them. A recent reading confirms it, or a short downtime does, and it
 * stays confirmed until it steps ahead. For the slot's thread, except where noted.
 */
final class EmptySlots {
  private static final long SHORT_DOWNTIME_MILLIS = 60_000;
  private static final long SLACK_MILLIS = 5_000;

  /** A longer stretch between two readings stays a gap. */
  private static final long MAX_FILLED_MILLIS = 7_200_000;

  private final Clock clock;
  private final long slotMillis;
  private final Deque<SlotRates> released = new ArrayDeque<>();

  /** The wall clock's lead over the monotonic when it was last confirmed. */
  private long confirmedLeadMillis = Long.MIN_VALUE;

  /** The ends of the first and last withheld slot; 0 for none. */
  private volatile long firstMillis;

  private long lastMillis;

  /** Slots come at most {@code delay} after their end. */
  EmptySlots(Duration interval, Duration delay, Instant lastStored, Clock clock) {
    this.clock = clock;
    slotMillis = interval.toMillis();
    // With nothing stored, there is nothing to doubt the clock by.
    confirmBy(
        lastStored.equals(Instant.EPOCH)
            ? clock.wallMillis()
            : lastStored.toEpochMilli() + SHORT_DOWNTIME_MILLIS,
        delay);
  }

  private void confirmBy(long knownMillis, Duration delay) {
    if (clock.wallMillis() - knownMillis <= delay.toMillis() + slotMillis + SLACK_MILLIS) {
      confirmedLeadMillis = leadMillis();
    }
  }

  private long leadMillis() {
    return clock.wallMillis() - clock.monotonicNanos() / 1_000_000;
  }

  /** Takes a slot that was read from elsewhere. */
  void add(SlotRates slot, Duration delay) {
    long endMillis = slot.end().toEpochMilli();
    if (!slot.rates().isEmpty() || !slot.slowRates().isEmpty() || !slot.slowReadings().isEmpty()) {
      long dueMillis = nextDueMillis(slot);
      confirmBy(dueMillis, delay);
      long usualGapMillis = Math.max(0, dueMillis - endMillis) + delay.toMillis();
      if (firstMillis != 0 && endMillis - firstMillis < MAX_FILLED_MILLIS + usualGapMillis) {
        LongStream.iterate(firstMillis, end -> end <= lastMillis, end -> end + slotMillis)
            .mapToObj(Instant::ofEpochMilli)
            .forEach(
                end ->
                    released.add(new SlotRates(end, List.of(), List.of(), List.of(), true, true)));
      }
      release(slot);
    } else if (!slot.isNew() || leadMillis() - SLACK_MILLIS <= confirmedLeadMillis) {
      release(slot);
    } else {
      firstMillis = firstMillis == 0 ? endMillis : firstMillis;
      lastMillis = endMillis;
    }
  }

  /** Until when a slot's readings are the newest to be had: a slow one, for another such span. */
  private static long nextDueMillis(SlotRates slot) {
    return Stream.of(
            slot.rates().stream().mapToLong(each -> slot.end().toEpochMilli()),
            slot.slowRates().stream()
                .mapToLong(each -> each.latestMillis() + each.longestSpanMillis()),
            slot.slowReadings().stream()
                .mapToLong(each -> 2 * each.endMillis() - each.startMillis()))
        .flatMapToLong(times -> times)
        .max()
        .orElseThrow();
  }

  /** Passes a slot on, and drops those that are withheld. */
  void release(SlotRates slot) {
    firstMillis = 0;
    released.add(slot);
  }

  @Nullable SlotRates poll() {
    return released.poll();
  }

  boolean hasReleased() {
    return !released.isEmpty();
  }

  /** Whether slots were withheld for a time that, after a step back, is yet to come. */
  boolean areAheadOfClock() {
    return firstMillis != 0 && lastMillis > clock.wallMillis();
  }

  /** Null unless slots are withheld. Thread-safe. */
  @Nullable String problem() {
    long first = firstMillis;
    return first == 0
        ? null
        : "no readings since %s, so either the clock is ahead or nothing is collected; slots go on with the next reading"
            .formatted(Instant.ofEpochMilli(first - slotMillis));
  }
}
