package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever the delays and losses, a slow router's readings hold all of its counters' bytes. */
class SlowPropertiesTest extends SlowRig {
  private static final int FAULTS_FROM = 150;
  private static final int FAULTS_UNTIL = 900;

  static Stream<Arguments> cases() {
    return IntStream.range(0, 12)
        .mapToObj(seed -> Arguments.of(seed, seed % 2 == 0 ? "interval: 1m, " : ""));
  }

  /** The seconds' worth of a port's mean rate that have passed; the rate swings by 90%. */
  private static double traffic(double seconds) {
    return seconds + 0.9 * 17 * Math.sin(seconds / 17);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theReadingsAddUpToTheCountersGrowth(int seed, String intervalKey) throws Exception {
    Random random = new Random(seed);
    addPorts(1 + random.nextInt(20));
    agent.add(900, "up", 1e8);
    agent.refreshedAt = SlowPropertiesTest::traffic;
    double lossChance = 0.3 * random.nextDouble();
    // Quicker replies would make a router without an interval of its own fast again.
    int leastMillis = intervalKey.isEmpty() ? 5500 : 0;
    int spreadMillis = 1 + random.nextInt(12_000);
    int outageFrom = FAULTS_FROM + random.nextInt(400);
    int outageUntil = outageFrom + random.nextInt(300);
    launch(intervalKey + "counter_refresh: 0s, interfaces: ['*']");
    agent.replyDelay =
        () -> {
          // Steady before, to make it slow, and after, so that the last count follows from its
          // time.
          if (seconds() < FAULTS_FROM || seconds() > FAULTS_UNTIL) {
            return Duration.ofSeconds(8);
          }
          boolean isOut = seconds() > outageFrom && seconds() < outageUntil;
          return isOut || random.nextDouble() < lossChance
              ? LOST
              : Duration.ofMillis((long) leastMillis + random.nextInt(spreadMillis));
        };
    runUntil(FAULTS_UNTIL + 400);

    for (ScriptedAgent.Link port : agent.links) {
      List<Mean> means = slowMeans(port.name);
      assertNoGaps(means);
      assertThat(means.get(0).start()).isZero();
      double lastEnd = means.get(means.size() - 1).end();
      assertThat(lastEnd).isGreaterThan(FAULTS_UNTIL + 100);
      assertThat(means.stream().mapToDouble(mean -> mean.bps() * (mean.end() - mean.start())).sum())
          .as(port.name)
          .isCloseTo(port.inBps * traffic(lastEnd - 8), withinPercentage(1e-4));
      assertThat(means).allMatch(mean -> mean.bps() < 1.2 * 1.9 * port.inBps + 1);
    }
  }
}
