package netkrige.collector.snmp;

import static netkrige.testbed.ScriptedAgent.IFX;
import static netkrige.testbed.ScriptedAgent.remove;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Traffic that looks like a fault, and faults that look like traffic. */
class ChangingTrafficTest extends PollerRig {
  @ParameterizedTest
  @CsvSource({
    "4, 2, ''",
    "6, 3, ''",
    "4, 1, ''",
    "1, 5, ''",
    "4, 1, 'counter_refresh: 0s'",
    "1, 5, 'counter_refresh: 0s'"
  })
  void trafficThatKeepsPausingIsBelieved(int onSlots, int offSlots, String keys) throws Exception {
    agent.add(1, "e1", 2e8);
    int slots = onSlots + offSlots;
    agent.refreshedAt =
        at ->
            10 * onSlots * Math.floor(at / 10 / slots) + Math.min(at % (10 * slots), 10 * onSlots);
    start(network("2c", "interfaces: [e1], " + keys));
    assertThat(nextMbps("e1", 9 * slots)).isSubsetOf(-1, 0, 200);
    List<Integer> rates = nextMbps("e1", 3 * slots);
    for (int slot = 0; slot < rates.size(); slot++) {
      assertThat(rates.get(slot)).as(rates.toString()).isEqualTo(slot % slots < onSlots ? 200 : 0);
    }
    assertThat(status().warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "counter_refresh: 0s"})
  void stallsThatKeepCatchingUpAreNot(String keys) throws Exception {
    agent.add(1, "e1", 1e8);
    agent.refreshedAt = at -> at % 70 > 40 ? at - at % 70 + 40 : at;
    start(network("2c", "interfaces: [e1], " + keys));
    assertThat(nextMbps("e1", 70)).containsOnly(-1, 100);
  }

  @ParameterizedTest
  @CsvSource({"30, 0", "30, 10", "60, 20", "15, 0"})
  void aCacheThatGetsShorterIsMeasuredAgain(double before, double after) throws Exception {
    ScriptedAgent.Link link = agent.add(1, "e1", 1e8);
    link.refreshSeconds = before;
    start();
    assertThat(nextMbps("e1", 36)).endsWith(100);
    link.refreshSeconds = after;
    nextMbps("e1", 18);
    assertThat(nextMbps("e1", 12)).allMatch(mbps -> Math.abs(mbps - 100) <= 15);
  }

  @Test
  void aConfiguredPeriodThatIsTooLongGivesNoRatesButAReason() throws Exception {
    agent.add(1, "e1", 1e8);
    start(network("2c", "interfaces: [e1], counter_refresh: 30s"));
    nextIn();
    assertThat(nextMbps("e1", 8)).containsOnly(-1);
    assertThat(status().warnings()).singleElement().asString().contains("moves more often");
  }

  @Test
  void membersThatRejoinInTurnAreNoLastingRateButALeapThatGoesOnIs() throws Exception {
    ScriptedAgent.Link link = agent.add(1, "e1", 1e8);
    start();
    nextIn();
    for (int member = 0; member < 8; member++) {
      link.step(800_000_000_000L);
      assertThat(nextIn()).isEmpty();
    }
    assertThat(nextMbps("e1", 1)).containsExactly(100);
    for (int slot = 1; slot <= 13; slot++) {
      link.step(50_000_000_000L);
      assertThat(nextMbps("e1", 1)).containsExactly(slot < 12 ? -1 : 40_100);
    }
  }

  @Test
  void aNarrowCounterWithoutASpeedHasRatesOnlyIfItIsSlowEnough() throws Exception {
    agent.add(1, "e1", 4e9).speedBps = 0;
    agent.add(2, "e2", 1e8).speedBps = 0;
    agent.editMib = mib -> remove(mib, IFX + 6, IFX + 10);
    start();
    for (int slot = 0; slot < 6; slot++) {
      assertThat(nextIn()).doesNotContainKey("e1");
    }
    assertThat(nextMbps("e2", 1)).containsExactly(100);
    assertThat(status().warnings()).singleElement().asString().contains("'e1'", "wrap twice");
  }
}
