package netkrige.kriging.findings;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.LevelTest;
import netkrige.network.Estimates;
import netkrige.network.FindingType;
import netkrige.network.Kind;
import netkrige.network.Topology;
import netkrige.network.Units;
import org.hipparchus.special.Erf;

/**
 * Holds each measured row, and the survey's scale, to what the routing predicts. Not thread-safe.
 */
final class RoutingCheck {
  /** A misfit at the limit counts as this many deviations. */
  private static final double LIMIT_DEVIATIONS = 4;

  private final Topology topology;
  private final List<String> rowNames;
  private final Dispute[] levels;
  private final Dispute[] unrouted;
  private final Dispute scale;

  /** Those that misfit, but whose readings another cable bears out. */
  private final BitSet confirmedRows = new BitSet();

  private boolean isSurveyed;

  RoutingCheck(Topology topology, long intervalSeconds) {
    this.topology = topology;
    rowNames = topology.rowNames();
    scale = new Dispute(intervalSeconds);
    levels = disputes(topology.rowCount(), intervalSeconds);
    unrouted = disputes(topology.rowCount(), intervalSeconds);
  }

  private static Dispute[] disputes(int count, long intervalSeconds) {
    return Stream.generate(() -> new Dispute(intervalSeconds)).limit(count).toArray(Dispute[]::new);
  }

  void observe(LatestRates rates, Expectation expectation) {
    double growth = LevelTest.growth(Matrices.vector(levels.length, rates::bps), expectation.bps());
    isSurveyed = expectation.isSurveyed();
    if (isSurveyed) {
      observeScale(rates, expectation, growth);
    }
    for (int row = 0; row < levels.length; row++) {
      if (Double.isNaN(rates.bps(row))) {
        levels[row].skip();
        unrouted[row].skip();
      } else if (expectation.bps()[row] > 0 || !topology.isLink(row)) {
        observeLevel(row, rates, expectation, growth * expectation.bps()[row]);
        unrouted[row].agree();
      } else {
        levels[row].agree();
        observeUnrouted(row, rates, expectation);
      }
    }
  }

  private void observeScale(LatestRates rates, Expectation expectation, double growth) {
    OptionalDouble evidenceSeconds =
        IntStream.range(0, levels.length)
            .filter(row -> rates.bps(row) > 0)
            .mapToDouble(rates::evidenceSeconds)
            .min();
    if (evidenceSeconds.isEmpty()) {
      scale.skip();
      return;
    }
    double totalBps = Arrays.stream(expectation.bps(), 0, topology.linkCount()).sum();
    scale.observe(
        rates.second(),
        growth * totalBps,
        totalBps / expectation.levels().surveyScale(),
        new Dispute.Rule(
            1,
            Math.log(Tuning.SURVEY_SCALE_LIMIT),
            evidenceSeconds.getAsDouble(),
            Tuning.LASTING_MISFIT_SECONDS,
            Tuning.EARLY_SCALE_FACTOR));
  }

  private void observeLevel(int row, LatestRates rates, Expectation expectation, double routedBps) {
    double bps = rates.bps(row);
    LevelTest test = expectation.levels().test();
    double offsetBps = test.offsetBps()[row];
    double evidenceSeconds = rates.evidenceSeconds(row);
    double possibleBps = expectation.possibleShares()[row] * bps;
    // An interface that is up carries the routing protocol's packets at least.
    boolean isDead = bps == 0 && topology.isLink(row);
    if (isDead || isSurveyed) {
      levels[row].observe(
          rates.second(),
          bps,
          routedBps,
          new Dispute.Rule(
              isDead
                  ? Math.max(Tuning.CONTROL_BPS, Tuning.DEAD_OFFSET_SHARE * offsetBps)
                  : offsetBps,
              isDead ? Tuning.LEAST_MISFIT_LIMIT : test.limit(),
              evidenceSeconds,
              Tuning.LASTING_MISFIT_SECONDS,
              Tuning.EARLY_MISFIT_FACTOR));
    } else if (!Double.isNaN(possibleBps)) {
      levels[row].observe(
          rates.second(),
          bps,
          possibleBps,
          new Dispute.Rule(
              offsetBps,
              Tuning.IMPOSSIBLE_MISFIT,
              evidenceSeconds,
              Tuning.LASTING_MISFIT_SECONDS,
              1));
    } else {
      levels[row].agree();
    }
  }

  private void observeUnrouted(int link, LatestRates rates, Expectation expectation) {
    double leastBps =
        Math.max(
            Tuning.CONTROL_BPS,
            Math.min(
                Tuning.UNROUTED_CAPACITY_SHARE * topology.capacityBps(link),
                Tuning.DEAD_OFFSET_SHARE * expectation.levels().test().offsetBps()[link]));
    unrouted[link].observe(
        rates.second(),
        rates.bps(link),
        0,
        new Dispute.Rule(
            leastBps, Math.log(2), rates.evidenceSeconds(link), Tuning.LASTING_FAULT_SECONDS, 1));
  }

  void judge(Verdicts verdicts) {
    for (int row = 0; row < levels.length; row++) {
      Dispute level = levels[row];
      confirmedRows.set(row, level.stands() && (confirmedRows.get(row) || isConfirmed(row)));
      if (confirmedRows.get(row)) {
        verdicts.doubtedSecond[row] = level.startSecond();
      } else if (level.stands()) {
        verdicts.suspect(row, level.startSecond());
      }
      if (level.stands() && level.hasRates()) {
        verdicts.report(FindingType.LEVEL_MISFIT, rowNames.get(row), describe(row));
        verdicts.misfit(row, level.misfitBps());
      } else if (unrouted[row].stands()) {
        verdicts.report(
            FindingType.UNROUTED_TRAFFIC,
            rowNames.get(row),
            "reads %s, but no route uses it, so it should read 0; check its metric and its interface"
                .formatted(Units.formatBps(unrouted[row].seenBps())));
        verdicts.misfit(row, unrouted[row].seenBps());
      }
    }
    if (scale.stands()) {
      verdicts.report(
          FindingType.SURVEY_SCALE,
          "survey",
          "puts %s on the links, but the readings show about %s, so it is rescaled to that; check its sampling rate, its unit and its age"
              .formatted(Units.formatBps(scale.expectedBps()), Units.formatBps(scale.seenBps())));
    }
  }

  /**
   * Traffic that has really changed or moved goes on along a path, so the row before or after shows
   * much of the same misfit. A wrong port or a dead counter misfits alone.
   */
  private boolean isConfirmed(int row) {
    double ownBps = levels[row].misfitBps();
    return ownBps != 0
        && levels[row].seenBps() > Tuning.CONTROL_BPS
        && IntStream.range(0, levels.length)
            .filter(other -> feeds(row, other) || feeds(other, row))
            .anyMatch(other -> levels[other].misfitBps() / ownBps > Tuning.CONFIRMING_SHARE);
  }

  /** Whether traffic can pass from one row straight on to another, of another cable. */
  private boolean feeds(int first, int next) {
    int node =
        topology.isLink(first)
            ? topology.links().get(first).to()
            : first == topology.ingressRow(topology.nodeOf(first)) ? topology.nodeOf(first) : -1;
    return topology.isLink(next)
        ? topology.nodeOf(next) == node && next != topology.reverseOf(first)
        : node >= 0 && next == topology.egressRow(node);
  }

  private String describe(int row) {
    return "reads %s, but the routing and %s predict %s; check %s%s"
        .formatted(
            Units.formatBps(levels[row].seenBps()),
            isSurveyed ? "the survey" : "the other links",
            Units.formatBps(levels[row].expectedBps()),
            topology.isLink(row)
                ? "its interface and the metrics around it"
                : "the router's edge ports",
            isSurveyed ? ", or renew the survey" : "");
  }

  /**
   * A row that misfits is no surprise to its own history, so this says what the routing expects.
   */
  void amend(Estimates estimates) {
    for (int row = 0; row < levels.length; row++) {
      Dispute level = levels[row];
      Dispute.Rule rule = level.rule();
      if (!level.stands() || rule == null || Double.isNaN(estimates.bps()[row])) {
        continue;
      }
      double expectedBps = level.expectedBps();
      double offsetBps = rule.offsetBps();
      double deviation = rule.limit() / LIMIT_DEVIATIONS;
      double lowerBps =
          (expectedBps + offsetBps) * Math.exp(-Estimates.Z95 * deviation) - offsetBps;
      double upperBps = (expectedBps + offsetBps) * Math.exp(Estimates.Z95 * deviation) - offsetBps;
      if (estimates.kind()[row] == Kind.MEASURED) {
        double misfit = LevelTest.misfit(estimates.bps()[row], expectedBps, offsetBps);
        estimates.pValue()[row] = Erf.erfc(Math.abs(misfit) / deviation / Math.sqrt(2));
        estimates.predict(row, expectedBps, lowerBps, upperBps, topology.capacityBps(row));
      } else {
        estimates.predict(
            row,
            estimates.expected()[row],
            Math.min(lowerBps, estimates.lower()[row]),
            Math.max(upperBps, estimates.upper()[row]),
            topology.capacityBps(row));
      }
    }
  }

  void save(ModelState state) {
    for (int row = 0; row < levels.length; row++) {
      levels[row].save(state, state.key("misfit", row));
    }
  }

  void restore(ModelState state) {
    for (int row = 0; row < levels.length; row++) {
      levels[row].restore(state, state.key("misfit", row));
    }
  }
}
