package netkrige.collector.snmp;

import static netkrige.testbed.ScriptedAgent.IFX;
import static netkrige.testbed.ScriptedAgent.UP_TIME;
import static netkrige.testbed.ScriptedAgent.put;
import static netkrige.testbed.ScriptedAgent.remove;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.snmp4j.smi.TimeTicks;

/** A router with an interval of its own. */
class OwnIntervalTest extends SlowRig {
  private final Set<Double> askedAt = new ConcurrentSkipListSet<>();
  private ScriptedAgent.Link link;

  @BeforeEach
  void addLink() {
    link = agent.add(1, "up", 1e8);
    agent.editResponse =
        (request, response) -> {
          askedAt.add(seconds());
          return response;
        };
  }

  private List<Double> ends() {
    return slowMeans("up").stream().map(Mean::end).toList();
  }

  @Test
  void isAskedOnlyOnItsGridAndItsMeansComeInTheNextSlot() throws Exception {
    clock.advance(Duration.ofSeconds(23));
    launch("interval: 1m");
    runUntil(190);

    assertThat(askedAt).containsExactly(23.0, 60.0, 120.0, 180.0);
    assertThat(slowMeans("up"))
        .containsExactly(
            new Mean(70, 23, 60, 1e8), new Mean(130, 60, 120, 1e8), new Mean(190, 120, 180, 1e8));
    assertThat(fastSlots("up")).isEmpty();
    assertThat(status().state()).isEqualTo(RouterStatus.State.UP);
    assertThat(status().cadenceSeconds()).isEqualTo(60);
    assertThat(loggedWarnings()).isEmpty();
  }

  @Test
  void aTickCloseToTheBaselineIsLeftOut() throws Exception {
    clock.advance(Duration.ofSeconds(47));
    launch("interval: 1m");
    runUntil(130);

    assertThat(askedAt).containsExactly(47.0, 120.0);
    assertThat(slowMeans("up")).containsExactly(new Mean(130, 47, 120, 1e8));
  }

  @Test
  void aMissedSlotOnlyDelaysThePoll() throws Exception {
    launch("interval: 1m");
    runUntil(50);
    clock.advance(Duration.ofSeconds(15));
    runUntil(130);

    assertThat(ends()).containsExactly(70.0, 120.0);
  }

  @Test
  void aCycleOfSeveralSlotsHoldsNoneUpAndEachPortHasItsOwnSpan() throws Exception {
    agent.links.clear();
    addPorts(9);
    agent.add(99, "up", 1e8);
    launch("interval: 1m, interfaces: ['*'], max_oids: 11");
    agent.replyDelay = () -> Duration.ofSeconds(2);
    runUntil(150);

    assertThat(longestWaitSeconds).isZero();
    assertThat(slowMeans("up")).extracting(Mean::end).containsExactly(62.0, 122.0);
    assertThat(slowMeans("e9").get(0).end()).isEqualTo(80);
    assertThat(slowMeans("up").get(0).knownAt()).isEqualTo(80);
    assertNoGaps(slowMeans("e9"));
    assertThat(loggedWarnings()).isEmpty();
  }

  @Test
  void aFailedPollIsRetriedSoon() throws Exception {
    launch("interval: 5m");
    agent.replyDelay = () -> seconds() < 319 ? LOST : Duration.ZERO;
    runUntil(610);

    assertThat(slowMeans("up"))
        .containsExactly(new Mean(330, 0, 320, 1e8), new Mean(610, 320, 600, 1e8));
  }

  @Test
  void anOutageMakesOneLongSpanAndCostsFewRequests() throws Exception {
    launch("interval: 1m");
    agent.replyDelay = () -> LOST;
    runUntil(180);
    askedAt.clear();
    runUntil(590);
    assertThat(askedAt).hasSizeLessThan(9);
    assertThat(status().state()).isEqualTo(RouterStatus.State.DOWN);
    agent.replyDelay = () -> Duration.ZERO;
    runUntil(610);

    assertThat(slowMeans("up")).containsExactly(new Mean(610, 0, 600, 1e8));
    assertThat(log()).containsOnlyOnce("no answer").containsOnlyOnce("answers again");
  }

  @Test
  void aRestartGivesNoRateAndANewBaselineAtOnce() throws Exception {
    launch("interval: 5m");
    runUntil(100);
    // The counters have passed their old values by the next poll.
    link.offset = -(long) (link.inBps / 8 * 100);
    agent.editMib = mib -> put(mib, UP_TIME, new TimeTicks((long) (100 * (seconds() - 100))));
    runUntil(610);

    assertThat(slowMeans("up")).containsExactly(new Mean(610, 310, 600, 1e8));
  }

  @Test
  void aClearedCounterCostsOneSpan() throws Exception {
    link.offset = 1_000_000_000_000L;
    launch("interval: 1m");
    runUntil(100);
    link.offset = -(long) (link.inBps / 8 * 100);
    runUntil(190);

    assertThat(slowMeans("up"))
        .containsExactly(new Mean(70, 0, 60, 1e8), new Mean(190, 120, 180, 1e8));
  }

  @Test
  void a32BitCounterGivesARateOnlyIfItsSpeedRulesOutTwoWraps() throws Exception {
    agent.add(2, "narrow", 9e7).speedBps = 100_000_000;
    agent.add(3, "unknown", 2e8).speedBps = 0;
    agent.editMib = mib -> remove(mib, IFX + 6, IFX + 10);
    launch("interval: 5m, interfaces: ['*']");
    runUntil(910);

    assertThat(slowMeans("narrow")).extracting(Mean::bps).containsExactly(9e7, 9e7, 9e7);
    assertThat(slowMeans("up")).isEmpty();
    assertThat(slowMeans("unknown")).isEmpty();
    assertThat(loggedWarnings()).hasSize(2).noneMatch(line -> line.contains("2c"));
    assertThat(loggedWarnings().get(0)).contains("'up'", "32-bit", "every 34s");
  }

  @Test
  void aConfiguredCacheIsEvenedOut() throws Exception {
    agent.refreshedAt = seconds -> Math.floor(seconds / 45) * 45;
    launch("interval: 1m, counter_refresh: 45s");
    runUntil(900);

    assertThat(slowMeans("up"))
        .hasSizeGreaterThan(8)
        .allSatisfy(mean -> assertThat(mean.bps()).isBetween(0.85e8, 1.15e8));
  }
}
