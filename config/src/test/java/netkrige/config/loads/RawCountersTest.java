package netkrige.config.loads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.config.FileHints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RawCountersTest extends WithExports {
  private static String series(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count)
        .mapToObj(i -> "~" + (1748851200 + 300 * i) + "," + Math.round(value.applyAsDouble(i)))
        .collect(Collectors.joining("", "time,a->b", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "far above the capacity, 2, 5e13, 1e11, 0",
    "idle, 3, 5e13, 0, 0",
    "below the capacity, 200, 1e6, 1e7, 0",
    "wrapping once, 8, 3.9e9, 1e8, 4294967296",
    "wrapping often, 40, 1e9, 6e8, 4294967296",
    "wrapping at every other step, 40, 1e9, 1.9e9, 4294967296",
    "wrapping within each step, 288, 1e9, 9e10, 4294967296",
    "times eight, 40, 1e9, 4e9, 34359738368"
  })
  void refusesCounters(String kind, int count, double start, double gain, double wrap) {
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(seed);
      double[] total = {start};
      String text =
          series(
              count,
              i -> {
                total[0] += gain * (0.9 + 0.2 * random.nextDouble());
                return wrap == 0 ? total[0] : total[0] % wrap;
              });
      assertThatThrownBy(() -> readings(text), kind)
          .hasMessageContaining("a->b holds raw counters");
      assertThatThrownBy(() -> SlowFile.read(file(text), ROWS, FileHints.NONE, notes::add), kind)
          .hasMessageContaining("raw counters");
      assertThat(readings(text, new FileHints(null, null, List.of(), true))).hasSize(count);
    }
  }

  @Test
  void neverRefusesTraffic() {
    Random random = new Random(3);
    for (int trial = 0; trial < 5000; trial++) {
      double level = Math.pow(10, 8 + 2 * random.nextDouble());
      double noise = new double[] {0, 0.01, 0.1, 0.3}[random.nextInt(4)];
      double phase = 7 * random.nextDouble();
      double[] bps = new double[1 + random.nextInt(random.nextBoolean() ? 12 : 600)];
      for (int i = 0; i < bps.length; i++) {
        double daily = 1 + 0.9 * Math.sin(phase + 2 * Math.PI * i / 288);
        bps[i] = Math.rint(level * daily * Math.exp(noise * random.nextGaussian()));
      }
      assertThat(new RawCounters(bps, Duration.ofMinutes(5L * bps.length), 1e10).sign())
          .as("trial %d", trial)
          .isNull();
    }
  }

  @Test
  void refusesACounterThatWasResetEarly() {
    String text = series(100, i -> i < 5 ? 8e14 + 7e8 * i : 7e8 * (i - 5));
    assertThatThrownBy(() -> readings(text)).hasMessageContaining("raw counters");
  }

  @ParameterizedTest
  @ValueSource(doubles = {2e7, 1e8, 1.2e8, 4e8, 1e9})
  void refusesOrDoubtsSixHoursOfA32BitCounter(double bps) {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      double[] values = new double[72];
      values[0] = random.nextInt(Integer.MAX_VALUE);
      for (int i = 1; i < values.length; i++) {
        double octets = 300 * bps / 8 * Math.exp(0.1 * random.nextGaussian());
        values[i] = Math.rint(values[i - 1] + octets) % 0x1p32;
      }
      RawCounters counters = new RawCounters(values, Duration.ofHours(6), 1e10);
      assertThat(counters.sign() != null || counters.doubt() != null)
          .as("trial %d", trial)
          .isTrue();
    }
  }

  @Test
  void readsARampWithANote() {
    assertThat(readings(series(100, i -> 1e9 + 5e7 * i))).hasSize(100);
    assertThat(notes).singleElement().asString().contains("never falls");
  }

  @Test
  void readsAnOutageOfALinkThatWasJustBelowTheWrap() {
    double[] bps = {4.0e9, 4.1e9, 4.2e9, 0, 1e8, 2e8};
    assertThat(readings(series(bps.length, i -> bps[i]))).hasSize(bps.length);
  }
}
