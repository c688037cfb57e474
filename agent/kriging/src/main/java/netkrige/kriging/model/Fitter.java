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
import netkrige.kriging.anomaly.LogRegression;
import netkrige.kriging.findings.Expectation;
import netkrige.kriging.findings.Misrouting;
import netkrige.kriging.findings.Suspects;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.FlowLearner;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.history.MissingRows;
import netkrige.kriging.history.Moments;
import netkrige.kriging.history.Regression;
import netkrige.kriging.history.RetiredLinkModel;
import netkrige.kriging.history.Sample;
import netkrige.kriging.history.TrainingWindow;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.slow.SlowFit;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Fits the default model to a window of slots. Flows are learned under the usual routes and then
 * laid over the present ones, so a failure needs no new history. A past reading counts for some
 * routes only if its row carried the same flows then. For one thread at a time.
 */
final class Fitter {
  /**
   * A row that has had no reading for this long leaves the regression and becomes a {@link
   * RetiredLinkModel}.
   */
  private static final long RETIRE_SECONDS = 86_400;

  private static final int LEAST_SLOTS_TO_RETIRE = 12;

  private final Topology topology;
  private final BitSet polledRows;
  private final FlowLearner learner;
  private final Map<RoutingState, double[]> fingerprints = new HashMap<>();

  Fitter(Prior prior, BitSet polledRows, long intervalSeconds) {
    this.polledRows = polledRows;
    topology = prior.topology();
    learner = new FlowLearner(prior, intervalSeconds);
  }

  /**
   * Fits for the routes of the newest slot.
   *
   * @param retired what is known of retired rows so far
   * @param relearns whether to learn the flows again, or only to lay them over the routes
   */
  Fit fit(
      List<Sample> samples,
      SlowLevels slow,
      Suspects suspects,
      @Nullable Learning previous,
      List<RetiredLinkModel> retired,
      boolean relearns) {
    Sample newest = samples.get(samples.size() - 1);
    RoutingState routes = newest.routes();
    Set<RoutingState> inUse =
        Stream.concat(
                samples.stream().map(Sample::routes),
                retired.stream().map(RetiredLinkModel::routes))
            .collect(Collectors.toSet());
    fingerprints.keySet().retainAll(inUse);
    long[] lastSeconds = lastReadings(samples);
    BitSet active = new BitSet();
    polledRows.stream()
        .filter(row -> lastSeconds[row] > newest.second() - RETIRE_SECONDS && !slow.isSlow(row))
        .forEach(active::set);

    Moments moments = moments(samples, active, routes);
    // A suspect row still has its own history, but says nothing of the flows or of other rows.
    BitSet trustedRows = (BitSet) active.clone();
    trustedRows.andNot(suspects.rows());
    Moments trusted = trustedRows.equals(active) ? moments : moments(samples, trustedRows, routes);
    SlowLevels trustedSlow = slow.without(suspects.rows());
    Learning learning = previous;
    if (learning == null
        || relearns
        || !learning.suspectRows().equals(suspects.rows())
        || joinsMore(routes, learning.flows().routes())) {
      RoutingState usual = TrainingWindow.usualRoutes(samples);
      // Nothing can be learned of flows that had no path.
      usual = joinsMore(routes, usual) ? routes : usual;
      Moments ofUsual = usual.equals(routes) ? trusted : moments(samples, trustedRows, usual);
      double[] slowBps = usualLevels(trustedSlow, sameRows(routes, usual), previous);
      learning =
          learn(
              samples,
              usual,
              ofUsual,
              slowBps,
              previous,
              retired,
              lastSeconds,
              active,
              suspects.rows());
    }
    FlowFit routed = learning.flows().under(routes);
    RowSubset known = moments.rows();
    RowSubset modelled =
        new RowSubset(
            topology.rowCount(),
            row -> topology.isLink(row) || polledRows.get(row) || slow.isSlow(row));
    DMatrixRMaj covariance = routed.covarianceOf(modelled);
    int[] inputs = modelled.positionsOf(known);
    SlowFit slowFit = new SlowFit(slow, trusted.rows(), routed, modelled, covariance);
    RowSubset virtual =
        new RowSubset(
            topology.rowCount(),
            row ->
                modelled.contains(row)
                    && !known.contains(row)
                    && !slow.isSlow(row)
                    && !routes.isDown(row));
    DMatrixRMaj ofKnown = Matrices.select(covariance, inputs, inputs);
    return new Fit(
        newest.second(),
        routes,
        learning,
        new Regression(known, moments.meanBps(), moments.precision(ofKnown)),
        LogRegression.of(moments, ofKnown),
        slowFit,
        new VirtualRows(
            virtual,
            learning.flows(),
            routed,
            trusted,
            trustedSlow,
            modelled,
            covariance,
            Misrouting.of(routed, suspects.misfitBps())),
        learning.retired().stream()
            .filter(model -> virtual.contains(model.row()) || routes.isDown(model.row()))
            .flatMap(model -> model.onlyFrom(sameRows(model.routes(), routes)).stream())
            .toList(),
        routes.equals(learning.flows().routes()),
        fingerprints(routes),
        suspects,
        Expectation.of(routed, samples));
  }

  /** A slow row that a failure has changed keeps the level that it had. */
  private static double[] usualLevels(
      SlowLevels slow, BitSet unchangedRows, @Nullable Learning previous) {
    double[] levelBps = slow.levelBps().clone();
    int[] changed =
        IntStream.range(0, levelBps.length)
            .filter(row -> slow.isSlow(row) && !unchangedRows.get(row))
            .toArray();
    double[] formerBps =
        previous == null || changed.length == 0 ? null : previous.flows().loadsBps();
    IntStream.of(changed)
        .forEach(row -> levelBps[row] = formerBps == null ? Double.NaN : formerBps[row]);
    return levelBps;
  }

  private Learning learn(
      List<Sample> samples,
      RoutingState usual,
      Moments moments,
      double[] slowBps,
      @Nullable Learning previous,
      List<RetiredLinkModel> known,
      long[] lastSeconds,
      BitSet active,
      BitSet suspectRows) {
    Map<Integer, RetiredLinkModel> retired = new HashMap<>();
    known.forEach(model -> retired.put(model.row(), model));
    BitSet retiring = new BitSet();
    double[] formerBps = Matrices.vector(topology.rowCount(), row -> Double.NaN);
    for (int row = 0; row < formerBps.length; row++) {
      RetiredLinkModel model = retired.get(row);
      retiring.set(
          row,
          !active.get(row)
              && !suspectRows.get(row)
              && topology.isLink(row)
              && lastSeconds[row] > (model == null ? Long.MIN_VALUE : model.lastSecond()));
      if (retiring.get(row)) {
        formerBps[row] = medianReading(samples, row);
      } else if (model != null) {
        formerBps[row] = model.levelBps();
      }
    }
    long second = samples.get(samples.size() - 1).second();
    // While the window is young its levels still move, so the test is repeated as it doubles.
    boolean retests =
        previous == null
            || !previous.suspectRows().equals(suspectRows)
            || second - previous.levelsTestedSecond()
                >= Math.max(3_600, Math.min(86_400, moments.spanSeconds() / 2));
    FlowFit flows =
        learner.fit(
            usual,
            moments,
            slowBps,
            formerBps,
            previous == null ? null : previous.flows(),
            retests);
    for (List<Integer> together :
        retiring.stream()
            .boxed()
            .collect(Collectors.groupingBy(row -> lastSeconds[row] / 3_600))
            .values()) {
      long lastSecond = together.stream().mapToLong(row -> lastSeconds[row]).max().orElseThrow();
      retire(samples, active, together, lastSecond, flows)
          .forEach(model -> retired.put(model.row(), model));
    }
    return new Learning(
        flows,
        retired.values().stream()
            .sorted(Comparator.comparingLong(RetiredLinkModel::lastSecond).reversed())
            .toList(),
        previous == null || retests ? second : previous.levelsTestedSecond(),
        suspectRows);
  }

  /** Learns models of retiring rows from the slots up to the rows' last reading. */
  private List<RetiredLinkModel> retire(
      List<Sample> samples, BitSet active, List<Integer> rows, long lastSecond, FlowFit flows) {
    List<Sample> before = samples.stream().filter(sample -> sample.second() <= lastSecond).toList();
    BitSet candidates = (BitSet) active.clone();
    rows.stream()
        .filter(
            row ->
                before.stream().filter(sample -> sample.isMeasured(row)).count()
                    >= LEAST_SLOTS_TO_RETIRE)
        .forEach(candidates::set);
    if (candidates.equals(active)) {
      return List.of();
    }
    Moments moments = moments(before, candidates, flows.routes());
    RowSubset known = moments.rows();
    int[] retiring =
        IntStream.range(0, known.size()).filter(i -> !active.get(known.row(i))).toArray();
    DMatrixRMaj precision = moments.precision(flows.covarianceOf(known));
    return RetiredLinkModel.learn(
        moments, MissingRows.of(known, precision, retiring), lastSecond, flows.routes());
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

  private Moments moments(List<Sample> samples, BitSet candidates, RoutingState routes) {
    BitSet up = (BitSet) candidates.clone();
    up.andNot(routes.downLinks());
    Map<RoutingState, BitSet> known = new HashMap<>();
    return Moments.of(
        samples, up, then -> known.computeIfAbsent(then, key -> sameRows(key, routes)));
  }

  /** The rows that carry the same flows under both routes. */
  private BitSet sameRows(RoutingState one, RoutingState other) {
    BitSet same = RoutingMatrix.sameRows(fingerprints(one), fingerprints(other));
    BitSet switched = (BitSet) one.downLinks().clone();
    switched.xor(other.downLinks());
    same.andNot(switched);
    return same;
  }

  private double[] fingerprints(RoutingState routes) {
    return fingerprints.computeIfAbsent(
        routes, key -> new RoutingMatrix(topology, key).fingerprints());
  }

  /** Whether some routers can reach each other only under the first routes. */
  private boolean joinsMore(RoutingState routes, RoutingState other) {
    return IntStream.range(topology.linkCount(), topology.rowCount())
        .anyMatch(edge -> fingerprints(routes)[edge] > fingerprints(other)[edge] + 0.5);
  }
}
