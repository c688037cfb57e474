package netkrige.kriging.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.Estimator;
import netkrige.kriging.ModelState;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.anomaly.Detector;
import netkrige.kriging.anomaly.Sensitivity;
import netkrige.kriging.findings.Checks;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.LearnedFlows;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.history.GapFiller;
import netkrige.kriging.history.MissingRows;
import netkrige.kriging.history.Regression;
import netkrige.kriging.history.Sample;
import netkrige.kriging.history.TrainingWindow;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.slow.SlowLevels;
import netkrige.kriging.slow.SlowRows;
import netkrige.network.Disagreement;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Evidence;
import netkrige.network.FindingType;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * The default model. In each slot it fills the gaps among the rows with history, tests the measured
 * ones against each other, and kriges the rest, all from the last fit. Its memory does not grow
 * with time. Not thread-safe.
 */
public final class DefaultEstimator implements Estimator {
  private final Topology topology;
  private final BitSet polledRows;
  private final long intervalSeconds;
  private final TrainingWindow window;
  private final Refits refits;
  private final GapFiller filler;
  private final Detector detector;
  private final SlowRows slow;
  private final Checks checks;
  private final CredibleRates credible;
  private @Nullable Fit lastFit;
  private boolean hasAdopted;

  /** Those of the last slot, which may have been before a restart. */
  private double[] answeredFingerprints;

  /** What each row carried in the last slot whose routes had a fit. */
  private double[] settledUpperBps;

  public DefaultEstimator(
      Prior prior,
      BitSet polledRows,
      long intervalSeconds,
      Sensitivity sensitivity,
      Worker worker) {
    topology = prior.topology();
    this.polledRows = polledRows;
    this.intervalSeconds = intervalSeconds;
    window = new TrainingWindow(topology);
    slow = new SlowRows(topology.rowCount(), polledRows, intervalSeconds);
    checks = new Checks(topology, polledRows, intervalSeconds);
    credible = new CredibleRates(topology, polledRows, checks::capacityBps);
    refits =
        new Refits(
            new Fitter(prior, polledRows, intervalSeconds),
            slow::levels,
            checks::suspects,
            worker,
            intervalSeconds);
    filler = new GapFiller(topology.rowCount(), intervalSeconds);
    detector = new Detector(topology.rowNames(), intervalSeconds, sensitivity);
    settledUpperBps = new double[topology.rowCount()];
    answeredFingerprints = new double[topology.rowCount()];
  }

  /** The last fit answers until one with the new survey is done. */
  void takeSurvey(Prior prior) {
    refits.replace(new Fitter(prior, polledRows, intervalSeconds));
  }

  /** Takes in a past slot without answering it, which is far cheaper. */
  public void remember(Readings readings, RoutingState routes) {
    long second = readings.time().getEpochSecond();
    check(readings, routes, refits.fitFor(routes, second));
    double[] bps = credible.bps(readings, routes);
    slow.take(second, bps, credible.slow(readings), routes);
    slow.remember(second, bps);
    addPlainSample(second, routes, bps);
  }

  private void addPlainSample(long second, RoutingState routes, double[] bps) {
    window.add(new Sample(second, intervalSeconds, routes, floats(bps), new float[0]));
  }

  @Override
  public Estimates estimate(Readings readings, RoutingState routes) {
    long second = readings.time().getEpochSecond();
    Fit fit = refits.fitFor(routes, second);
    check(readings, routes, fit);
    double[] bps = credible.bps(readings, routes);
    Estimates estimates = Estimates.of(readings, polledRows);
    detector.beginSlot(second);
    slow.take(second, bps, credible.slow(readings), routes);
    boolean isNovel =
        fit == null
            || hasNewRow(fit, bps)
            || slow.hasRowBeyond(fit.slow(), routes)
            || !fit.suspects().areLike(checks.suspects());
    if (isNovel) {
      addPlainSample(second, routes, bps);
      refits.startUrgent(window, routes, second);
      fit = refits.fitFor(routes, second);
    }
    if (fit != null) {
      answer(estimates, fit, bps, true);
      settledUpperBps =
          Matrices.vector(
              bps.length, row -> Double.isNaN(bps[row]) ? estimates.upper()[row] : bps[row]);
      refits.startIfDue(window, routes, second);
    } else if (lastFit != null) {
      answer(estimates, lastFit, bps, false);
      widenForMovedTraffic(estimates, lastFit.routes(), routes);
    } else {
      slow.remember(second, bps);
    }
    checks.amend(estimates);
    for (int link : routes.downLinks().stream().toArray()) {
      estimates.predict(link, 0, 0, 0, 0);
      estimates.pValue()[link] = Double.NaN;
      Evidence basis = fit == null ? null : fit.learning().flows().evidence()[link];
      estimates.restOn(
          link, slow.isSlow(link) ? Evidence.SLOW : basis == null ? Evidence.TOPOLOGY : basis);
    }
    return estimates;
  }

  /** What a row read while it was in doubt is dropped when that ends, since it has changed. */
  private void check(Readings readings, RoutingState routes, @Nullable Fit fit) {
    checks
        .observe(readings.only(polledRows), routes, fit == null ? null : fit.expectation())
        .forEach(
            (row, sinceSecond) -> {
              window.forget(row, sinceSecond);
              slow.forget(row);
              filler.restart(row);
            });
  }

  private static boolean hasNewRow(Fit fit, double[] bps) {
    long fitted = fit.regression().rows().rows().filter(row -> !Double.isNaN(bps[row])).count();
    return DoubleStream.of(bps).filter(value -> !Double.isNaN(value)).count() > fitted;
  }

  /** If the fit is not for the slot's routes, nothing is tested or learned. */
  private void answer(Estimates estimates, Fit fit, double[] bps, boolean isSettled) {
    BitSet unchanged = RoutingMatrix.sameRows(answeredFingerprints, fit.fingerprints());
    if (unchanged.cardinality() < bps.length) {
      filler.restart();
      detector.restartExcept(unchanged);
      answeredFingerprints = fit.fingerprints().clone();
    }
    slow.follow(fit.slow(), unchanged);
    lastFit = fit;
    Regression regression = fit.regression();
    RowSubset rows = regression.rows();
    long second = estimates.time().getEpochSecond();
    GapFiller.Filled filled = filler.fill(second, regression, rows.select(bps));
    double[] learnedBps = bps.clone();
    double[] fillVariance = new double[bps.length];
    double[] knownVariance = new double[bps.length];
    MissingRows missing = filled.missing();
    for (int d = 0; d < missing.size(); d++) {
      int row = missing.row(d);
      learnedBps[row] = filled.bps()[missing.position(d)];
      fillVariance[row] = 1 + missing.errorCovariance().get(d, d);
      knownVariance[row] = filled.variance(d);
      double halfWidth = Estimates.Z95 * Math.sqrt(filled.variance(d));
      double fill = learnedBps[row];
      estimates.predict(row, fill, fill - halfWidth, fill + halfWidth, checks.capacityBps(row));
      estimates.restOn(row, Evidence.HISTORY);
    }
    double[] oddBps =
        isSettled
            ? detector.test(
                estimates,
                regression,
                fit.logRegression(),
                filled.bps(),
                fit.isFamiliar(),
                checks::capacityBps)
            : new double[rows.size()];
    predictUnread(
        estimates, fit, filled, learnedBps.clone(), knownVariance, rows.spread(oddBps, 0));
    if (!isSettled) {
      return;
    }
    for (int i = 0; i < rows.size(); i++) {
      if (detector.isSuspect(rows.row(i))) {
        learnedBps[rows.row(i)] = estimates.expected()[rows.row(i)];
        fillVariance[rows.row(i)] += regression.variance(i);
      }
    }
    boolean isMostlyMissing = 2 * missing.size() > rows.size();
    boolean hasFills = !isMostlyMissing && DoubleStream.of(fillVariance).anyMatch(v -> v > 0);
    float[] values = floats(isMostlyMissing ? bps : learnedBps);
    window.add(
        new Sample(
            second,
            intervalSeconds,
            fit.routes(),
            values,
            hasFills ? floats(fillVariance) : new float[0]));
  }

  /** Each step rests on those before it. The arrays go by row, and get the slow rows as well. */
  private void predictUnread(
      Estimates estimates,
      Fit fit,
      GapFiller.Filled filled,
      double[] knownBps,
      double[] knownVariance,
      double[] oddBps) {
    Arrays.setAll(
        knownVariance, row -> knownVariance[row] + Math.pow(oddBps[row] / Estimates.Z95, 2));
    List<SlowRows.SlowEstimate> slowEstimates =
        slow.estimate(estimates.time().getEpochSecond(), fit.slow(), knownBps, knownVariance);
    fit.virtualRows()
        .predict(estimates, filled, knownBps, knownVariance, oddBps, checks::capacityBps);
    for (SlowRows.SlowEstimate each : slowEstimates) {
      int row = each.row();
      estimates.kind()[row] = each.kind();
      estimates.predict(
          row,
          each.bps(),
          each.bps() - each.belowBps(),
          each.bps() + each.aboveBps(),
          checks.capacityBps(row));
      estimates.restOn(row, each.evidence());
    }
    fit.retired().stream()
        .filter(model -> !slow.isSlow(model.row()))
        .forEach(model -> model.predict(estimates, checks.capacityBps(model.row())));
  }

  /** Until there is a fit for the new routes, the changed links' traffic may be on any link. */
  private void widenForMovedTraffic(Estimates estimates, RoutingState fitted, RoutingState routes) {
    double[] byCableBps = new double[topology.cableCount()];
    for (int link = 0; link < topology.linkCount(); link++) {
      if (routes.differsAt(link, fitted)) {
        boolean isKnown = !fitted.isDown(link) && !Double.isNaN(settledUpperBps[link]);
        int cable = topology.cableOf(link);
        byCableBps[cable] =
            Math.max(
                byCableBps[cable], isKnown ? settledUpperBps[link] : topology.capacityBps(link));
      }
    }
    double movedBps = DoubleStream.of(byCableBps).sum();
    for (int row = 0; row < topology.rowCount(); row++) {
      if (!Double.isNaN(estimates.expected()[row])) {
        estimates.predict(
            row,
            estimates.expected()[row],
            estimates.lower()[row] - movedBps,
            estimates.upper()[row] + movedBps,
            checks.capacityBps(row));
      }
    }
  }

  private static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  /** Whether a saved model has learned something of a row from its own readings. */
  public static boolean hasHistory(ModelState saved, int row) {
    return saved.has(saved.key("window", row)) || saved.has(saved.key("sensor", row));
  }

  /** The flows as last learned; empty before the first fit. */
  public Optional<FlowFit> flows() {
    return Optional.ofNullable(refits.learning()).map(Learning::flows);
  }

  /** The same, with what the traffic matrix needs beside them. */
  public Optional<LearnedFlows> learnedFlows() {
    return Optional.ofNullable(refits.learning())
        .map(
            learning ->
                new LearnedFlows(
                    learning.flows(), window.snapshot(), intervalSeconds, learning.suspectRows()));
  }

  /**
   * Takes another's fits, so as to answer its past slots by all that it has learned. They rest on
   * its slow rows, so nothing is taken before each of those has had a reading here.
   */
  public void adoptFitsOf(DefaultEstimator other) {
    if (!hasAdopted
        && IntStream.range(0, topology.rowCount())
            .allMatch(row -> slow.isSlow(row) || !other.slow.isSlow(row))) {
      hasAdopted = true;
      refits.adoptAll(other.refits);
    }
  }

  public SlowLevels slowLevels() {
    return slow.levels();
  }

  @Override
  public List<Event> openAnomalies() {
    return detector.open();
  }

  @Override
  public List<Event> changedAnomalies() {
    return detector.changed();
  }

  @Override
  public List<Disagreement> disagreements() {
    Stream<Disagreement> failed =
        refits.problem().stream()
            .map(problem -> new Disagreement(FindingType.MODEL_FAILURE, "model", problem));
    return Stream.concat(failed, checks.disagreements().stream()).toList();
  }

  @Override
  public void stopFitting() {
    refits.stop();
  }

  @Override
  public void save(ModelState state) {
    window.save(state);
    refits.save(state, topology);
    IntStream.range(0, topology.rowCount())
        .forEach(row -> state.put(state.key("fingerprint", row), answeredFingerprints[row]));
    filler.save(state);
    detector.save(state);
    slow.save(state);
    checks.save(state);
  }

  @Override
  public void restore(ModelState state) {
    window.restore(state);
    refits.restore(state, topology);
    Arrays.setAll(answeredFingerprints, row -> state.number(state.key("fingerprint", row), 0));
    filler.restore(state);
    detector.restore(state);
    slow.restore(state);
    checks.restore(state, row -> hasHistory(state, row) || slow.isSlow(row));
  }
}
