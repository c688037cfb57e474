package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import netkrige.collector.outside.SourceRig.Given;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.RouterStatus;
import netkrige.network.time.TimeRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every kind of source must do, given the same polls of the same ports. Slots are 10 s. */
abstract class ReaderContract {
  /** Recent, since servers drop old data. */
  @SuppressWarnings("TimeInStaticInitializer")
  static final long START = TimeRange.roundDown(Instant.now().getEpochSecond(), 3600) - 3 * 3600;

  static final long END = START + 3600;
  static final String ODD_ROUTER = "r.1 (a|b)'";
  static final String ODD_PORT = "xe-0/0/0.1 [\"up\"]+";

  /**
   * The polls of one port. It sends twice as much as it receives.
   *
   * @param octets received by a Unix second
   */
  record Polls(String router, String port, String poller, long[] times, LongUnaryOperator octets) {
    Polls(String router, LongStream times, LongUnaryOperator octets) {
      this(router, "e0", "one", times.toArray(), octets);
    }
  }

  static final List<Polls> POLLS =
      List.of(
          new Polls("fast", every(10, START - 57, END + 60), ReaderContract::steady),
          new Polls(
              "slow",
              every(300, START - 600, END + 600).filter(time -> time != START + 1200),
              time -> steady(time) + steady(Math.max(time, START + 2400)) - steady(START + 2400)),
          new Polls(
              "reset",
              every(10, START - 60, END + 60),
              time -> steady(time) - (time > START + 100 ? steady(START + 100) : 0)),
          new Polls(
              ODD_ROUTER,
              ODD_PORT,
              "one",
              every(10, START - 60, END + 60).toArray(),
              ReaderContract::steady));

  @TempDir Path folder;

  static LongStream every(long seconds, long first, long last) {
    return LongStream.iterate(first, time -> time <= last, time -> time + seconds);
  }

  /** 100 Mbit/s. */
  static long steady(long time) {
    return 12_500_000 * (time - START + 86_400);
  }

  /** A config in which the source reads just this port. */
  abstract String config(String router, String port) throws IOException;

  /** What the explanation must hold when the source has nothing of a router. */
  abstract List<String> absence();

  static String quoted(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  SourceRig rig(String router, long now) throws IOException {
    return SourceRig.of(folder, config(router, "e0"), START, now);
  }

  static void assertSteady(List<Given> given) {
    assertThat(given)
        .isNotEmpty()
        .allSatisfy(each -> assertThat(each.bps()).isCloseTo(1e8, withinPercentage(0.01)));
  }

  static void assertUnbroken(List<Given> given) {
    for (int i = 1; i < given.size(); i++) {
      assertThat(given.get(i).start()).isEqualTo(given.get(i - 1).end());
    }
  }

  @Test
  void aRouterThatKeepsUpGivesEverySlotOfItsHistoryAndThenOfThePresent() throws IOException {
    try (SourceRig rig = rig("fast", END - 100)) {
      assertThat(rig.runUntil(END)).isLessThanOrEqualTo(5);
      assertThat(rig.given("e0")).hasSize(360).noneMatch(Given::isSlow);
      assertSteady(rig.given("e0"));
      assertThat(rig.given("e0", RouterRates.OUT_BPS).get(0).bps()).isEqualTo(2e8);
      assertThat(rig.source.routers().get(0).cadenceSeconds()).isEqualTo(10);
      assertThat(rig.source.status().problem()).isNull();
    }
  }

  @Test
  void aSlowRouterDelaysNoSlotAndAMissedPollLosesNoBytes() throws IOException {
    try (SourceRig rig = rig("slow", END - 400)) {
      assertThat(rig.runUntil(END + 20)).isZero();
      List<Given> given = rig.given("e0");
      assertThat(given).allMatch(each -> each.isSlow() && each.end() <= (double) each.slot());
      assertThat(given).allMatch(each -> (double) each.slot() <= each.end() + 10);
      assertUnbroken(given);
      assertThat(given.stream().mapToDouble(each -> each.bps() * (each.end() - each.start())).sum())
          .isCloseTo(1e8 * 2400 + 2e8 * 1200, withinPercentage(0.01));
      assertThat(rig.source.routers().get(0).cadenceSeconds()).isEqualTo(300);
    }
  }

  @Test
  void aResetIsAGapAndNoWrongNumber() throws IOException {
    try (SourceRig rig = rig("reset", END)) {
      rig.runUntil(START + 200);
      assertThat(rig.given("e0")).hasSize(19).noneMatch(each -> each.slot() == START + 110);
      assertSteady(rig.given("e0"));
    }
  }

  @Test
  void takesNamesWithAnyPunctuation() throws IOException {
    try (SourceRig rig = SourceRig.of(folder, config(ODD_ROUTER, ODD_PORT), START, END)) {
      rig.runUntil(START + 50);
      assertThat(rig.given(ODD_PORT)).hasSize(5);
    }
  }

  @Test
  void saysWhyARouterHasNothing() throws IOException {
    try (SourceRig rig = rig("absent", END)) {
      rig.runUntil(END);
      assertThat(rig.source.routers().get(0).state()).isEqualTo(RouterStatus.State.DOWN);
      assertThat(rig.source.status().problem()).contains(absence());
    }
  }

  @Test
  void saysSinceWhenARouterIsSilent() throws IOException {
    try (SourceRig rig = SourceRig.of(folder, config("fast", "e0"), END, END + 300)) {
      rig.runUntil(END + 300);
      assertThat(rig.source.status().problem()).contains("no reading since", "every 10s");
    }
  }
}
