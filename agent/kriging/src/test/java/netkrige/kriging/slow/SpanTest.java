package netkrige.kriging.slow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SpanTest {
  private static final int POINTS = 400;

  private static double mean(Span span, DoubleUnaryOperator ofTime) {
    return IntStream.range(0, POINTS)
        .mapToDouble(i -> ofTime.applyAsDouble(span.start() + span.seconds() * (i + 0.5) / POINTS))
        .average()
        .orElseThrow();
  }

  @Property(tries = 50, seed = "1")
  void theClosedFormsAgreeWithNumericalIntegration(@ForAll long seed) {
    Random random = new Random(seed);
    double start = 1.8e9 + 1e5 * random.nextDouble();
    Span span = new Span(start, start + Math.pow(10, 5.3 * random.nextDouble()));
    double tau = span.seconds() * Math.pow(10, 7 * random.nextDouble() - 1);
    double second = start + span.seconds() * (3 * random.nextDouble() - 1);
    DoubleUnaryOperator correlation = at -> mean(span, t -> Math.exp(-Math.abs(t - at) / tau));

    assertThat(span.correlationWith(second, tau))
        .isCloseTo(correlation.applyAsDouble(second), within(1e-4));
    assertThat(span.varianceShare(tau)).isCloseTo(mean(span, correlation), within(1e-4));
    assertThat(span.meanWave(86_400)[1])
        .isCloseTo(mean(span, t -> Math.sin(2 * Math.PI * t / 86_400)), within(1e-4));
  }
}
