package netkrige.collector.rates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** A counter that is refreshed every so often, with jitter, and polled every 10 s. */
class CachedCounterTest {
  private static final int SLOTS = 200;

  /** The rate in each slot, of a counter whose true value in time is given. */
  private static double[] poll(
      DoubleUnaryOperator octetsAt, double period, double believedPeriod, Random random) {
    Counter counter = new Counter(Duration.ofSeconds(10));
    double[] perSecond = new double[SLOTS];
    double refreshedAt = 0;
    double nextRefresh = period * random.nextDouble();
    for (int slot = 0; slot < SLOTS; slot++) {
      double now = 10 * slot + 0.05 * random.nextDouble();
      while (nextRefresh <= now) {
        refreshedAt = nextRefresh;
        nextRefresh += period * (1 + 0.02 * (random.nextDouble() - 0.5));
      }
      double at = refreshedAt == 0 ? nextRefresh - period : refreshedAt;
      perSecond[slot] =
          counter.read(
              1_000_000_000_000L + (long) octetsAt.applyAsDouble(at),
              64,
              (long) (now * 1e9),
              0,
              believedPeriod);
    }
    return perSecond;
  }

  /** Traffic whose rate takes a new random level every 10 s, between two idle spells. */
  private static DoubleUnaryOperator varying(Random random, double memory, double spread) {
    double[] total = new double[SLOTS + 2];
    double level = 0;
    for (int slot = 1; slot < total.length; slot++) {
      level = memory * level + spread * random.nextGaussian();
      total[slot] = total[slot - 1] + (slot > 10 && slot < SLOTS - 22 ? 1e7 * Math.exp(level) : 0);
    }
    return at ->
        at <= 0
            ? 0
            : total[(int) (at / 10)]
                + (at / 10 % 1) * (total[(int) (at / 10) + 1] - total[(int) (at / 10)]);
  }

  @Property(seed = "1", tries = 500)
  void steadyTrafficReadsWithin15Percent(
      @ForAll @IntRange(min = 11, max = 600) int tenths, @ForAll long seed) {
    Random random = new Random(seed);
    double period = tenths / 10.0;
    double[] rates =
        poll(at -> 1e6 * at, period, period * (1 + 0.04 * (random.nextDouble() - 0.5)), random);
    double[] given = Arrays.stream(rates).filter(rate -> !Double.isNaN(rate)).toArray();
    assertThat(given.length).isGreaterThan(SLOTS - 12);
    assertThat(DoubleStream.of(given).map(rate -> Math.abs(rate / 1e6 - 1)).max().orElseThrow())
        .isLessThan(0.15);
  }

  @Property(seed = "2", tries = 300)
  void bytesAreConservedToHalfASlot(
      @ForAll @IntRange(min = 11, max = 600) int tenths, @ForAll long seed) {
    Random random = new Random(seed);
    DoubleUnaryOperator octetsAt = varying(random, 0.5, 1);
    double[] rates = poll(octetsAt, tenths / 10.0, tenths / 10.0, random);
    assertThat(
            Arrays.stream(rates).filter(rate -> !Double.isNaN(rate)).map(rate -> 10 * rate).sum())
        .isCloseTo(
            octetsAt.applyAsDouble(10 * SLOTS),
            within(5 * Arrays.stream(rates).filter(rate -> rate > 0).max().orElseThrow()));
    assertThat(rates[SLOTS - 1]).isZero();
  }

  @Test
  void varyingTrafficReadsBetterThanUncorrected() {
    for (double period : new double[] {3, 7}) {
      for (double spread : new double[] {0.03, 0.1}) {
        DoubleUnaryOperator octetsAt = varying(new Random(5), 0.9, spread);
        double corrected = error(octetsAt, poll(octetsAt, period, period, new Random(6)));
        double uncorrected = error(octetsAt, poll(octetsAt, period, 0, new Random(6)));
        assertThat(corrected).isLessThan(0.7 * uncorrected);
      }
    }
  }

  private static double error(DoubleUnaryOperator octetsAt, double[] rates) {
    return IntStream.range(15, SLOTS - 25)
        .filter(slot -> !Double.isNaN(rates[slot]))
        .mapToDouble(
            slot ->
                Math.abs(
                    10
                            * rates[slot]
                            / (octetsAt.applyAsDouble(10 * slot)
                                - octetsAt.applyAsDouble(10 * slot - 10))
                        - 1))
        .average()
        .orElseThrow();
  }
}
