package netkrige.kriging.anomaly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Estimates;
import netkrige.kriging.Event;
import netkrige.kriging.Kind;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.DarkSet;
import netkrige.kriging.history.Regression;
import netkrige.kriging.memory.Notebook;

/**
 * Tests each measured row against what the others predict, and turns lasting surprises into events.
 *
 * <p>The row that explains most is blamed first and the rest are tested again without it, so one
 * fault is one event. The budget of false alarms is shared among all tests of a day, as in
 * Bonferroni's rule, with busy rows getting more of it, and allowing for how seldom a surprise
 * lasts long enough to count. Not thread-safe.
 */
public final class Detector {
  /** A change that lasts this long is the new normal. */
  private static final long MAX_EVENT_SECONDS = 6 * 3_600;

  /** Surprises at this p-value are frequent enough to measure how often they last. */
  private static final double COMMON_P_VALUE = 0.02;

  private static final int MAX_BLAMED = 32;

  /** More new levels than this would cost a slot too much to reconcile, so all start afresh. */
  private static final int MAX_FRESH = 200;

  /** Differences below this share of the mean measured rate are never events. */
  private static final double TRIFLE_SHARE = 0.05;

  /** This much of the budget is shared equally, and the rest by rate. */
  private static final double EQUAL_SHARE = 0.1;

  /** An event ends after this many times its persistence without a surprise. */
  private static final int QUIET_PERSISTENCES = 4;

  private final Sensitivity sensitivity;
  private final long intervalSeconds;
  private final Watch[] watches;
  private final int[] commonRun;

  /** Common surprises, and how many of them completed a run. */
  private final double[] commonCounts = {100, 10};

  private final List<Event> changed = new ArrayList<>();

  public Detector(int rowCount, long intervalSeconds, Sensitivity sensitivity) {
    this.sensitivity = sensitivity;
    this.intervalSeconds = intervalSeconds;
    watches = new Watch[rowCount];
    Arrays.setAll(watches, row -> new Watch(intervalSeconds));
    commonRun = new int[rowCount];
  }

  /** Call first in each slot. It ends the events that have been quiet for long enough. */
  public void beginSlot(long second) {
    changed.clear();
    for (int row = 0; row < watches.length; row++) {
      Watch watch = watches[row];
      long quietSlots = (second - watch.runEnd().getEpochSecond()) / intervalSeconds - 1;
      if (watch.runSlots() > 0
          && quietSlots
              >= (watch.isOpen()
                  ? (long) QUIET_PERSISTENCES * sensitivity.persistenceSlots()
                  : 1)) {
        end(row);
      } else if (watch.isOpen()
          && second - watch.event(row).start().getEpochSecond()
              >= MAX_EVENT_SECONDS + sensitivity.persistenceSlots() * intervalSeconds) {
        watch.acceptRun();
        end(row);
      }
    }
  }

  /** Starts the other rows' levels afresh, because their traffic has changed for a known reason. */
  public void restartExcept(BitSet unchangedRows) {
    for (int row = unchangedRows.nextClearBit(0);
        row < watches.length;
        row = unchangedRows.nextClearBit(row + 1)) {
      end(row);
      watches[row].forgetLevel();
    }
  }

  private void end(int row) {
    if (watches[row].isOpen()) {
      changed.add(watches[row].event(row).endedAt(watches[row].runEnd()));
    }
    watches[row].endRun();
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
      double[] bps,
      boolean isFamiliar,
      IntToDoubleFunction maxBps) {
    int[] rows = regression.rows();
    long second = estimates.time().getEpochSecond();
    double meanBps = DoubleStream.of(regression.meanBps()).average().orElse(0);
    Residuals residuals =
        new Residuals(regression.precision(), departures(second, regression, bps));
    for (int i = 0; i < rows.length; i++) {
      watches[rows[i]].begin(regression.variance(i), 1 + 0.05 * meanBps, isFamiliar);
    }
    int[] measured =
        IntStream.range(0, rows.length)
            .filter(i -> estimates.kind()[rows[i]] == Kind.MEASURED)
            .toArray();
    BitSet blamed = blame(regression, measured, bps, residuals, meanBps);

    for (int i : measured) {
      int row = rows[i];
      Watch watch = watches[row];
      double residual = residuals.bps(i);
      double widening = residuals.widening(i);
      double expected = bps[i] - residual;
      double pValue = watch.pValue(residual / widening);
      estimates.predict(
          row,
          expected,
          expected + widening * watch.lowerBps(),
          Math.max(0, expected) + widening * watch.upperBps(),
          maxBps.applyAsDouble(row));
      estimates.pValue()[row] = watch.hasLevel() ? pValue : Double.NaN;
      if (blamed.get(i)) {
        extend(row, second, bps[i], residual);
      }
      if (!watch.isOpen() && isFamiliar && watch.hasLevel()) {
        watch.remember(residual / widening);
        countCommon(row, pValue, residual);
      }
    }
    for (int i = 0; i < rows.length; i++) {
      double faultBps = blamed.get(i) ? residuals.bps(i) : 0;
      watches[rows[i]].followLevel(second, bps[i] - faultBps, residuals.bps(i) - faultBps);
    }
    return Matrices.vector(rows.length, i -> blamed.get(i) ? residuals.bps(i) : 0);
  }

  /**
   * From the levels. A row that needs one gets the level that agrees with the others' departures.
   */
  private double[] departures(long second, Regression regression, double[] bps) {
    int[] rows = regression.rows();
    int[] fresh =
        IntStream.range(0, rows.length).filter(i -> watches[rows[i]].needsLevel(second)).toArray();
    double[] departureBps =
        Matrices.vector(
            rows.length,
            i -> watches[rows[i]].hasLevel() ? bps[i] - watches[rows[i]].levelBps() : 0);
    if (fresh.length > MAX_FRESH) {
      IntStream.range(0, rows.length).forEach(i -> watches[rows[i]].setLevel(bps[i]));
      return new double[rows.length];
    }
    double[] freshBps = DarkSet.of(regression.precision(), fresh).predict(departureBps);
    for (int k = 0; k < fresh.length; k++) {
      departureBps[fresh[k]] = freshBps[k];
      watches[rows[fresh[k]]].setLevel(bps[fresh[k]] - freshBps[k]);
    }
    return departureBps;
  }

  private BitSet blame(
      Regression regression, int[] measured, double[] bps, Residuals residuals, double meanBps) {
    int[] rows = regression.rows();
    double leastBps = Math.max(sensitivity.leastBps(), TRIFLE_SHARE * meanBps);
    double testsPerDay = measured.length * 86_400.0 / intervalSeconds;
    double threshold =
        sensitivity.falseAlarmsPerDay() / (testsPerDay * commonCounts[1] / commonCounts[0]);
    BitSet blamed = new BitSet();
    while (blamed.cardinality() < MAX_BLAMED) {
      int culprit = -1;
      double strongest = 0;
      for (int i : measured) {
        Watch watch = watches[rows[i]];
        double residual = residuals.bps(i);
        double reach = watch.reach(residual / residuals.widening(i));
        if (blamed.get(i)
            || reach <= 1
            || !watch.isReady()
            || Math.abs(residual)
                < Math.max(leastBps, sensitivity.leastShare() * (bps[i] - residual))) {
          continue;
        }
        // An event goes on at a weaker surprise than it began with, so that it does not flicker.
        boolean goesOn = watch.isOpen() && watch.continuesRun(residual);
        double share = EQUAL_SHARE + (1 - EQUAL_SHARE) * regression.meanBps()[i] / (1 + meanBps);
        double limit = goesOn ? COMMON_P_VALUE : Math.min(COMMON_P_VALUE, share * threshold);
        double strength = residuals.explained(i) * (watch.continuesRun(residual) ? 2 : 1);
        if (strength > strongest && watch.pValue(residual / residuals.widening(i)) < limit) {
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
    Watch watch = watches[row];
    if (!watch.continuesRun(residualBps)) {
      end(row);
    }
    watch.extendRun(second, bps, residualBps);
    if (!watch.isOpen() && watch.runSlots() >= sensitivity.persistenceSlots()) {
      watch.open();
      changed.add(watch.event(row));
    }
  }

  private void countCommon(int row, double pValue, double residualBps) {
    if (pValue >= COMMON_P_VALUE) {
      commonRun[row] = 0;
      return;
    }
    int sign = residualBps < 0 ? -1 : 1;
    commonRun[row] = sign + (commonRun[row] * sign > 0 ? commonRun[row] : 0);
    commonCounts[0] = 0.9995 * commonCounts[0] + 1;
    commonCounts[1] =
        0.9995 * commonCounts[1]
            + (Math.abs(commonRun[row]) == sensitivity.persistenceSlots() ? 1 : 0);
  }

  /** Whether a row is in an event, so that its readings must not be learned from. */
  public boolean isSuspect(int row) {
    return watches[row].isOpen();
  }

  public List<Event> open() {
    return IntStream.range(0, watches.length)
        .filter(this::isSuspect)
        .mapToObj(row -> watches[row].event(row))
        .toList();
  }

  /** The events that began or ended in this slot. */
  public List<Event> changed() {
    return List.copyOf(changed);
  }

  public void keep(Notebook notebook) {
    notebook.keep(
        "detector." + intervalSeconds + "." + sensitivity.persistenceSlots(), commonCounts);
    for (int row = 0; row < watches.length; row++) {
      watches[row].keep(notebook, row);
    }
  }
}
