package netkrige.collector.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.source.RatesSource.SlotRates;
import netkrige.network.SlowReading;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;

class EmptySlotsTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final Duration INTERVAL = Duration.ofSeconds(10);
  private static final Duration DELAY = Duration.ofSeconds(15);

  private final ManualClock clock = new ManualClock(START);
  private EmptySlots slots;

  private void startAfterDowntime(Duration downtime) {
    clock.stepWall(downtime);
    slots = new EmptySlots(INTERVAL, DELAY, START, clock);
  }

  private List<Long> add(long number, List<SlowReading> readings) {
    Instant end = START.plusSeconds(10 * number);
    slots.add(new SlotRates(end, List.of(), List.of(), readings, List.of(), true, false), DELAY);
    return Stream.generate(slots::poll)
        .takeWhile(Objects::nonNull)
        .map(slot -> Duration.between(START, slot.end()).dividedBy(INTERVAL))
        .toList();
  }

  private List<Long> addEmpty(long first, long last) {
    return LongStream.rangeClosed(first, last)
        .boxed()
        .flatMap(number -> add(number, List.of()).stream())
        .toList();
  }

  private List<Long> addReading(long number, long spanSeconds) {
    long endMillis = START.plusSeconds(10 * number).toEpochMilli();
    return add(number, List.of(new SlowReading(0, endMillis - 1000 * spanSeconds, endMillis, 1e9)));
  }

  @Test
  void aClockThatIsYearsAheadMakesNoSlots() {
    startAfterDowntime(Duration.ofDays(3800));
    assertThat(addReading(1, 10)).containsExactly(1L);
    assertThat(addEmpty(2, 100_000)).isEmpty();
    assertThat(slots.problem()).startsWith("no readings since 2026-03-01T00:00:10Z");
    assertThat(slots.areAheadOfClock()).isFalse();
    clock.stepWall(Duration.ofDays(-3800));
    assertThat(slots.areAheadOfClock()).isTrue();
  }

  @Test
  void slotsGoOnThroughAnOutageOfTheCollectorsUntilTheClockStepsAhead() {
    startAfterDowntime(Duration.ofSeconds(40));
    clock.advance(Duration.ofDays(1));
    assertThat(addEmpty(1, 8640)).hasSize(8640);
    clock.stepWall(Duration.ofSeconds(50));
    assertThat(addEmpty(8641, 8645)).isEmpty();
  }

  @Test
  void theNextReadingFillsAShortGapAndLeavesALongOne() {
    startAfterDowntime(Duration.ofDays(1));
    assertThat(addEmpty(1, 3)).isEmpty();
    assertThat(addReading(4, 10)).containsExactly(1L, 2L, 3L, 4L);
    assertThat(addEmpty(5, 999)).isEmpty();
    assertThat(addReading(1000, 10)).containsExactly(1000L);
    assertThat(slots.problem()).isNull();
  }

  @Test
  void aSlowReadingConfirmsTheClockUntilTheNextIsDue() {
    startAfterDowntime(Duration.ofSeconds(1000));
    addReading(45, 300);
    assertThat(addEmpty(46, 74)).isEmpty();
    assertThat(addReading(75, 300)).hasSize(30);
    assertThat(addEmpty(76, 98)).hasSize(23);
  }
}
