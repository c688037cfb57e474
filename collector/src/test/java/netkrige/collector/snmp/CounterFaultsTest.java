package netkrige.collector.snmp;

import static netkrige.testbed.ScriptedAgent.IF;
import static netkrige.testbed.ScriptedAgent.IFX;
import static netkrige.testbed.ScriptedAgent.UP_TIME;
import static netkrige.testbed.ScriptedAgent.put;
import static netkrige.testbed.ScriptedAgent.remove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.network.series.Field;
import netkrige.storage.slot.Block;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snmp4j.PDU;
import org.snmp4j.smi.Counter32;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Gauge32;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.TimeTicks;

/** Counters that are cached, wrap, restart or lie. */
class CounterFaultsTest extends PollerRig {
  private void clear(ScriptedAgent.Link link) {
    link.offset = -(long) (link.inBps / 8 * seconds());
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 3, 5, 7, 9.7, 10, 10.4, 15, 30, 55, 60})
  void steadyTrafficBehindACacheReadsSteady(double period) throws Exception {
    agent.add(1, "e1", 1e8);
    agent.refreshedAt = seconds -> Math.floor((seconds + 1.3) / period) * period;
    start();
    List<Integer> rates = nextMbps("e1", 45);
    assertThat(rates).allMatch(mbps -> mbps == -1 || Math.abs(mbps - 100) <= 15);
    assertThat(rates.subList(5 + (int) (period / 5), 45).stream().filter(mbps -> mbps == -1))
        .hasSizeLessThan(2);
    assertThat(status().refreshSeconds()).isCloseTo(period, withinPercentage(5));
  }

  @Test
  void aCachedCounterThatStopsReadsZeroSoon() throws Exception {
    agent.add(1, "e1", 1e8);
    agent.refreshedAt = seconds -> Math.min(210, Math.floor(seconds / 30) * 30);
    start();
    assertThat(nextMbps("e1", 36).subList(24, 36)).containsOnly(-1, 0).endsWith(0, 0, 0, 0, 0);
  }

  @Test
  void freshCountersKeepFullResolutionAndCostFewRequests() throws Exception {
    agent.add(1, "e1", 1e8);
    agent.add(2, "idle", 0);
    agent.refreshedAt =
        seconds ->
            seconds
                - 0.9 * Math.max(0, Math.min(seconds, 30) - 20)
                + 2 * Math.max(0, Math.min(seconds, 40) - 30);
    start();
    assertThat(nextIn()).as("an idle port may yet be cached").containsOnlyKeys("e1");
    assertThat(agent.requests).hasSizeLessThan(10);
    assertThat(nextMbps("e1", 4)).containsExactly(100, 10, 300, 100);
    assertThat(nextMbps("idle", 2)).containsExactly(-1, 0);
    assertThat(status().refreshSeconds()).isZero();
  }

  @Test
  void anIdleRouterReadsZeroAndItsCacheIsFoundOnceItIsBusy() throws Exception {
    agent.add(1, "e1", 1e8);
    agent.refreshedAt = seconds -> Math.max(0, Math.floor(seconds / 3) * 3 - 99);
    start();
    assertThat(nextMbps("e1", 9)).endsWith(0, 0).containsOnly(-1, 0);
    assertThat(nextMbps("e1", 12).subList(4, 12)).allMatch(mbps -> Math.abs(mbps - 100) <= 9);
  }

  @Test
  void aConfiguredRefreshPeriodIsNotMeasured() throws Exception {
    agent.add(1, "e1", 1e8);
    agent.refreshedAt = seconds -> Math.floor(seconds / 20) * 20;
    start(network("2c", "interfaces: [e1], counter_refresh: 20s"));
    agent.requests.clear();
    assertThat(nextMbps("e1", 5)).containsExactly(-1, 100, 100, 100, 100);
    assertThat(agent.requests).hasSize(5);
  }

  @Test
  void a32BitCounterWrapsUnlessItCouldHaveWrappedTwice() throws Exception {
    agent.add(1, "slow", 4.5e8);
    agent.add(2, "fast", 5e9).speedBps = 10_000_000_000L;
    agent.editMib = mib -> remove(mib, IFX + 6, IFX + 10);
    start();
    assertThat(nextMbps("slow", 12)).containsOnly(450);
    assertThat(nextMbps("fast", 3)).containsOnly(-1);
    assertThat(log()).containsOnlyOnce("32-bit").contains("'fast'");
  }

  @Test
  void aLostPollHalvesTheSpeedAtWhichAWrapIsSafe() throws Exception {
    agent.add(1, "e1", 1e8).speedBps = 2_500_000_000L;
    agent.editMib = mib -> remove(mib, IFX + 6, IFX + 10);
    start();
    assertThat(nextMbps("e1", 1)).containsExactly(100);
    runToTick();
    assertThat(nextMbps("e1", 2)).containsExactly(-1, 100);
  }

  @Test
  void aRebootGivesNoRateAndCountsOnce() throws Exception {
    addPorts(3);
    start();
    nextMbps("e1", 3);
    double bootSeconds = seconds();
    agent.links.forEach(this::clear);
    agent.editMib =
        mib -> put(mib, UP_TIME, new TimeTicks((long) (100 * (seconds() - bootSeconds))));
    assertThat(nextIn()).isEmpty();
    assertThat(nextMbps("e3", 3)).endsWith(3, 3).containsOnly(-1, 3);
    assertThat(status().resets()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"wraps", "missing", "frozen"})
  void anOddUpTimeCostsNoSlot(String fault) throws Exception {
    addPorts(1);
    agent.editMib =
        switch (fault) {
          case "wraps" ->
              mib ->
                  put(
                      mib,
                      UP_TIME,
                      new TimeTicks(((long) (100 * seconds()) - 2500) & 0xFFFF_FFFFL));
          case "missing" -> mib -> remove(mib, UP_TIME);
          default -> mib -> put(mib, UP_TIME, new TimeTicks(7));
        };
    start();
    assertThat(nextMbps("e1", 5)).containsOnly(1);
    assertThat(status().resets()).isZero();
  }

  @Test
  void aRestartOfTheAgentAloneCostsLittle() throws Exception {
    addPorts(1);
    start();
    agent.editMib = mib -> put(mib, UP_TIME, new TimeTicks((long) (100 * seconds())));
    assertThat(nextMbps("e1", 4)).endsWith(1, 1).containsOnly(-1, 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aClearedCounterIsRebasedAndItsNeighbourGoesOn(boolean isNarrow) throws Exception {
    addPorts(2);
    agent.links.get(0).offset = 3_500_000_000L;
    agent.editMib = mib -> remove(mib, isNarrow ? new String[] {IFX + 6, IFX + 10} : new String[0]);
    start();
    nextIn();
    clear(agent.links.get(0));
    assertThat(nextIn()).containsOnlyKeys("e2");
    assertAllRight();
  }

  @Test
  void aNewDiscontinuityTimeHidesAJump() throws Exception {
    addPorts(1);
    start();
    agent.links.get(0).offset = 500_000_000;
    agent.editMib = mib -> put(mib, IFX + "19.1", new TimeTicks(4711));
    assertThat(nextMbps("e1", 2)).containsExactly(-1, 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aCounterThatReadsZeroForAWhileMakesNoBurst(int slots) throws Exception {
    agent.add(1, "e1", 1e6).offset = 900_000_000;
    start();
    nextIn();
    agent.editMib = mib -> put(mib, IFX + "6.1", new Counter64(0));
    assertThat(nextMbps("e1", slots)).containsOnly(-1);
    agent.editMib = mib -> {};
    assertThat(nextMbps("e1", 2)).containsExactly(-1, 1);
  }

  @Test
  void theWidthIsChosenForEachPortByWhatMoves() throws Exception {
    addPorts(5);
    agent.editMib =
        mib -> {
          Stream.of("6.1", "10.1").forEach(cell -> put(mib, IFX + cell, new Counter64(0)));
          Stream.of("6.2", "10.2").forEach(cell -> put(mib, IFX + cell, new Counter64(77)));
          remove(mib, IFX + "6.3", IFX + "10.3", IF + "10.4", IF + "16.4");
        };
    start();
    nextIn();
    assertAllRight();
    agent.requests.clear();
    assertAllRight();
    assertThat(agent.requests.stream().flatMap(request -> request.getVariableBindings().stream()))
        .noneMatch(asked -> asked.getOid().equals(new OID(IF + "10.5")));
  }

  @Test
  void countersAreUnsignedAndAsWideAsTheirType() throws Exception {
    agent.add(1, "high", 1e8).offset = Long.MAX_VALUE - 200_000_000;
    agent.add(2, "mistyped", 1e8).offset = 4_000_000_000L;
    agent.editMib =
        mib -> put(mib, IFX + "6.2", new Counter32(mib.get(new OID(IF + "10.2")).toLong()));
    start();
    for (int slot = 0; slot < 4; slot++) {
      assertAllRight();
    }
  }

  @Test
  void aWrongSpeedNeitherClipsNorDrops() throws Exception {
    agent.add(1, "none", 5e9).speedBps = 0;
    agent.add(2, "lowered", 5e9).speedBps = 10_000_000;
    agent.add(3, "in-bits", 5e7).speedBps = 100_000_000;
    agent.add(4, "fast", 5e7).speedBps = 40_000_000_000L;
    agent.editMib =
        mib -> {
          put(mib, IFX + "15.3", new Gauge32(100_000_000));
          remove(mib, IFX + "6.3", IFX + "10.3");
        };
    start();
    assertThat(nextMbps("lowered", 2)).containsOnly(-1);
    assertAllRight();
    assertThat(next(RouterRates.SPEED_BPS))
        .isEqualTo(Map.of("lowered", 1e7, "in-bits", 1e8, "fast", 4e10));
  }

  @Test
  void aSlowReplyIsDividedByTheMeasuredTime() throws Exception {
    agent.add(1, "e1", 1e8);
    start(network("2c", "interfaces: [e1]"));
    runToTick();
    clock.advance(Duration.ofSeconds(3));
    assertThat(values(poller.poll().get(0), RouterRates.IN_BPS)).containsEntry("e1", 1e8);
    clock.stepWall(Duration.ofHours(-1));
    assertThat(nextMbps("e1", 1)).containsExactly(100);
  }

  @Test
  void aCleanPortsFirstErrorsHaveARateAlsoAfterAClear() throws Exception {
    addPorts(1);
    long[] errors = {0};
    agent.editMib = mib -> put(mib, IF + "14.1", new Counter32(errors[0]));
    start(network("2c", "interfaces: [e1], counters: [errors]"));
    assertThat(next(RouterRates.USUAL_FIELD_COUNT)).containsEntry("e1", 0.0);
    errors[0] = 5000;
    assertThat(next(RouterRates.USUAL_FIELD_COUNT)).containsEntry("e1", 500.0);
    errors[0] = 0;
    cycle();
    errors[0] = 70;
    assertThat(next(RouterRates.USUAL_FIELD_COUNT)).containsEntry("e1", 7.0);
  }

  @Test
  void anAgentThatStartsWithZerosForAllHasNoBurstOfErrors() throws Exception {
    addPorts(1);
    agent.editMib =
        mib -> {
          put(mib, IF + "14.1", new Counter32(seconds() < 25 ? 0 : 9000));
          if (seconds() < 25) {
            List.of(6, 10).forEach(column -> put(mib, IFX + column + ".1", new Counter64(0)));
            List.of(10, 16).forEach(column -> put(mib, IF + column + ".1", new Counter32(0)));
          }
        };
    start(network("2c", "interfaces: [e1], counters: [errors]"));
    for (int slot = 0; slot < 5; slot++) {
      assertThat(cycle().get(0).block().get(0, RouterRates.USUAL_FIELD_COUNT))
          .matches(rate -> !(rate > 0));
    }
    assertThat(next(RouterRates.USUAL_FIELD_COUNT)).containsEntry("e1", 0.0);
  }

  @Test
  void stateSpeedPacketsErrorsAndDiscardsAreRecorded() throws Exception {
    addPorts(1);
    Map<String, Integer> perSecond =
        Map.of(IFX + 7, 100, IFX + 8, 20, IFX + 9, 3, IF + 14, 2, IF + 19, 5);
    agent.editMib =
        mib -> {
          perSecond.forEach(
              (column, rate) -> {
                long count = 1 + (long) (rate * seconds());
                put(
                    mib,
                    column + ".1",
                    column.startsWith(IFX) ? new Counter64(count) : new Counter32(count));
              });
          put(mib, IF + "8.1", new Integer32(seconds() > 15 ? 7 : 1));
        };
    start(network("2c", "interfaces: [e1], counters: [discards, packets, errors]"));
    Block block = cycle().get(0).block();
    assertThat(block.layout().fields().stream().map(Field::name))
        .containsExactly(
            "in_bps",
            "out_bps",
            "up",
            "speed_bps",
            "in_pps",
            "out_pps",
            "in_errors_ps",
            "out_errors_ps",
            "in_discards_ps",
            "out_discards_ps");
    assertThat(block.values())
        .containsExactly(1e6f, 2e6f, 1, 1e9f, 123, Float.NaN, 2, Float.NaN, Float.NaN, 5);
    agent.links.get(0).speedBps = 100_000_000;
    agent.refreshedAt = seconds -> 15;
    assertThat(next(RouterRates.UP)).containsEntry("e1", 0.0);
    assertThat(next(RouterRates.SPEED_BPS)).containsEntry("e1", 1e8);
    assertThat(agent.requests.get(agent.requests.size() - 1).getType()).isEqualTo(PDU.GET);
  }
}
