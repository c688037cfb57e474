package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snmp4j.PDU;

/** A router that is meant for every slot, but is too slow for that. */
class LaggingRouterTest extends SlowRig {
  private static final String FRESH = "counter_refresh: 0s";

  @BeforeEach
  void addLink() {
    agent.add(900, "up", 1e8);
  }

  private void repliesTake(double seconds) {
    agent.replyDelay = () -> Duration.ofMillis((long) (1000 * seconds));
  }

  @ParameterizedTest
  @ValueSource(doubles = {8, 15, 40})
  void anAgentWhoseEveryReplyIsLateGivesSlowReadings(double seconds) throws Exception {
    repliesTake(seconds);
    launch("");
    runUntil(900);

    List<Mean> means = slowMeans("up");
    assertNoGaps(means);
    assertThat(means.subList(1, means.size()))
        .hasSizeGreaterThan(8)
        .allMatch(mean -> mean.bps() == 1e8);
    assertThat(log()).containsOnlyOnce("too slow");
    assertThat(status().state()).isEqualTo(RouterStatus.State.UP);
    assertThat(status().warnings()).singleElement().asString().contains("`interval`");
    assertThat(status().cadenceSeconds()).isEqualTo(10 * Math.ceil(seconds / 10));
  }

  @Test
  void itBecomesSlowAndFastAgainWithOneWarningAndNoGap() throws Exception {
    launch(FRESH);
    runUntil(50);
    repliesTake(8);
    runUntil(100);
    longestWaitSeconds = 0;
    runUntil(200);
    assertThat(longestWaitSeconds).isZero();
    repliesTake(0);
    runUntil(600);

    List<Mean> means = slowMeans("up");
    assertNoGaps(means);
    assertThat(means.get(0).start()).isEqualTo(50);
    List<Double> later = fastSlots("up").stream().filter(slot -> slot > 50).toList();
    assertThat(later.get(0))
        .isEqualTo(means.get(means.size() - 1).end() + 10)
        .isBetween(500.0, 540.0);
    assertThat(loggedWarnings()).singleElement().asString().contains("too slow");
    assertThat(log()).containsOnlyOnce("keeps up");
    assertThat(status().warnings()).isEmpty();
  }

  @Test
  void tooManyPortsOfTheEdgeMakeItSlowAndAllAreRead() throws Exception {
    addPorts(60);
    launch(FRESH + ", edge: ['e*']");
    runUntil(20);
    repliesTake(2.5);
    runUntil(200);

    assertNoGaps(slowMeans("up"));
    assertThat(slowMeans("up").get(0).start()).isEqualTo(20);
    assertNoGaps(slowMeans("e60"));
    assertThat(status().cadenceSeconds()).isEqualTo(20);
    assertThat(loggedWarnings()).hasSize(1);
  }

  @Test
  void tooManyOtherInterfacesTakeTurnsAndLeaveItsLinksFast() throws Exception {
    addPorts(60);
    launch(FRESH + ", interfaces: ['*']");
    repliesTake(2.5);
    runUntil(300);

    assertThat(fastSlots("up")).hasSize(30);
    agent.links.forEach(
        link -> assertThat(fastSlots(link.name)).as(link.name).hasSizeGreaterThan(2));
    assertThat(slowMeans("up")).isEmpty();
    assertThat(status().state()).isEqualTo(RouterStatus.State.UP);
    assertThat(loggedWarnings()).singleElement().asString().contains("`interfaces`");
  }

  @Test
  void aLostPacketOrALateCycleNowAndThenLeavesItFast() throws Exception {
    launch(FRESH);
    AtomicInteger losses = new AtomicInteger(1);
    agent.replyDelay =
        () -> {
          if (seconds() >= 50 && seconds() % 50 < 8) {
            return Duration.ofSeconds(8);
          }
          return losses.getAndDecrement() > 0 ? LOST : Duration.ZERO;
        };
    runUntil(290);

    assertThat(fastSlots("up")).contains(10.0, 60.0, 290.0).doesNotContain(50.0).hasSize(24);
    assertThat(slowMeans("up")).isEmpty();
    assertThat(loggedWarnings()).isEmpty();
  }

  @Test
  void aStallOfAllButTheUptimeIsNotCalledSlow() throws Exception {
    addPorts(40);
    launch(FRESH + ", interfaces: ['*']");
    runUntil(20);
    agent.replyDelay =
        () -> {
          PDU request = agent.requests.get(agent.requests.size() - 1);
          boolean isUpTime =
              request.size() == 1
                  && request.get(0).getOid().toString().equals(ScriptedAgent.UP_TIME);
          return seconds() < 170 && !isUpTime ? LOST : Duration.ZERO;
        };
    runUntil(220);

    assertThat(fastSlots("e40")).endsWith(200.0, 210.0, 220.0);
    assertThat(loggedWarnings()).singleElement().asString().contains("uptime");
    assertThat(status().warnings()).isEmpty();
  }

  @Test
  void aDeadRouterIsNotCalledSlow() throws Exception {
    launch(FRESH);
    agent.replyDelay = () -> seconds() < 100 ? LOST : Duration.ZERO;
    runUntil(130);

    assertThat(fastSlots("up")).endsWith(120.0, 130.0);
    assertThat(loggedWarnings()).singleElement().asString().contains("no answer");
  }

  @Test
  void aRouterThatComesAndGoesSettlesAsSlow() throws Exception {
    launch(FRESH);
    agent.replyDelay = () -> Duration.ofSeconds(seconds() % 500 < 60 ? 8 : 0);
    runUntil(2500);

    assertThat(loggedWarnings()).hasSize(2);
    assertThat(log()).containsOnlyOnce("keeps up");
  }

  @Test
  void aConfiguredTimeoutIsKeptAndBlamed() throws Exception {
    repliesTake(8);
    launch("timeout: 2s");
    runUntil(60);

    assertThat(status().state()).isEqualTo(RouterStatus.State.DOWN);
    assertThat(status().error()).contains("within 2s", "a longer `timeout`");
  }
}
