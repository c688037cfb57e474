package netkrige.collector.rates;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class CounterTest {
  private final Counter counter = new Counter(Duration.ofSeconds(10));

  private double read(long octets, double seconds) {
    return 8 * counter.read(octets, Long.SIZE, (long) (seconds * 1e9), 0, 0);
  }

  @Test
  void dividesByTheMeasuredTime() {
    assertThat(read(Long.MAX_VALUE - 10, 0)).isNaN();
    assertThat(read(Long.MIN_VALUE + 1239, 12.5)).isEqualTo(800);
  }

  @Test
  void givesNoRateAcrossAResetOrALongGap() {
    read(5000, 0);
    assertThat(read(100, 10)).isNaN();
    assertThat(read(1100, 20)).isEqualTo(800);
    assertThat(read(3100, 40)).isEqualTo(800);
    assertThat(read(9000, 100)).isNaN();
  }
}
