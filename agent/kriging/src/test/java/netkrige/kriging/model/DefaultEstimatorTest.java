package netkrige.kriging.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.kriging.Bench;
import netkrige.kriging.ModelState;
import netkrige.kriging.Networks;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.synthetic.Simulation;
import netkrige.kriging.synthetic.Traffic;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.Readings;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DefaultEstimatorTest {
  private static final int DAY = 288;
  private final Topology mesh = Bench.mesh();
  private final BitSet all = Bench.linksExcept(mesh);
  private final Bench bench = new Bench(mesh, 300, 1);

  static Model restored(Model old, Topology before, Model fresh, Topology after) {
    Map<String, float[]> saved = new TreeMap<>();
    old.save(new ModelState(saved, before));
    fresh.restore(new ModelState(saved, after));
    return fresh;
  }

  @Property(tries = 60, seed = "4")
  void estimatesAreOrderedFiniteAndWithinCapacityWhateverIsRead(@ForAll long seed) {
    Random random = new Random(seed);
    Topology topology = Networks.random(random);
    topology =
        random.nextBoolean()
            ? Networks.withTypical(topology, 0, random.nextInt(3) * 1e9)
            : topology;
    Bench source =
        new Bench(
            topology,
            600,
            Simulation.of(
                new Prior(topology, null),
                new Traffic(Traffic.Source.STABLE, 0.9, 1.3, 0.3),
                256,
                seed));
    BitSet polled = new BitSet();
    int density = random.nextInt(4);
    IntStream.range(0, topology.rowCount())
        .filter(row -> random.nextInt(3) < density)
        .forEach(polled::set);
    Model model =
        new Model(
            Bench.DEFAULT,
            random.nextBoolean() ? source.surveyed() : new Prior(topology, null),
            polled,
            600,
            true,
            Worker.INLINE);
    double scale = random.nextInt(4) == 0 ? 0 : 1;
    for (int slot = 0; slot < 80; slot++) {
      if (random.nextInt(15) == 0) {
        source.takeDown(random.ints(random.nextInt(3), 0, topology.cableCount()).toArray());
      }
      source.slot += random.nextInt(40) == 0 ? 200 : 0;
      Readings readings = source.next(polled);
      boolean isBlackout = random.nextInt(10) == 0;
      polled.stream()
          .forEach(
              row ->
                  readings.bps()[row] *=
                      isBlackout || random.nextInt(10) == 0
                          ? Double.NaN
                          : random.nextInt(200) == 0 ? 1e9 : scale);
      Estimates estimates = model.step(readings).estimates();
      for (int link = 0; link < topology.linkCount(); link++) {
        if (estimates.kind()[link] == Kind.MEASURED) {
          assertThat(estimates.bps()[link]).isEqualTo(readings.bps()[link]);
        } else {
          assertThat(Double.isNaN(estimates.bps()[link]))
              .as("slot %d link %d", slot, link)
              .isEqualTo(estimates.evidence()[link] == null);
        }
        if (!Double.isNaN(estimates.expected()[link])) {
          assertThat(estimates.lower()[link]).isBetween(0.0, estimates.expected()[link]);
          assertThat(estimates.upper()[link])
              .isBetween(estimates.expected()[link], Bench.ceilingBps(model, topology, link));
        }
        model
            .forecast(link, 600)
            .ifPresent(
                forecast ->
                    assertThat(forecast.bps())
                        .isFinite()
                        .isBetween(forecast.lower(), forecast.upper()));
      }
    }
  }

  @Test
  void mixesEvidenceAndWritesNothingForAnIslandWithNone() {
    Topology split = Networks.withTypical(Networks.of("a-b", "b-c", "c-d", "x-y"), 2, 2e9);
    Bench source = new Bench(split, 300, 1);
    BitSet polled = Networks.rows(0, 1);
    Model model = source.model(new Prior(split, null), polled);
    source.run(model, polled, 20);

    Estimates estimates = source.run(model, Networks.rows(0), 1).last;

    assertThat(Arrays.copyOf(estimates.evidence(), 8))
        .containsExactly(
            null,
            Evidence.HISTORY,
            Evidence.TYPICAL,
            Evidence.TOPOLOGY,
            Evidence.TOPOLOGY,
            Evidence.TOPOLOGY,
            null,
            null);
    assertThat(estimates.bps()[6]).isNaN();
    assertThat(estimates.bps()[2]).isCloseTo(2e9, withinPercentage(40));
  }

  @Test
  void fillsASilentRouterWithBandsThatWidenAndHold() {
    BitSet polled = Bench.linksExcept(mesh, 1);
    Model model = bench.model(bench.surveyed(), polled);
    bench.run(model, polled, 3 * DAY);
    double virtualWidth = bench.run(model, polled, 1, 2, 3).width();
    BitSet rest = Bench.linksExcept(mesh, 1, 0, 8);

    double[] lastBps = bench.truth;
    long slot = bench.slot;
    Bench.Tally first = bench.run(model, rest, 1, 0, 1, 16, 17);
    Bench.Tally later = bench.run(model, rest, DAY / 2, 0, 1, 16, 17);

    assertThat(first.last.kind()[0]).isEqualTo(Kind.FILLED);
    assertThat(later.width()).isGreaterThan(1.2 * first.width());
    assertThat(later.coverage()).isGreaterThan(0.9);

    assertThat(bench.run(model, rest, 1, 2, 3).width()).isGreaterThan(virtualWidth);
    Bench.Tally lastValue = new Bench.Tally();
    for (bench.slot = slot + 1; bench.slot <= slot + DAY / 2; ) {
      Readings frozen = new Readings(bench.next(rest).time(), lastBps, new BitSet());
      lastValue.add(
          new Model.Step(frozen, Estimates.of(frozen, all), new BitSet(), List.of()),
          bench.truth,
          0,
          1,
          16,
          17);
    }
    assertThat(later.error()).isLessThan(0.7 * lastValue.error());
  }

  @Test
  void aCableThatWasMeasuredStaysABetterSensorThroughRestartsAndWeeks() {
    BitSet rest = Bench.linksExcept(mesh, 2);
    Prior prior = new Prior(mesh, null);
    Model before = bench.model(prior, all);
    bench.run(before, all, 3 * DAY);
    Model unplugged = restored(before, mesh, bench.model(prior, rest), mesh);
    bench.run(unplugged, rest, 9 * DAY);
    long slot = bench.slot;

    Bench.Tally remembered =
        bench.run(restored(unplugged, mesh, bench.model(prior, rest), mesh), rest, DAY, 4, 5);
    bench.slot = slot;
    Bench.Tally never = bench.run(bench.model(prior, rest), rest, DAY, 4, 5);

    assertThat(remembered.last.kind()[4]).isEqualTo(Kind.VIRTUAL);
    assertThat(remembered.last.evidence()[4]).isEqualTo(Evidence.HISTORY);
    assertThat(remembered.error()).isLessThan(never.error());
    assertThat(remembered.width()).isLessThan(never.width());
    assertThat(remembered.coverage()).isGreaterThan(0.9);
  }

  @Test
  void aConfigChangeKeepsWhatStillApplies() {
    Model before = bench.model(new Prior(mesh, null), all);
    bench.run(before, all, 2 * DAY);
    // The first cable is gone from the config, so every other link has a new position.
    Topology changed =
        new Topology(mesh.nodes(), mesh.links().subList(2, mesh.links().size()), List.of());
    Model after =
        restored(
            before,
            mesh,
            bench.model(new Prior(changed, null), Bench.linksExcept(changed)),
            changed);
    Readings readings = bench.next(Bench.linksExcept(mesh, 3));

    Estimates estimates =
        after
            .step(
                new Readings(
                    readings.time(),
                    Arrays.copyOfRange(readings.bps(), 2, mesh.rowCount()),
                    new BitSet()))
            .estimates();

    assertThat(estimates.evidence()[4]).isEqualTo(Evidence.HISTORY);
    assertThat(estimates.bps()[4]).isCloseTo(bench.truth[6], withinPercentage(20));
  }

  @Test
  void oneWildReadingIsSoonForgotten() {
    BitSet polled = Bench.linksExcept(mesh, 1);
    Model model = bench.model(new Prior(mesh, null), polled);
    bench.run(model, polled, DAY);
    Bench.Tally before = bench.run(model, polled, DAY, 2, 3);
    Readings wild = bench.next(polled);
    wild.bps()[0] = 1e18;
    model.step(wild);

    Bench.Tally after = bench.run(model, polled, DAY, 2, 3);

    assertThat(after.width()).isLessThan(1.2 * before.width());
    assertThat(after.error()).isLessThan(before.error() + 0.03);
    assertThat(after.raised()).isEmpty();
  }

  /** Half of the routers refresh their counters every 3 s, and every reply is up to 0.3 s late. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bandsHoldAtTenSecondsWithCounterCachesAndJitter(boolean isSurveyed) {
    Bench.Tally virtual = new Bench.Tally();
    Bench.Tally filled = new Bench.Tally();
    for (int seed = 1; seed <= 3; seed++) {
      Bench fast = new Bench(mesh, 10, seed);
      Topology hinted = mesh;
      double[] usual =
          new RoutingMatrix(mesh, fast.routes).loads(fast.simulation.moments().meanBps());
      Random random = new Random(seed);
      int[] hidden = {2, 3, 8, 9, 18, 19};
      for (int link : hidden) {
        hinted =
            Networks.withTypical(
                hinted, link, usual[link] * Math.exp(0.25 * random.nextGaussian()));
      }
      BitSet polled = Bench.linksExcept(mesh, 1, 4, 9);
      Model model = fast.model(isSurveyed ? fast.surveyed() : new Prior(hinted, null), polled);
      double[] lateSeconds = new double[mesh.nodes().size()];
      for (int slot = 0; slot < 8_000; slot++) {
        boolean isSilent = slot > 1_000 && slot % 200 < 30;
        Readings readings = fast.next(isSilent ? Bench.linksExcept(mesh, 1, 4, 9, 6) : polled);
        double[] previous = lateSeconds.clone();
        long second = readings.time().getEpochSecond();
        Arrays.setAll(
            lateSeconds,
            node -> 0.3 * random.nextDouble() - (node % 2 == 0 ? (second + 0.7 * node) % 3 : 0));
        for (int link : polled.stream().toArray()) {
          int node = mesh.nodeOf(link & ~1);
          readings.bps()[link] *= 1 + (lateSeconds[node] - previous[node]) / 10;
        }
        Model.Step step = model.step(readings);
        virtual.add(step, fast.truth, slot > 360 ? hidden : new int[0]);
        filled.add(step, fast.truth, isSilent ? new int[] {12, 13} : new int[0]);
      }
    }
    assertThat(virtual.coverage()).isBetween(0.9, 0.99);
    assertThat(filled.coverage()).isBetween(0.9, 0.99);
  }

  @Test
  void whatIsKeptDoesNotGrowWithTime() {
    Topology pair = Networks.of("a-b");
    Bench source = new Bench(pair, 600, 1);
    BitSet polled = Networks.rows(0, 1);
    Model model = new Model(Bench.DEFAULT, new Prior(pair, null), polled, 600, true, Worker.INLINE);
    int[] floats = new int[2];
    for (int i = 0; i < 2; i++) {
      source.run(model, polled, 128 * 20);
      Map<String, float[]> saved = new TreeMap<>();
      model.save(new ModelState(saved, pair));
      floats[i] = saved.values().stream().mapToInt(entry -> entry.length).sum();
    }
    assertThat(floats[1]).isCloseTo(floats[0], withinPercentage(3));
  }
}
