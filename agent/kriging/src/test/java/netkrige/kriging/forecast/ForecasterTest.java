package netkrige.kriging.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.kriging.Bench;
import netkrige.kriging.ModelState;
import netkrige.kriging.Networks;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.Worker;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Forecast;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecasterTest {
  private final Topology ring = Networks.of("a-b", "b-c", "c-d", "d-a:2");
  private final BitSet polled = Bench.linksExcept(ring, 1);

  @ParameterizedTest
  @CsvSource({"60, 1, 3000", "60, 30, 5000", "900, 1, 1000", "900, 24, 2500", "900, 96, 3500"})
  void beatsTheLastValueWithBandsThatHold(int intervalSeconds, int horizon, int slotCount) {
    Bench bench = new Bench(ring, intervalSeconds, 3);
    Model model =
        new Model(Bench.DEFAULT, bench.surveyed(), polled, intervalSeconds, true, Worker.INLINE);
    bench.run(model, polled, slotCount / 2);
    List<double[]> truths = new ArrayList<>();
    List<List<Forecast>> forecasts = new ArrayList<>();
    for (int slot = 0; slot < slotCount; slot++) {
      model.step(bench.next(polled));
      truths.add(bench.truth);
      forecasts.add(
          IntStream.range(0, 8)
              .mapToObj(
                  link -> model.forecast(link, (long) horizon * intervalSeconds).orElseThrow())
              .toList());
    }
    double error = 0;
    double lastValueError = 0;
    double[] held = new double[2];
    for (int slot = horizon; slot < slotCount; slot++) {
      for (int link = 0; link < 8; link++) {
        Forecast forecast = forecasts.get(slot - horizon).get(link);
        double truth = truths.get(slot)[link];
        error += Math.abs(forecast.bps() - truth);
        lastValueError += Math.abs(truths.get(slot - horizon)[link] - truth);
        held[polled.get(link) ? 0 : 1] +=
            forecast.lower() <= truth && truth <= forecast.upper()
                ? 1.0 / (slotCount - horizon)
                : 0;
      }
    }
    assertThat(error).isLessThan(lastValueError);
    assertThat(held[0] / 6).isBetween(0.92, 0.98);
    assertThat(held[1] / 2).isGreaterThan(0.9);
  }

  @Test
  void theChanceOfPassingARateMatchesHowOftenThatHappens() {
    Bench bench = new Bench(ring, 300, 5);
    Model model = new Model(Bench.DEFAULT, bench.surveyed(), polled, 300, true, Worker.INLINE);
    bench.run(model, polled, 1500);
    double limitBps =
        1.4 * new RoutingMatrix(ring, bench.routes).loads(bench.simulation.moments().meanBps())[0];
    int slotCount = 6000;
    double[] chances = new double[slotCount];
    double[] rates = new double[slotCount];
    for (int slot = 0; slot < slotCount; slot++) {
      rates[slot] = model.step(bench.next(polled)).estimates().bps()[0];
      chances[slot] = model.chanceAbove(0, 3600, limitBps);
    }
    for (double[] range : new double[][] {{0, 0.1}, {0.1, 0.5}, {0.5, 1.01}}) {
      int[] slots =
          IntStream.range(0, slotCount - 12)
              .filter(slot -> chances[slot] >= range[0] && chances[slot] < range[1])
              .toArray();
      double passed =
          IntStream.of(slots)
              .filter(
                  slot -> Arrays.stream(rates, slot + 1, slot + 13).anyMatch(bps -> bps > limitBps))
              .count();
      assertThat(passed / slots.length)
          .isCloseTo(
              IntStream.of(slots).mapToDouble(slot -> chances[slot]).average().orElseThrow(),
              within(0.1));
    }
  }

  @Test
  void aForecastComesWhenTheStatedHistoryIsThere() {
    Bench bench = new Bench(ring, 300, 3);
    Model model = new Model(Bench.DEFAULT, bench.surveyed(), polled, 300, true, Worker.INLINE);
    bench.run(model, polled, (int) model.historyNeededSeconds(3600) / 300 - 1);
    assertThat(model.forecast(0, 3600)).isEmpty();
    assertThat(model.chanceAbove(0, 3600, 1e9)).isNaN();
    bench.run(model, polled, 1);
    assertThat(model.forecast(0, 3600)).isPresent();

    bench.slot += 10 * 288;
    bench.run(model, polled, 2);
    assertThat(model.forecast(0, 3600)).isEmpty();
  }

  @Test
  void linksWithNoHistorySaveNothing() {
    Map<String, float[]> entries = new HashMap<>();
    new Forecaster(Bench.mesh(), 10).save(new ModelState(entries, Bench.mesh()));
    assertThat(entries).isEmpty();
  }
}
