package netkrige.kriging.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.synthetic.FractionalNoise;
import netkrige.kriging.synthetic.Traffic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumTest {
  private static final int SLOTS = 1 << 16;

  private static double[] draw(Traffic.Source source, double hurst, double tailIndex, long seed) {
    return new Traffic(source, hurst, tailIndex, 0)
        .sampler(SLOTS)
        .apply(new SplittableRandom(seed));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.6, 0.7, 0.8, 0.9, 0.95})
  void recoversTheHurstExponentAlsoUnderADailyTrendSpikesAndGaps(double hurst) {
    double[] noise = draw(Traffic.Source.FGN, hurst, 2, 1);
    double[] messy =
        Matrices.vector(
            SLOTS,
            slot ->
                slot % 20_000 == 99
                    ? Double.NaN
                    : noise[slot]
                        + 10 * Math.sin(2 * Math.PI * slot / 8640)
                        + (slot % 9_001 == 0 ? 50 : 0));

    assertThat(Spectrum.of(noise, 10).hurst().orElseThrow().value()).isCloseTo(hurst, within(0.05));
    assertThat(Spectrum.of(messy, 10).hurst().orElseThrow().value()).isCloseTo(hurst, within(0.05));
  }

  @Test
  void theIntervalHoldsTheExponent() {
    Function<RandomGenerator, double[]> sampler = new FractionalNoise(0.8).sampler(4096);
    RandomGenerator random = new SplittableRandom(1);
    long held =
        Stream.generate(() -> Spectrum.of(sampler.apply(random), 10).hurst().orElseThrow())
            .limit(200)
            .filter(hurst -> hurst.lower() <= 0.8 && 0.8 <= hurst.upper())
            .count();
    assertThat(held).isBetween(180L, 199L);
  }

  @ParameterizedTest
  @CsvSource({"ON_OFF, 1.2", "ON_OFF, 1.6", "MG_INFINITY, 1.4"})
  void heavyTailedSessionsGiveTheExponentOfTheTheory(Traffic.Source source, double tailIndex) {
    assertThat(Spectrum.of(draw(source, 0.5, tailIndex, 1), 10).hurst().orElseThrow().value())
        .isCloseTo((3 - tailIndex) / 2, within(0.07));
  }

  @Test
  void theTailIndexTellsTheRegimes() {
    assertThat(TailIndex.of(draw(Traffic.Source.FGN, 0.9, 2, 1))).isGreaterThan(1.93);
    assertThat(TailIndex.of(draw(Traffic.Source.STABLE, 0.5, 1.4, 1))).isCloseTo(1.4, within(0.08));
    assertThat(TailIndex.of(new double[1000])).isNaN();
  }
}
