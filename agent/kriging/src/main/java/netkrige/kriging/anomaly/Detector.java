package netkrige.kriging.anomaly;

import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import netkrige.kriging.ModelState;
import netkrige.kriging.history.Regression;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Kind;

/**
 * Tests each measured row against what the others predict, in logarithms, and turns lasting
 * surprises into events. Not thread-safe.
 */
public final class Detector {
  /** A change that lasts this long is the new normal. */
  private static final long MAX_EVENT_SECONDS = 6 * 3_600;

  /** An event ends after this many times its persistence without a surprise. */
  private static final int QUIET_PERSISTENCES = 4;

  private final Sensitivity sensitivity;
  private final long intervalSeconds;
  private final List<Watch> watches;
  private final Threshold threshold;
  private final List<Event> changed = new ArrayList<>();

  public Detector(List<String> rowNames, long intervalSeconds, Sensitivity sensitivity) {
    this.sensitivity = sensitivity;
    this.intervalSeconds = intervalSeconds;
    watches =
        IntStream.range(0, rowNames.size())
            .mapToObj(row -> Watch.of(row, rowNames.get(row), intervalSeconds))
            .toList();
    threshold = new Threshold(rowNames.size(), intervalSeconds, sensitivity);
  }

  /** Call first in each slot. It ends the events that have been quiet for long enough. */
  public void beginSlot(long second) {
    changed.clear();
    long persistenceSlots = sensitivity.persistenceSlots();
    for (Watch watch : watches) {
      Run run = watch.run();
      long quietSlots = (second - run.endSecond()) / intervalSeconds - 1;
      if (quietSlots >= (run.isOpen() ? QUIET_PERSISTENCES * persistenceSlots : 1)) {
        end(run);
      } else if (run.isOpen()
          && second - run.startSecond() >= MAX_EVENT_SECONDS + persistenceSlots * intervalSeconds) {
        restart(watch);
      }
    }
  }

  /** Starts the other rows' levels afresh, because their traffic has changed for a known reason. */
  public void restartExcept(BitSet unchangedRows) {
    watches.stream().filter(watch -> !unchangedRows.get(watch.row())).forEach(this::restart);
  }

  private void restart(Watch watch) {
    end(watch.run());
    watch.level().forget();
  }

  private void end(Run run) {
    if (run.isOpen()) {
      changed.add(run.event().endedAt(Instant.ofEpochSecond(run.endSecond())));
    }
    run.clear();
  }

  /**
   * Tests a slot, and sets the expected rate, band and p-value of each measured row.
   *
   * @param bps by position in the regression, with gaps filled
   * @param isFamiliar whether the routes are those that the records were taken under
   * @return by position, how many bit/s each odd row is above what was expected; zero for the
   *     others
   */
  public double[] test(
      Estimates estimates,
      Regression regression,
      LogRegression logRegression,
      double[] bps,
      boolean isFamiliar,
      IntToDoubleFunction maxBps) {
    long second = estimates.time().getEpochSecond();
    Watch[] tested = regression.rows().rows().mapToObj(watches::get).toArray(Watch[]::new);
    int[] measured =
        IntStream.range(0, tested.length)
            .filter(i -> estimates.kind()[tested[i].row()] == Kind.MEASURED)
            .toArray();
    for (int i : measured) {
      double modelDeviation = 1 / Math.sqrt(logRegression.precision().get(i, i));
      tested[i].level().readAt(second);
      tested[i].noise().begin(modelDeviation, isFamiliar, tested[i].run().slots() > 0);
    }
    int[] settled = IntStream.of(measured).filter(i -> tested[i].level().isSettled()).toArray();
    double leastScore = threshold.score();
    Comparison comparison = new Comparison(tested, regression, logRegression, bps);
    comparison.setAsideSurprises(settled, leastScore);
    for (int i : measured) {
      predict(estimates, tested[i], comparison, i, maxBps.applyAsDouble(tested[i].row()));
    }

    LogScale scale = logRegression.scale();
    double unrest = comparison.unrest(settled);
    double[] oddBps = new double[tested.length];
    for (int i : settled) {
      Watch watch = tested[i];
      double score = comparison.score(i) / unrest;
      if (isFamiliar && watch.noise().hasSize()) {
        threshold.count(watch.row(), score);
      }
      if (comparison.isSetAside(i)
          && (watch.noise().hasRecord() || watch.run().isOpen())
          && Math.abs(score) > comparison.limit(i, leastScore)
          && isLargeEnough(bps[i], comparison.expectedBps(i), scale)) {
        oddBps[i] = bps[i] - comparison.expectedBps(i);
        extend(watch.run(), second, bps[i], comparison.expectedBps(i));
      }
      if (isFamiliar && !watch.run().isOpen()) {
        watch.noise().remember(comparison.plainLogResidual(i));
      }
    }
    threshold.endSlot();
    for (int i = 0; i < tested.length; i++) {
      // A level stays what it would have been without the fault.
      double fault = oddBps[i] != 0 ? comparison.logResidual(i) : 0;
      tested[i]
          .level()
          .follow(scale, comparison.logDeparture(i) - fault, comparison.logResidual(i) - fault);
    }
    return oddBps;
  }

  private static void predict(
      Estimates estimates, Watch watch, Comparison comparison, int i, double maxBps) {
    Noise noise = watch.noise();
    estimates.predict(
        watch.row(),
        comparison.expectedBps(i),
        comparison.bpsAt(i, noise.lower()),
        comparison.bpsAt(i, noise.upper()),
        maxBps);
    estimates.pValue()[watch.row()] =
        watch.level().isSettled() ? noise.pValue(comparison.plainLogResidual(i)) : Double.NaN;
  }

  private boolean isLargeEnough(double seenBps, double expectedBps, LogScale scale) {
    double leastBps = Math.max(sensitivity.leastBps(), scale.offsetBps());
    return Math.abs(seenBps - expectedBps)
        >= Math.max(leastBps, sensitivity.leastShare() * expectedBps);
  }

  private void extend(Run run, long second, double seenBps, double expectedBps) {
    if (!run.continuesWith(seenBps - expectedBps)) {
      end(run);
    }
    run.extend(second, seenBps, expectedBps);
    if (!run.isOpen() && run.slots() >= sensitivity.persistenceSlots()) {
      run.open();
      changed.add(run.event());
    }
  }

  /** Whether a row is in an event, so that its readings must not be learned from. */
  public boolean isSuspect(int row) {
    return watches.get(row).run().isOpen();
  }

  public List<Event> open() {
    return watches.stream().map(Watch::run).filter(Run::isOpen).map(Run::event).toList();
  }

  /** The events that began or ended in this slot. */
  public List<Event> changed() {
    return List.copyOf(changed);
  }

  public void save(ModelState state) {
    threshold.save(state);
    watches.forEach(watch -> watch.save(state));
  }

  public void restore(ModelState state) {
    threshold.restore(state);
    watches.forEach(watch -> watch.restore(state));
  }
}
