package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.collector.outside.SourceRig.Given;
import netkrige.collector.rates.RouterRates;
import netkrige.config.PortPattern;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;

/** The mechanism above the readers, with slots of 10 s and a read delay of 25 s. */
class CounterSourceTest {
  private static final long START = Instant.parse("2026-03-01T00:00:00Z").getEpochSecond();

  private final ManualClock clock = new ManualClock(Instant.ofEpochSecond(START));
  private final StoredCounters store = new StoredCounters(clock);

  private static SourceRig rig(
      StoredCounters store, ManualClock clock, boolean isSlow, boolean isPatient) {
    ReadTarget target =
        new ReadTarget(
            "a", "a", List.of("a"), true, List.of(new PortPattern("*")), isSlow, Duration.ZERO);
    SourceTiming timing =
        new SourceTiming(Duration.ofSeconds(10), Duration.ofSeconds(25), isPatient);
    return new SourceRig(store, List.of(target), timing, START, clock);
  }

  private SourceRig rig() {
    return rig(store, clock, false, false);
  }

  /** Polls of 8 Mbit/s, with times in seconds from the start. */
  private void poll(String port, long first, long last, long every, LongUnaryOperator appears) {
    for (long time = first; time <= last; time += every) {
      store.add(
          port,
          1000 * (START + time),
          1_000_000 * (time + 1000),
          1000 * (START + appears.applyAsLong(time)));
    }
  }

  @Test
  void aSlotWaitsOnlyUntilItIsCovered() {
    poll("e0", -27, 200, 10, time -> time + 4);
    try (SourceRig rig = rig()) {
      assertThat(rig.runUntil(START + 100)).isBetween(7L, 8L);
      assertThat(rig.given("e0")).hasSize(10).noneMatch(Given::isSlow);
    }
  }

  @Test
  void aRouterThatFallsSilentIsWaitedForOnce() {
    poll("e0", -27, 53, 10, time -> time);
    try (SourceRig rig = rig()) {
      assertThat(rig.runUntil(START + 60)).isEqualTo(25);
      assertThat(rig.runUntil(START + 200)).isZero();
      assertThat(rig.given("e0")).hasSize(5);
    }
  }

  @Test
  void whatComesAfterAnOutageIsOneSlowReading() {
    poll("e0", -30, 400, 10, time -> time);
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 50);
      store.isDown = true;
      assertThat(rig.runUntil(START + 200)).isZero();
      assertThat(rig.source.status().problem()).isEqualTo("it is down");
      store.isDown = false;
      rig.runUntil(START + 400);
      ReaderContract.assertUnbroken(rig.given("e0"));
      assertThat(rig.given("e0").stream().filter(Given::isSlow)).hasSizeBetween(1, 3);
      assertThat(rig.given("e0"))
          .last()
          .matches(each -> each.end() == START + 400.0 && !each.isSlow());
      assertThat(rig.source.status().problem()).isNull();
    }
  }

  @Test
  void aPatientSourceWaitsOutAnOutageAndTheBacklogThatFollows() {
    poll("e0", -30, 400, 10, time -> time > 50 && time < 215 ? 215 : time);
    try (SourceRig rig = rig(store, clock, false, true)) {
      rig.runUntil(START + 50);
      store.isDown = true;
      clock.advance(Duration.ofSeconds(150));
      rig.source.readRound();
      assertThat(rig.source.isReady(1000 * (START + 60))).isFalse();
      store.isDown = false;
      rig.runUntil(START + 400);
      assertThat(rig.given("e0")).hasSize(40).noneMatch(Given::isSlow);
    }
  }

  @Test
  void aHistoryThatDoesNotComeHoldsUpTheStartOnlyBrieflyAndIsGivenLater() {
    poll("e0", 0, 3600, 300, time -> time);
    clock.advance(Duration.ofHours(1));
    try (SourceRig rig = rig()) {
      assertThat(rig.source.isReady(1000 * (START + 10))).isFalse();
      clock.advance(Duration.ofSeconds(11));
      for (long end = START + 10; end <= START + 3600; end += 10) {
        assertThat(rig.source.isReady(1000 * end)).isTrue();
      }
      while (!rig.source.progress().isCurrent()) {
        rig.source.readRound();
      }
      assertThat(rig.source.take(1000 * (START + 3600)).slowRates()).hasSize(12);
    }
  }

  @Test
  void aSourceThatAnswersSlowlyIsNotWaitedForAndShowsIt() {
    poll("e0", -27, 400, 10, time -> time);
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 50);
      store.answerTime = Duration.ofSeconds(6);
      rig.runUntil(START + 60);
      assertThat(rig.source.isReady(1000 * (START + 90))).isTrue();
      assertThat(rig.source.status().problem()).isEqualTo("it gives no answer within 5s");
      store.answerTime = Duration.ZERO;
      rig.runUntil(START + 200);
      assertThat(rig.source.status().problem()).isNull();
      ReaderContract.assertUnbroken(rig.given("e0"));
    }
  }

  @Test
  void aSourceThatIsSlowToSayItHasNoHistoryHoldsUpTheStartOnlyBriefly() {
    clock.advance(Duration.ofDays(2));
    store.answerTime = Duration.ofSeconds(3);
    long beforeMillis = clock.wallMillis();
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 86_400);
      assertThat(clock.wallMillis() - beforeMillis).isLessThan(15_000);
      assertThat(rig.source.status().summary()).startsWith("read up to 2026-03-01");
    }
  }

  @Test
  void oneFailedRequestDoesNotCostTheHistory() {
    poll("e0", -30, 3600, 10, time -> time);
    clock.advance(Duration.ofHours(1));
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 50);
      store.isDown = true;
      rig.source.readRound();
      store.isDown = false;
      rig.runUntil(START + 3600);
      assertThat(rig.given("e0")).hasSize(360).noneMatch(Given::isSlow);
    }
  }

  @Test
  void aRouterThatIsDeclaredSlowIsNeverWaitedFor() {
    poll("e0", -27, 200, 10, time -> time + 4);
    try (SourceRig rig = rig(store, clock, true, false)) {
      assertThat(rig.runUntil(START + 100)).isZero();
      assertThat(rig.given("e0")).hasSize(10).allMatch(Given::isSlow);
    }
  }

  @Test
  void portsThatAreReadOneAfterTheOtherComeTogetherAndASlowRouterIsSeldomAsked() {
    poll("e0", -292, 3000, 300, time -> time);
    poll("e1", -275, 3000, 300, time -> time);
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 3000);
      assertThat(rig.slowRates())
          .hasSize(10)
          .allSatisfy(
              slow -> {
                assertThat(slow.rates().block().get(0, RouterRates.IN_BPS)).isEqualTo(8e6f);
                assertThat(slow.rates().block().get(1, RouterRates.IN_BPS)).isEqualTo(8e6f);
              });
      assertThat(store.reads).isLessThan(80);
    }
  }

  @Test
  void followsAChangeOfLabelsAtACadenceLongerThanAReadReachesBack() {
    poll("e0", 0, 3600, 1800, time -> time);
    store.poller = "with another ifAlias";
    poll("e0", 5400, 10_800, 1800, time -> time);
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 10_900);
      assertThat(rig.given("e0")).last().returns((double) (START + 10_800), Given::end);
    }
  }

  @Test
  void warnsOfAMissingDirectionAndOfCountersThatLookCached() {
    poll("e0", -20, 400, 10, time -> time);
    for (long time = -20; time <= 400; time += 10) {
      store.add(
          "e1", 1000 * (START + time), 15_000_000 * ((time + 30) / 15), 1000 * (START + time));
    }
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 390);
      assertThat(rig.source.routers().get(0).warnings())
          .containsExactly(
              "'e0' outward has no counter",
              "'e1' inward has a counter that stands still and jumps, as if cached; set counter_refresh");
      assertThat(rig.source.status().summary()).contains("a: 'e0' outward");
    }
  }

  @Test
  void aJumpOrAStallGivesAGapAndNoOtherRate() {
    for (long time = -30; time <= 400; time += 10) {
      long counted = time > 200 && time < 240 ? 200 : time;
      long octets = 1_000_000 * (counted + 1000) + (time >= 100 ? 5_000_000_000_000L : 0);
      store.add("e0", 1000 * (START + time), octets, 1000 * (START + time));
      store.addGauge("e0", PortSeries.Quantity.SPEED, 1000 * (START + time), 1e9);
    }
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 400);
      assertThat(rig.given("e0")).hasSize(40 - 1 - 4).allMatch(each -> each.bps() == 8e6);
    }
  }

  @Test
  void aPortIsUpWhileItCarriesTrafficWhateverItSays() {
    for (long time = -60; time <= 300; time += 10) {
      long millis = 1000 * (START + time);
      store.add("e0", millis, 1_000_000 * (Math.min(time, 200) + 1000), millis);
      store.addGauge("e0", PortSeries.Quantity.STATUS, millis, 0);
    }
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 300);
      assertThat(rig.given("e0"))
          .hasSize(30)
          .filteredOn(each -> each.end() > START + 20)
          .allMatch(each -> each.up() == (each.bps() > 0 ? 1 : 0));
    }
  }

  @Test
  void aPortThatStopsIsMissingBeforeItIsGone() {
    poll("e0", -10, 600, 10, time -> time);
    poll("e1", -10, 100, 10, time -> time);
    try (SourceRig rig = rig()) {
      rig.runUntil(START + 300);
      clock.advance(Duration.ofMinutes(5));
      while (rig.source.readRound().isZero()) {
        rig.source.isReady(1000 * (START + 600));
      }
      assertThat(rig.source.take(1000 * (START + 310)).rates().get(0).ports()).hasSize(2);
      assertThat(rig.source.take(1000 * (START + 500)).rates().get(0).ports()).hasSize(1);
    }
  }

  /** Cadences change, polls are lost or late, and the store has outages. */
  @Property(tries = 60, seed = "13")
  void everyReadingIsRightAndNoBytesAreGivenTwiceOrLost(@ForAll long seed) {
    Random random = new Random(seed);
    ManualClock time = new ManualClock(Instant.ofEpochSecond(START + random.nextInt(1500)));
    StoredCounters counters = new StoredCounters(time);
    NavigableMap<Long, Long> truth = new TreeMap<>();
    long[] cadences = {2000, 7000, 10_000, 15_000, 60_000, 300_000};
    long cadence = 10_000;
    long octets = 0;
    long appears = 0;
    for (long millis = 1000 * START; millis < 1000 * (START + 3000); ) {
      truth.put(millis, octets += 1000 + random.nextInt(1 << 30));
      appears = Math.max(appears, millis + (random.nextInt(20) == 0 ? 90_000 : 2000));
      counters.add("e0", millis, octets, appears);
      cadence = random.nextInt(15) == 0 ? cadences[random.nextInt(cadences.length)] : cadence;
      millis += cadence * (random.nextInt(12) == 0 ? 2 : 1) + random.nextInt(400) - 200;
    }
    try (SourceRig rig = rig(counters, time, false, false)) {
      for (long end = START + 100; end <= START + 3600; end += 100) {
        counters.isDown = end < START + 3200 && random.nextInt(8) == 0;
        assertThat(rig.runUntil(end)).isLessThanOrEqualTo(26);
      }
      double until = (double) START;
      for (Given given :
          rig.given("e0").stream().sorted(Comparator.comparingDouble(Given::start)).toList()) {
        assertThat(given.start() - until).as("a scrap at most").isBetween(0.0, 5.0);
        assertThat(given.end()).isLessThanOrEqualTo((double) given.slot());
        assertThat(given.bps() * (given.end() - given.start()) / 8)
            .isCloseTo(
                octetsAt(truth, given.end()) - octetsAt(truth, given.start()),
                withinPercentage(0.01));
        until = given.end();
      }
      assertThat((double) truth.lastKey() / 1000 - until).isBetween(0.0, 5.0);
    }
  }

  private static double octetsAt(NavigableMap<Long, Long> truth, double seconds) {
    long millis = Math.round(1000 * seconds);
    Map.Entry<Long, Long> before = truth.floorEntry(millis);
    Map.Entry<Long, Long> after = truth.ceilingEntry(millis);
    double share =
        (double) (millis - before.getKey())
            / (double) Math.max(1, after.getKey() - before.getKey());
    return (double) before.getValue() + share * (double) (after.getValue() - before.getValue());
  }
}
