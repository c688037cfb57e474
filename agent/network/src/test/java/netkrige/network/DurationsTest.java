package netkrige.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DurationsTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0s, 0s, 0s",
    "250, 250ms, 250ms, 250ms",
    "2540, 2.54s, 2.5s, 2.6s",
    "10000, 10s, 10s, 10s",
    "59960, 59.96s, 1m, 1m",
    "90000, 1m30s, 1m30s, 1m30s",
    "3599600, 59m59.6s, 1h, 1h",
    "3601000, 1h1s, 1h, 1h1m",
    "5120000, 1h25m20s, 1h25m, 1h26m",
    "130000000, 1d12h6m40s, 1d12h, 1d13h",
    "604800000, 7d, 7d, 7d",
    "-5120000, -1h25m20s, -1h25m, -1h25m"
  })
  void readAsPeopleWriteThem(long millis, String exact, String rough, String atLeast) {
    Duration duration = Duration.ofMillis(millis);
    assertThat(Units.formatDuration(duration)).isEqualTo(exact);
    assertThat(Units.formatRoughly(duration)).isEqualTo(rough);
    assertThat(Units.formatAtLeast(duration)).isEqualTo(atLeast);
  }

  @Test
  void whatIsPrintedReadsBackAsTrueAsItClaims() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      long millis = (long) Math.pow(10, 12 * random.nextDouble());
      Duration duration = Duration.ofMillis(millis);
      assertThat(Units.parseDuration(Units.formatDuration(duration))).isEqualTo(duration);
      String rough = Units.formatRoughly(duration);
      assertThat(rough).matches("([\\d.]+[a-z]+){1,2}");
      assertThat(Units.parseDuration(rough).toMillis())
          .isBetween(millis - millis / 20, millis + millis / 20);
      assertThat(Units.parseDuration(Units.formatAtLeast(duration)).toMillis())
          .isBetween(millis, millis + millis / 10);
    }
  }
}
