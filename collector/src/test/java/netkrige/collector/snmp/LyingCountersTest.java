package netkrige.collector.snmp;

import static netkrige.testbed.ScriptedAgent.IF;
import static netkrige.testbed.ScriptedAgent.IFX;
import static netkrige.testbed.ScriptedAgent.UP_TIME;
import static netkrige.testbed.ScriptedAgent.put;
import static netkrige.testbed.ScriptedAgent.remove;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snmp4j.smi.Counter32;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.TimeTicks;

/** Counters that step, stall or never count, and states and speeds that mislead. */
class LyingCountersTest extends PollerRig {
  private List<Integer> nextUp(int slots) throws Exception {
    List<Integer> states = new ArrayList<>();
    while (states.size() < slots) {
      states.add(next(RouterRates.UP).getOrDefault("e1", -1.0).intValue());
    }
    return states;
  }

  private void says(int status) {
    agent.editMib = mib -> put(mib, IF + "8.1", new Integer32(status));
  }

  private void freeze(double afterSeconds) {
    double at = seconds() + afterSeconds;
    agent.refreshedAt = seconds -> Math.min(seconds, at);
  }

  @ParameterizedTest
  @ValueSource(longs = {2_000_000_000L, 1L << 40, 1L << 62, Long.MIN_VALUE})
  void aGarbledReadingIsAGapEvenAsTheFirst(long error) throws Exception {
    ScriptedAgent.Link link = agent.add(1, "e1", 1e8);
    start();
    runToTick();
    for (int round = 0; round < 3; round++) {
      link.step(error);
      assertThat(round == 0 ? values(poller.poll().get(0), RouterRates.IN_BPS) : nextIn())
          .isEmpty();
      link.step(-error);
      assertThat(nextMbps("e1", 3)).containsExactly(-1, 100, 100);
    }
    assertThat(log()).containsOnlyOnce("stepped far above");
    assertThat(status().warnings()).isEmpty();
  }

  @Test
  void twoJumpsInARowAreNoLastingRate() throws Exception {
    ScriptedAgent.Link link = agent.add(1, "e1", 1e8);
    start();
    nextIn();
    for (int member = 0; member < 2; member++) {
      link.step(2_000_000_000_000L);
      assertThat(nextIn()).isEmpty();
    }
    assertThat(nextMbps("e1", 1)).containsExactly(100);
  }

  @Test
  void aFailoverShowsInTheUptimeHoweverSmallItsStep() throws Exception {
    ScriptedAgent.Link link = agent.add(1, "e1", 1e8);
    start();
    nextIn();
    link.step(300_000_000);
    agent.editMib = mib -> put(mib, UP_TIME, new TimeTicks(80_000_000 + (long) (100 * seconds())));
    assertThat(nextMbps("e1", 4)).startsWith(-1).endsWith(100, 100).containsOnly(-1, 100);
  }

  @Test
  void anUptimeThatAlwaysRunsFastIsNoFailover() throws Exception {
    agent.add(1, "e1", 1e8);
    agent.editMib = mib -> put(mib, UP_TIME, new TimeTicks((long) (10_000 * seconds())));
    start();
    assertThat(nextMbps("e1", 6)).endsWith(100, 100, 100, 100);
  }

  @ParameterizedTest
  @ValueSource(longs = {800_000_000L, 2_000_000_000_000L})
  void aMemberThatRejoinsItsBundleBringsNoTraffic(long itsCount) throws Exception {
    ScriptedAgent.Link link = agent.add(1, "e1", 1e8);
    link.step(itsCount);
    start();
    nextIn();
    link.step(-itsCount);
    assertThat(nextMbps("e1", 3)).containsExactly(-1, 100, 100);
    link.step(itsCount);
    assertThat(nextMbps("e1", 2)).containsExactly(-1, 100);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLastingRateAboveAWrongSpeedIsKeptAndAJumpAboveThatIsNot(boolean isNarrow) throws Exception {
    ScriptedAgent.Link link = agent.add(1, "e1", 2e8);
    link.speedBps = 10_000_000;
    link.offset = 3_900_000_000L;
    agent.editMib = mib -> remove(mib, isNarrow ? new String[] {IFX + 6, IFX + 10} : new String[0]);
    start();
    assertThat(nextMbps("e1", 5)).containsExactly(-1, -1, 200, 200, 200);
    link.step(1_200_000_000);
    assertThat(nextMbps("e1", 2)).containsExactly(-1, 200);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 7})
  void countersThatStandStillAndCatchUpGiveGaps(int slots) throws Exception {
    agent.add(1, "e1", 1e8);
    start();
    nextIn();
    freeze(0);
    assertThat(nextMbps("e1", slots)).containsOnly(-1);
    agent.refreshedAt = seconds -> seconds;
    assertThat(nextMbps("e1", 3)).containsExactly(-1, 100, 100);
  }

  @Test
  void aLongStallReadsAsSilenceButItsCatchUpIsNoBurst() throws Exception {
    agent.add(1, "e1", 1e7);
    start();
    nextIn();
    freeze(0);
    assertThat(nextMbps("e1", 9)).containsExactly(-1, -1, -1, -1, -1, -1, -1, 0, 0);
    agent.refreshedAt = seconds -> seconds;
    assertThat(nextMbps("e1", 2)).containsExactly(-1, 10);
  }

  @ParameterizedTest
  @CsvSource({"0, 7", "0, 15", "0, 30", "3, 20", "60, 0"})
  void eachPortHasItsOwnRefreshPeriod(double usual, double odd) throws Exception {
    addPorts(40);
    agent.links.forEach(link -> link.refreshSeconds = link.index == 38 ? odd : usual);
    start();
    Map<String, Double> rates = Map.of();
    for (int slot = 0; slot < 32; slot++) {
      rates = nextIn();
      for (ScriptedAgent.Link link : agent.links) {
        assertThat(rates.getOrDefault(link.name, link.inBps) / link.inBps)
            .as("%s in slot %d", link.name, slot)
            .isBetween(0.85, 1.15);
      }
    }
    assertThat(rates).hasSize(40);
    assertThat(status().refreshSeconds()).isEqualTo(Math.max(usual, odd));
  }

  @Test
  void aCacheThatTheConfigDeniesGivesGapsAndAWarning() throws Exception {
    agent.add(1, "e1", 1e8).refreshSeconds = 15;
    start(network("2c", "interfaces: [e1], counter_refresh: 0s"));
    assertThat(nextMbps("e1", 20).subList(7, 20)).containsOnly(-1);
    assertThat(log()).containsOnlyOnce("`counter_refresh`");
    assertThat(status().warnings()).singleElement().asString().contains("'e1'", "as if cached");
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 10})
  void aWideCounterThatNeverCountsInOneDirectionGivesWayToItsTwin(int column) throws Exception {
    agent.add(1, "e1", 1e8);
    agent.editMib = mib -> put(mib, IFX + column + ".1", new Counter64(0));
    start();
    for (int slot = 0; slot < 3; slot++) {
      assertThat(cycle().get(0).block().values()).startsWith(1e8f, 2e8f);
    }
    assertThat(status().warnings()).isEmpty();
  }

  @Test
  void aWideCounterThatStopsForGoodGivesWayToo() throws Exception {
    agent.add(1, "e1", 1e8);
    start();
    nextIn();
    agent.editMib = mib -> put(mib, IFX + "6.1", new Counter64(126_000_000));
    assertThat(nextMbps("e1", 12)).containsOnly(-1, 100).filteredOn(rate -> rate < 0).hasSize(2);
  }

  @Test
  void countersThatNeverCountGiveNoReadingAndAWarning() throws Exception {
    agent.add(1, "busy", 1e8);
    agent.add(2, "zero", 0).offset = 0;
    agent.add(3, "Vlan10", 0);
    agent.add(4, "irb", 0);
    agent.add(5, "half", 1e6);
    agent.add(6, "sends", 1e6);
    agent.add(7, "idle", 0);
    agent.add(8, "lo", 0).offset = 0;
    agent.add(9, "unused", 0).offset = 0;
    agent.editMib =
        mib -> {
          put(mib, IF + "3.4", new Integer32(136));
          Stream.of("6.5", "6.6").forEach(cell -> put(mib, IFX + cell, new Counter64(0)));
          remove(mib, IF + "10.5");
          put(mib, IF + "10.6", new Counter32(0));
          put(mib, IF + "3.8", new Integer32(24));
          put(mib, IF + "8.9", new Integer32(2));
        };
    start();
    assertThat(nextMbps("zero", 12)).containsOnly(-1);
    assertThat(nextIn())
        .isEqualTo(Map.of("busy", 1e8, "sends", 0.0, "idle", 0.0, "lo", 0.0, "unused", 0.0));
    assertThat(status().warnings())
        .singleElement()
        .asString()
        .contains("'zero', 'Vlan10', 'irb' and 1 more", "never counted");
    assertThat(log()).containsOnlyOnce("WARN");
  }

  @ParameterizedTest
  @CsvSource({"1, use version 2c or 3", "2c, have its agent give 64-bit"})
  void narrowCountersOnAPortFasterThanIfSpeedCanSayGiveNoRate(String version, String advice)
      throws Exception {
    agent.add(1, "e1", 4e9).speedBps = 10_000_000_000L;
    agent.editMib = mib -> remove(mib, IFX + 6, IFX + 10, IFX + 15);
    start(network(version, "interfaces: [e1]"));
    assertThat(nextMbps("e1", 5)).containsOnly(-1);
    assertThat(status().warnings()).singleElement().asString().contains("32-bit", advice);
    assertThat(log())
        .containsOnlyOnce("WARN")
        .doesNotContain(version.equals("1") ? "its agent" : "2c");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 99})
  void aPortThatCarriesTrafficIsUpWhateverItSays(int status) throws Exception {
    agent.add(1, "e1", 1e8);
    says(status);
    start();
    assertThat(nextUp(4)).containsExactly(-1, 1, 1, 1);
    says(1);
    nextUp(2);
    says(status);
    assertThat(nextUp(4)).containsExactly(-1, -1, 1, 1);
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "7, 0", "2, 3", "2, 7", "2, 30"})
  void aPortThatFailsIsDownAtOnceAndStaysDownWhileItsCacheEmpties(int status, double period)
      throws Exception {
    agent.add(1, "e1", 1e8).refreshSeconds = period;
    start();
    nextUp(16);
    freeze(5);
    says(status);
    assertThat(nextUp(1).get(0))
        .as("a cache can make its last slot look full")
        .isIn(0, period == 7 ? -1 : 0);
    assertThat(nextUp(12)).containsOnly(0);
    assertThat(nextIn()).containsEntry("e1", 0.0);
    assertThat(log()).doesNotContain("WARN");
  }

  @Test
  void aDormantPortWithoutTrafficIsDown() throws Exception {
    agent.add(1, "e1", 1e8);
    start();
    nextUp(2);
    freeze(5);
    says(5);
    assertThat(nextUp(3)).containsExactly(-1, 0, 0);
  }

  @Test
  void aBundlesSpeedFollowsItsMembersWithinFiveSlots() throws Exception {
    ScriptedAgent.Link link = agent.add(1, "e1", 1e8);
    start();
    for (long speedBps :
        new long[] {20_000_000_000L, 10_000_000_000L, 2_000_000_000, 100_000_000_000L}) {
      link.speedBps = speedBps;
      assertThat(nextMbps("e1", 4)).containsOnly(100);
      assertThat(next(RouterRates.SPEED_BPS)).containsEntry("e1", (double) (float) speedBps);
    }
  }
}
