package netkrige.kriging.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.FlowLearner;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.history.DarkSet;
import netkrige.kriging.history.Moments;
import netkrige.kriging.history.Regression;
import netkrige.kriging.history.Sample;
import netkrige.kriging.history.Sensor;
import netkrige.kriging.history.Window;
import netkrige.kriging.routing.Routes;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.routing.Topology;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Fits the default model to a window of slots. Flows are learned under the usual routes and then
 * laid over the present ones, so a failure needs no new history. A past reading counts for some
 * routes only if its row carried the same flows then. For one thread at a time.
 */
final class Fitter {
  /** A row that has been dark this long leaves the regression and becomes a {@link Sensor}. */
  private static final long RETIRE_SECONDS = 86_400;

  private static final int LEAST_SENSOR_SLOTS = 12;

  private final Prior prior;
  private final Topology topology;
  private final BitSet polledRows;
  private final FlowLearner learner;
  private final Map<Routes, double[]> fingerprints = new HashMap<>();

  Fitter(Prior prior, BitSet polledRows, long intervalSeconds) {
    this.prior = prior;
    this.polledRows = polledRows;
    topology = prior.topology();
    learner = new FlowLearner(prior, intervalSeconds);
  }

  /**
   * Fits for the routes of the newest slot.
   *
   * @param sensors what is known of retired rows so far
   * @param relearns whether to learn the flows again, or only to lay them over the routes
   */
  Fit fit(
      List<Sample> samples, @Nullable Learning previous, List<Sensor> sensors, boolean relearns) {
    Sample newest = samples.get(samples.size() - 1);
    Routes routes = newest.routes();
    Set<Routes> inUse =
        Stream.concat(samples.stream().map(Sample::routes), sensors.stream().map(Sensor::routes))
            .collect(Collectors.toSet());
    fingerprints.keySet().retainAll(inUse);
    long[] lastSeconds = lastReadings(samples);
    BitSet active = new BitSet();
    polledRows.stream()
        .filter(row -> lastSeconds[row] > newest.second() - RETIRE_SECONDS)
        .forEach(active::set);

    Moments moments = moments(samples, active, routes);
    Learning learning = previous;
    if (learning == null || relearns || joinsMore(routes, learning.flows().routes())) {
      Routes usual = Window.usualRoutes(samples);
      // Nothing can be learned of flows that had no path.
      usual = joinsMore(routes, usual) ? routes : usual;
      learning =
          learn(
              samples,
              usual,
              usual.equals(routes) ? moments : moments(samples, active, usual),
              previous,
              sensors,
              lastSeconds,
              active);
    }
    FlowFit routed = learning.flows().under(routes);
    int[] position = Matrices.positions(moments.rows(), topology.rowCount());
    int[] modelled =
        IntStream.range(0, topology.rowCount())
            .filter(row -> row < topology.links().size() || polledRows.get(row))
            .toArray();
    DMatrixRMaj covariance = routed.covarianceOf(modelled);
    int[] inputs =
        IntStream.range(0, modelled.length).filter(i -> position[modelled[i]] >= 0).toArray();
    int[] virtual =
        IntStream.of(modelled).filter(row -> position[row] < 0 && !routes.isDown(row)).toArray();
    return new Fit(
        newest.second(),
        routes,
        learning,
        new Regression(
            moments.rows(),
            moments.meanBps(),
            moments.precision(Matrices.select(covariance, inputs, inputs))),
        new VirtualRows(virtual, learning.flows(), routed, moments, modelled, covariance),
        learning.sensors().stream()
            .filter(sensor -> position[sensor.row()] < 0)
            .flatMap(sensor -> sensor.onlyFrom(sameRows(sensor.routes(), routes)).stream())
            .toList(),
        routes.equals(learning.flows().routes()),
        fingerprints(routes));
  }

  private Learning learn(
      List<Sample> samples,
      Routes usual,
      Moments moments,
      @Nullable Learning previous,
      List<Sensor> known,
      long[] lastSeconds,
      BitSet active) {
    Map<Integer, Sensor> sensors = new HashMap<>();
    known.forEach(sensor -> sensors.put(sensor.row(), sensor));
    BitSet retiring = new BitSet();
    double[] hintBps = Matrices.vector(topology.rowCount(), prior::typicalBps);
    for (int row = 0; row < hintBps.length; row++) {
      Sensor sensor = sensors.get(row);
      retiring.set(
          row,
          !active.get(row)
              && row < topology.links().size()
              && lastSeconds[row] > (sensor == null ? Long.MIN_VALUE : sensor.lastSecond()));
      if (retiring.get(row)) {
        hintBps[row] = medianReading(samples, row);
      } else if (sensor != null) {
        hintBps[row] = sensor.levelBps();
      }
    }
    long second = samples.get(samples.size() - 1).second();
    // While the window is young its levels still move, so the test is repeated as it doubles.
    boolean retests =
        previous == null
            || second - previous.levelsTestedSecond()
                >= Math.max(3_600, Math.min(86_400, moments.spanSeconds() / 2));
    FlowFit flows =
        learner.fit(usual, moments, hintBps, previous == null ? null : previous.flows(), retests);
    for (List<Integer> together :
        retiring.stream()
            .boxed()
            .collect(Collectors.groupingBy(row -> lastSeconds[row] / 3_600))
            .values()) {
      long lastSecond = together.stream().mapToLong(row -> lastSeconds[row]).max().orElseThrow();
      retire(samples, active, together, lastSecond, flows)
          .forEach(sensor -> sensors.put(sensor.row(), sensor));
    }
    return new Learning(
        flows,
        sensors.values().stream()
            .sorted(Comparator.comparingLong(Sensor::lastSecond).reversed())
            .toList(),
        previous == null || retests ? second : previous.levelsTestedSecond());
  }

  /** Learns sensors from the slots up to the rows' last reading. */
  private List<Sensor> retire(
      List<Sample> samples, BitSet active, List<Integer> rows, long lastSecond, FlowFit flows) {
    List<Sample> before = samples.stream().filter(sample -> sample.second() <= lastSecond).toList();
    BitSet candidates = (BitSet) active.clone();
    rows.stream()
        .filter(
            row ->
                before.stream().filter(sample -> sample.isMeasured(row)).count()
                    >= LEAST_SENSOR_SLOTS)
        .forEach(candidates::set);
    if (candidates.equals(active)) {
      return List.of();
    }
    Moments moments = moments(before, candidates, flows.routes());
    int[] dark =
        IntStream.range(0, moments.rows().length)
            .filter(i -> !active.get(moments.rows()[i]))
            .toArray();
    DMatrixRMaj precision = moments.precision(flows.covarianceOf(moments.rows()));
    return Sensor.learn(
        moments, DarkSet.of(precision, dark), lastSecond, flows.routes(), topology.rowCount());
  }

  private static double medianReading(List<Sample> samples, int row) {
    double[] readings =
        samples.stream()
            .filter(sample -> sample.isMeasured(row))
            .mapToDouble(sample -> sample.bps()[row])
            .sorted()
            .toArray();
    return readings[readings.length / 2];
  }

  private long[] lastReadings(List<Sample> samples) {
    long[] lastSeconds = new long[topology.rowCount()];
    Arrays.fill(lastSeconds, Long.MIN_VALUE);
    for (Sample sample : samples) {
      for (int row = 0; row < lastSeconds.length; row++) {
        lastSeconds[row] = sample.isMeasured(row) ? sample.second() : lastSeconds[row];
      }
    }
    return lastSeconds;
  }

  private Moments moments(List<Sample> samples, BitSet candidates, Routes routes) {
    BitSet up = (BitSet) candidates.clone();
    up.andNot(routes.downLinks());
    Map<Routes, BitSet> known = new HashMap<>();
    return Moments.of(
        samples, up, then -> known.computeIfAbsent(then, key -> sameRows(key, routes)));
  }

  /** The rows that carry the same flows under both routes. */
  private BitSet sameRows(Routes one, Routes other) {
    BitSet same = RoutingMatrix.sameRows(fingerprints(one), fingerprints(other));
    BitSet switched = (BitSet) one.downLinks().clone();
    switched.xor(other.downLinks());
    same.andNot(switched);
    return same;
  }

  private double[] fingerprints(Routes routes) {
    return fingerprints.computeIfAbsent(routes, key -> key.matrix(topology).fingerprints());
  }

  /** Whether some routers can reach each other only under the first routes. */
  private boolean joinsMore(Routes routes, Routes other) {
    return IntStream.range(topology.links().size(), topology.rowCount())
        .anyMatch(edge -> fingerprints(routes)[edge] > fingerprints(other)[edge] + 0.5);
  }
}
