package netkrige.kriging.anomaly;

import java.util.BitSet;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.MissingRows;
import netkrige.kriging.history.Regression;

/**
 * One slot's rows, each against what the others predict of it. The surprising row that explains
 * most is set aside first and the rest are predicted again without it, so one fault is one event.
 * Arrays and indices go by position in the regression.
 */
final class Comparison {
  private static final int MAX_SET_ASIDE = 48;

  /** More new levels than this would cost a slot too much to reconcile, so all start afresh. */
  private static final int MAX_FRESH = 200;

  /** In the slot's unrest a residual is cut off here, so that one fault does not hide itself. */
  private static final double WILD_SIZES = 4;

  private final Watch[] watches;
  private final LogScale scale;
  private final double[] bps;
  private final double[] logs;
  private final double[] logDepartures;
  private final Residuals logResiduals;
  private final Residuals residualsBps;
  private final BitSet setAside = new BitSet();

  /** Gives a level to each row that has none. */
  Comparison(Watch[] watches, Regression regression, LogRegression logRegression, double[] bps) {
    this.watches = watches;
    this.bps = bps;
    scale = logRegression.scale();
    logs = Matrices.vector(bps.length, i -> scale.log(bps[i]));
    setFreshLevels(regression, logRegression);
    logDepartures = Matrices.vector(bps.length, this::departureFromLevel);
    logResiduals =
        new Residuals(
            logRegression.precision(), logRegression.floatPrecision().times(logDepartures));
    double[] departuresBps = Matrices.vector(bps.length, i -> bps[i] - watches[i].level().bps());
    residualsBps =
        new Residuals(regression.precision(), regression.floatPrecision().times(departuresBps));
  }

  private double departureFromLevel(int i) {
    return logs[i] - scale.log(watches[i].level().bps());
  }

  /** A new level is the one that agrees with the others' departures. */
  private void setFreshLevels(Regression regression, LogRegression logRegression) {
    int[] fresh =
        IntStream.range(0, bps.length).filter(i -> !watches[i].level().isSettled()).toArray();
    if (fresh.length > MAX_FRESH) {
      IntStream.range(0, bps.length).forEach(i -> watches[i].level().set(bps[i]));
    } else if (fresh.length > 0) {
      double[] departures =
          MissingRows.of(regression.rows(), logRegression.precision(), fresh)
              .predict(
                  Matrices.vector(
                      bps.length, i -> watches[i].level().isSettled() ? departureFromLevel(i) : 0));
      for (int k = 0; k < fresh.length; k++) {
        watches[fresh[k]].level().set(scale.bps(logs[fresh[k]] - departures[k]));
      }
    }
  }

  /** Sets aside the candidates whose surprise passes the threshold, one by one. */
  void setAsideSurprises(int[] candidates, double threshold) {
    while (setAside.cardinality() < MAX_SET_ASIDE) {
      int culprit = -1;
      double strongest = 0;
      for (int i : candidates) {
        boolean goesOn = watches[i].run().continuesWith(logResidual(i));
        double strength = logResiduals.explained(i) * (goesOn ? Tuning.ONGOING_BLAME_WEIGHT : 1);
        if (strength > strongest && !setAside.get(i) && surprise(i) > limit(i, threshold)) {
          culprit = i;
          strongest = strength;
        }
      }
      if (culprit < 0) {
        return;
      }
      setAside.set(culprit);
      logResiduals.setAside(culprit, setAside);
      residualsBps.setAside(culprit, setAside);
    }
  }

  boolean isSetAside(int i) {
    return setAside.get(i);
  }

  /** The threshold as it applies to a row, which is lower while its event goes on. */
  double limit(int i, double threshold) {
    Run run = watches[i].run();
    boolean goesOn = run.isOpen() && run.continuesWith(logResidual(i));
    return goesOn ? Tuning.ONGOING_SCORE_SHARE * threshold : threshold;
  }

  double logDeparture(int i) {
    return logDepartures[i];
  }

  double logResidual(int i) {
    return logResiduals.of(i);
  }

  /** The residual as it would be with no row set aside, to compare with the row's past ones. */
  double plainLogResidual(int i) {
    return logResidual(i) / logResiduals.widening(i);
  }

  double expectedBps(int i) {
    return bpsAt(i, 0);
  }

  /** The rate that would have had this plain residual. */
  double bpsAt(int i, double plainLogResidual) {
    return scale.bps(logs[i] - logResidual(i) + logResiduals.widening(i) * plainLogResidual);
  }

  private double surprise(int i) {
    return watches[i].noise().surprise(plainLogResidual(i));
  }

  /** Above one when the rows as a whole are further from their predictions than usual. */
  double unrest(int[] positions) {
    double meanSizes =
        IntStream.of(positions)
            .mapToDouble(i -> Math.abs(plainLogResidual(i)) / watches[i].noise().size())
            .map(sizes -> Math.min(WILD_SIZES, sizes))
            .average()
            .orElse(0);
    return Math.max(1, meanSizes);
  }

  /**
   * The surprise that counts towards an event; negative for a drop. It counts only as far as the
   * regression on rates agrees, because traffic that really crosses the network adds up along its
   * path in rates, and not in logarithms.
   */
  double score(int i) {
    double byRates = logs[i] - scale.log(bps[i] - residualsBps.of(i));
    double agreedShare = byRates * logResidual(i) > 0 ? Math.min(1, byRates / logResidual(i)) : 0;
    return Math.copySign(agreedShare * scale.importance(expectedBps(i)) * surprise(i), byRates);
  }
}
