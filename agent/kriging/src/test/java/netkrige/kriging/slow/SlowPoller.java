package netkrige.kriging.slow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import netkrige.kriging.Bench;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.Worker;
import netkrige.network.Estimates;
import netkrige.network.Readings;
import netkrige.network.SlowReading;

/** Feeds a model from a bench, with some rows read as a slow poller would. */
final class SlowPoller {
  final Bench bench;
  final BitSet fast;
  Model model;

  /** Changes each slot's true loads before anything reads them. */
  Consumer<double[]> disturbance = truth -> {};

  /** What holding each row's last reading would have given in the last run. */
  Bench.Tally holding = new Bench.Tally();

  private final List<Schedule> schedules = new ArrayList<>();
  private final List<double[]> truths = new ArrayList<>();
  private final double[] heldBps;

  private static final class Schedule {
    int[] rows;
    DoubleSupplier spanSlots;
    DoubleSupplier lateSlots;
    double start;
    double end;
    double known;

    void advance() {
      start = end;
      end += spanSlots.getAsDouble();
      known = end + lateSlots.getAsDouble();
    }
  }

  SlowPoller(Bench bench, BitSet fast) {
    this.bench = bench;
    this.fast = fast;
    model = newModel();
    heldBps = new double[bench.topology.rowCount()];
  }

  Model newModel() {
    return new Model(
        Bench.DEFAULT,
        new Prior(bench.topology, null),
        (BitSet) fast.clone(),
        bench.intervalSeconds,
        true,
        Worker.INLINE);
  }

  SlowPoller every(int slots, int... rows) {
    return reading(() -> slots, () -> 0, rows);
  }

  SlowPoller reading(DoubleSupplier spanSlots, DoubleSupplier lateSlots, int... rows) {
    Schedule schedule = new Schedule();
    schedule.rows = rows;
    schedule.spanSlots = spanSlots;
    schedule.lateSlots = lateSlots;
    schedule.end = truths.size();
    schedule.advance();
    schedules.add(schedule);
    return this;
  }

  void stop() {
    schedules.clear();
  }

  Readings next() {
    Readings slot = bench.next(fast);
    disturbance.accept(bench.truth);
    fast.stream().forEach(row -> slot.bps()[row] = bench.truth[row]);
    truths.add(bench.truth);
    List<SlowReading> slow = new ArrayList<>();
    for (Schedule schedule : schedules) {
      for (; schedule.known <= truths.size(); schedule.advance()) {
        for (int row : schedule.rows) {
          heldBps[row] = meanBps(row, schedule.start, schedule.end);
          slow.add(
              new SlowReading(row, millis(schedule.start), millis(schedule.end), heldBps[row]));
        }
      }
    }
    return slot.plus(slow);
  }

  private long millis(double slots) {
    return 1000 * Bench.START_SECOND + Math.round(1000 * slots * bench.intervalSeconds);
  }

  private double meanBps(int row, double start, double end) {
    double sum = 0;
    for (int t = (int) start; t < end; t++) {
      sum += truths.get(t)[row] * (Math.min(end, t + 1) - Math.max(start, t));
    }
    return sum / (end - start);
  }

  Bench.Tally run(int slotCount, int... scored) {
    Bench.Tally tally = new Bench.Tally();
    holding = new Bench.Tally();
    for (int i = 0; i < slotCount; i++) {
      Readings slot = next();
      tally.add(model.step(slot), bench.truth, scored);
      Readings held = new Readings(slot.time(), heldBps, new BitSet());
      holding.add(
          new Model.Step(held, Estimates.of(held, fast), new BitSet(), List.of()),
          bench.truth,
          scored);
    }
    return tally;
  }
}
