package netkrige.kriging.anomaly;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.MissingRows;
import netkrige.kriging.history.Regression;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Kind;
import netkrige.network.RowSubset;

/**
 * Tests each measured row against what the others predict, and turns lasting surprises into events.
 * With precision P and departures d from the levels, row i's residual is {@code (P d)_i / P_ii}.
 *
 * <p>The row that explains most is blamed first and the rest are tested again without it, so one
 * fault is one event. The budget of false alarms is shared among all tests of a day, as in
 * Bonferroni's rule, with busy rows getting more of it, and allowing for how seldom a surprise
 * lasts long enough to count. Not thread-safe.
 */
public final class Detector {
  /** A change that lasts this long is the new normal. */
  private static final long MAX_EVENT_SECONDS = 6 * 3_600;

  private static final int MAX_BLAMED = 32;

  /** More new levels than this would cost a slot too much to reconcile, so all start afresh. */
  private static final int MAX_FRESH = 200;

  /** An event ends after this many times its persistence without a surprise. */
  private static final int QUIET_PERSISTENCES = 4;

  private final Sensitivity sensitivity;
  private final long intervalSeconds;
  private final LinkAnomalyState[] states;
  private final int[] commonRun;

  /** Common surprises, and how many of them completed a run. */
  private double commonCount = Tuning.ASSUMED_SURPRISES;

  private double lastingCount = Tuning.ASSUMED_LASTING_SURPRISES;

  private final List<Event> changed = new ArrayList<>();

  public Detector(List<String> rowNames, long intervalSeconds, Sensitivity sensitivity) {
    this.sensitivity = sensitivity;
    this.intervalSeconds = intervalSeconds;
    states =
        rowNames.stream()
            .map(name -> new LinkAnomalyState(name, intervalSeconds))
            .toArray(LinkAnomalyState[]::new);
    commonRun = new int[rowNames.size()];
  }

  /** Call first in each slot. It ends the events that have been quiet for long enough. */
  public void beginSlot(long second) {
    changed.clear();
    for (int row = 0; row < states.length; row++) {
      LinkAnomalyState own = states[row];
      long quietSlots = (second - own.runEnd().getEpochSecond()) / intervalSeconds - 1;
      if (own.runSlots() > 0
          && quietSlots
              >= (own.isOpen() ? (long) QUIET_PERSISTENCES * sensitivity.persistenceSlots() : 1)) {
        end(row);
      } else if (own.isOpen()
          && second - own.event().start().getEpochSecond()
              >= MAX_EVENT_SECONDS + sensitivity.persistenceSlots() * intervalSeconds) {
        own.acceptRun();
        end(row);
      }
    }
  }

  /** Starts the other rows' levels afresh, because their traffic has changed for a known reason. */
  public void restartExcept(BitSet unchangedRows) {
    for (int row = unchangedRows.nextClearBit(0);
        row < states.length;
        row = unchangedRows.nextClearBit(row + 1)) {
      end(row);
      states[row].forgetLevel();
    }
  }

  private void end(int row) {
    if (states[row].isOpen()) {
      changed.add(states[row].event().endedAt(states[row].runEnd()));
    }
    states[row].endRun();
  }

  /**
   * Tests a slot, and sets the expected rate, band and p-value of each measured row.
   *
   * @param bps by position in the regression, with gaps filled
   * @param isFamiliar whether the routes are those that the records were taken under
   * @return by position, how far each blamed row is from what was expected; zero for the others
   */
  public double[] test(
      Estimates estimates,
      Regression regression,
      LogRegression logRegression,
      double[] bps,
      boolean isFamiliar,
      IntToDoubleFunction maxBps) {
    RowSubset rows = regression.rows();
    long second = estimates.time().getEpochSecond();
    double meanBps = DoubleStream.of(regression.meanBps()).average().orElse(0);
    Residuals residuals =
        new Residuals(regression.precision(), departures(second, regression, bps));
    for (int i = 0; i < rows.size(); i++) {
      states[rows.row(i)].begin(
          regression.variance(i), 1 + Tuning.RESIDUAL_UNIT_FLOOR * meanBps, isFamiliar);
    }
    int[] measured =
        IntStream.range(0, rows.size())
            .filter(i -> estimates.kind()[rows.row(i)] == Kind.MEASURED)
            .toArray();
    BitSet blamed = blame(regression, measured, bps, residuals, meanBps);

    for (int i : measured) {
      int row = rows.row(i);
      LinkAnomalyState own = states[row];
      double residual = residuals.bps(i);
      double widening = residuals.widening(i);
      double expected = bps[i] - residual;
      double pValue = own.pValue(residual / widening);
      estimates.predict(
          row,
          expected,
          expected + widening * own.lowerBps(),
          Math.max(0, expected) + widening * own.upperBps(),
          maxBps.applyAsDouble(row));
      estimates.pValue()[row] = own.hasLevel() ? pValue : Double.NaN;
      if (blamed.get(i)) {
        extend(row, second, bps[i], residual);
      }
      if (!own.isOpen() && isFamiliar && own.hasLevel()) {
        own.remember(residual / widening);
        countCommon(row, pValue, residual);
      }
    }
    for (int i = 0; i < rows.size(); i++) {
      double faultBps = blamed.get(i) ? residuals.bps(i) : 0;
      states[rows.row(i)].followLevel(second, bps[i] - faultBps, residuals.bps(i) - faultBps);
    }
    return Matrices.vector(rows.size(), i -> blamed.get(i) ? residuals.bps(i) : 0);
  }

  /**
   * From the levels. A row that needs one gets the level that agrees with the others' departures.
   */
  private double[] departures(long second, Regression regression, double[] bps) {
    RowSubset rows = regression.rows();
    int[] fresh =
        IntStream.range(0, rows.size())
            .filter(i -> states[rows.row(i)].needsLevel(second))
            .toArray();
    double[] departureBps =
        Matrices.vector(
            rows.size(),
            i -> states[rows.row(i)].hasLevel() ? bps[i] - states[rows.row(i)].levelBps() : 0);
    if (fresh.length > MAX_FRESH) {
      IntStream.range(0, rows.size()).forEach(i -> states[rows.row(i)].setLevel(bps[i]));
      return new double[rows.size()];
    }
    MissingRows unlevelled = MissingRows.of(rows, regression.precision(), fresh);
    double[] freshBps = unlevelled.predict(departureBps);
    for (int k = 0; k < unlevelled.size(); k++) {
      departureBps[unlevelled.position(k)] = freshBps[k];
      states[unlevelled.row(k)].setLevel(bps[unlevelled.position(k)] - freshBps[k]);
    }
    return departureBps;
  }

  private BitSet blame(
      Regression regression, int[] measured, double[] bps, Residuals residuals, double meanBps) {
    RowSubset rows = regression.rows();
    double leastBps = Math.max(sensitivity.leastBps(), Tuning.LEAST_EVENT_SHARE * meanBps);
    double testsPerDay = measured.length * 86_400.0 / intervalSeconds;
    double threshold = sensitivity.falseAlarmsPerDay() / (testsPerDay * lastingCount / commonCount);
    BitSet blamed = new BitSet();
    while (blamed.cardinality() < MAX_BLAMED) {
      int culprit = -1;
      double strongest = 0;
      for (int i : measured) {
        LinkAnomalyState own = states[rows.row(i)];
        double residual = residuals.bps(i);
        double reach = own.reach(residual / residuals.widening(i));
        if (blamed.get(i)
            || reach <= 1
            || !own.isReady()
            || Math.abs(residual)
                < Math.max(leastBps, sensitivity.leastShare() * (bps[i] - residual))) {
          continue;
        }
        // An event goes on at a weaker surprise than it began with, so that it does not flicker.
        boolean goesOn = own.isOpen() && own.continuesRun(residual);
        double share =
            Tuning.EQUAL_BUDGET_SHARE
                + (1 - Tuning.EQUAL_BUDGET_SHARE) * regression.meanBps()[i] / (1 + meanBps);
        double limit =
            goesOn ? Tuning.COMMON_P_VALUE : Math.min(Tuning.COMMON_P_VALUE, share * threshold);
        double strength =
            residuals.explained(i) * (own.continuesRun(residual) ? Tuning.ONGOING_BLAME_WEIGHT : 1);
        if (strength > strongest && own.pValue(residual / residuals.widening(i)) < limit) {
          culprit = i;
          strongest = strength;
        }
      }
      if (culprit < 0) {
        break;
      }
      residuals.blame(culprit, blamed);
    }
    return blamed;
  }

  private void extend(int row, long second, double bps, double residualBps) {
    LinkAnomalyState own = states[row];
    if (!own.continuesRun(residualBps)) {
      end(row);
    }
    own.extendRun(second, bps, residualBps);
    if (!own.isOpen() && own.runSlots() >= sensitivity.persistenceSlots()) {
      own.open();
      changed.add(own.event());
    }
  }

  private void countCommon(int row, double pValue, double residualBps) {
    if (pValue >= Tuning.COMMON_P_VALUE) {
      commonRun[row] = 0;
      return;
    }
    int sign = residualBps < 0 ? -1 : 1;
    commonRun[row] = sign + (commonRun[row] * sign > 0 ? commonRun[row] : 0);
    commonCount = Tuning.SURPRISE_FADE * commonCount + 1;
    lastingCount =
        Tuning.SURPRISE_FADE * lastingCount
            + (Math.abs(commonRun[row]) == sensitivity.persistenceSlots() ? 1 : 0);
  }

  /** Whether a row is in an event, so that its readings must not be learned from. */
  public boolean isSuspect(int row) {
    return states[row].isOpen();
  }

  public List<Event> open() {
    return IntStream.range(0, states.length)
        .filter(this::isSuspect)
        .mapToObj(row -> states[row].event())
        .toList();
  }

  /** The events that began or ended in this slot. */
  public List<Event> changed() {
    return List.copyOf(changed);
  }

  public void save(ModelState state) {
    state.put(key(), commonCount, lastingCount);
    IntStream.range(0, states.length).forEach(row -> states[row].save(state, row));
  }

  public void restore(ModelState state) {
    state.read(
        key(),
        2,
        saved -> {
          commonCount = saved.nextDouble();
          lastingCount = saved.nextDouble();
        });
    IntStream.range(0, states.length).forEach(row -> states[row].restore(state, row));
  }

  private String key() {
    return "detector." + intervalSeconds + "." + sensitivity.persistenceSlots();
  }
}
