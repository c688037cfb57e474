package netkrige.kriging.anomaly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.DoubleStream;
import netkrige.kriging.Tuning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThresholdTest {
  private static final int DAY = 288;

  /** After three days of independent scores whose tail is as heavy as is assumed. */
  private static Threshold trained(int rowCount, double falseAlarmsPerDay) {
    Threshold threshold = new Threshold(rowCount, 300, new Sensitivity(1, 0, 0, falseAlarmsPerDay));
    Random random = new Random(1);
    for (int slot = 0; slot < 3 * DAY; slot++) {
      for (int row = 0; row < rowCount; row++) {
        threshold.count(row, 0.3 * Math.pow(random.nextDouble(), -1 / Tuning.RUN_TAIL_POWER));
      }
      threshold.endSlot();
    }
    return threshold;
  }

  @ParameterizedTest
  @CsvSource({"20, 4", "2000, 4", "200, 0.1", "200, 100"})
  void meetsTheBudgetWhateverTheNetworksSize(int rowCount, double perDay) {
    double share = Math.pow(trained(rowCount, perDay).score() / 0.3, -Tuning.RUN_TAIL_POWER);

    assertThat(share * rowCount * DAY).isCloseTo(perDay, withinPercentage(25));
  }

  @Test
  void fallsAsTheBudgetGrows() {
    assertThat(
            DoubleStream.of(1_000, 100, 16, 14, 4, 1, 0.01)
                .map(perDay -> trained(50, perDay).score())
                .toArray())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void oneIncidentOnEveryLinkBarelyRaisesIt() {
    Threshold threshold = trained(500, 4);
    double before = threshold.score();

    for (int row = 0; row < 500; row++) {
      threshold.count(row, -50);
    }
    threshold.endSlot();

    assertThat(threshold.score()).isCloseTo(before, withinPercentage(5));
  }
}
