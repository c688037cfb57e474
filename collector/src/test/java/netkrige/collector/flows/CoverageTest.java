package netkrige.collector.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Which time a file's bytes are divided by. */
class CoverageTest {
  private static final String NETWORK =
      """
      routers:
        a: {prefixes: [10.1.0.0/16], router_id: 10.255.0.1}
        b: {prefixes: [10.2.0.0/16], router_id: 10.255.0.2}
      links: [{from: a, to: b, capacity: 1G}]
      """;
  private static final long NOON = 1_777_896_000;

  private StringBuilder rows = new StringBuilder();

  /** From router 1 or 2 to the other, between two seconds after noon. */
  private void flow(int from, long start, long end, long bps) {
    rows.append(
        "%d,%d,10.%d.0.1,10.%d.0.1,%d,10.255.0.%d\n"
            .formatted(NOON + start, NOON + end, from, 3 - from, bps * (end - start) / 8, from));
  }

  private void everyMinute(int from, int firstMinute, int minutes) {
    IntStream.range(firstMinute, firstMinute + minutes)
        .forEach(minute -> flow(from, 60L * minute, 60L * minute + 60, 8000));
  }

  private Surveys survey() throws IOException {
    return Surveys.of(NETWORK, "ts,te,sa,da,ibyt,ra\n" + rows);
  }

  @Test
  void aLongFlowDoesNotLengthenTheFile() throws IOException {
    everyMinute(1, 0, 60);
    flow(2, -80_000, 3600, 8);
    flow(1, -80_000, 0, 0);
    assertThat(survey().demands()).contains("a>b=8000");
    assertThat(survey().report()).doesNotContain("Warning");
    flow(2, -80_000, 3600, 800);
    assertThat(survey().report()).contains("Long flows");
  }

  @Test
  void anOutageNeedNotBeginOrEndWithAStep() throws IOException {
    everyMinute(1, 0, 21);
    everyMinute(1, 49, 31);
    assertThat(survey().result().covered()).isEqualTo(Duration.ofMinutes(52));
  }

  @Test
  void theTimeOfALongFlowCountsIfItCarriesTheTraffic() throws IOException {
    flow(2, 0, 7200, 80_000);
    everyMinute(1, 110, 10);
    assertThat(survey().demands()).contains("b>a=80000");
  }

  @Test
  void namesAnExporterThatStopped() throws IOException {
    everyMinute(1, 0, 60);
    everyMinute(2, 0, 15);
    assertThat(survey().report()).contains("only a part of the time", "too low: b");
  }

  @Property(seed = "6", tries = 20)
  void steadyTrafficHasItsRateWhateverTheActiveTimeout(@ForAll long seed) throws IOException {
    rows = new StringBuilder();
    Random random = new Random(seed);
    int timeout = 600 + random.nextInt(1200);
    for (int n = 0; n < 300; n++) {
      // Half of the traffic is in short flows, and half in flows that only the timeout ends.
      int length = n % 2 == 0 ? 60 : timeout;
      for (long end = random.nextInt(length); end < 3600; end += length) {
        flow(1, end - length, end, 8000);
      }
    }
    assertThat(survey().result().demands().get(0).meanBps())
        .isCloseTo(300 * 8000, withinPercentage(3));
  }
}
