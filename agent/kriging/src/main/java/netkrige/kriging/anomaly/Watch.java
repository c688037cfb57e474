package netkrige.kriging.anomaly;

import java.time.Instant;
import java.util.Arrays;
import netkrige.kriging.Estimates;
import netkrige.kriging.Event;
import netkrige.kriging.memory.ErrorRecord;
import netkrige.kriging.memory.Notebook;
import org.hipparchus.special.Erf;

/** One measured row's level, its record of residuals, and its run of odd slots. Not thread-safe. */
final class Watch {
  private static final double OUTSIDE_SHARE = 0.025;
  private static final double RECORD_HALF_LIFE_SECONDS = 3 * 86_400;
  private static final double LEVEL_HALF_LIFE_SECONDS = 2 * 3_600;

  /** With fewer residuals than this, the model's normal band stands in for the record. */
  private static final int LEAST_RECORD = 64;

  /** The tail's slope is read between the band's end and this many times it. */
  private static final double TAIL_REACH = 1.5;

  /** The share of the tail that reaches that far on real traffic. More would be single spikes. */
  private static final double HEAVIEST_TAIL = 0.3;

  /** The slot of a change is part old and part new, so a new level is set again for a few slots. */
  private static final int SETTLING_SLOTS = 3;

  private static final long STALE_SECONDS = 1_800;

  // The layout of the state.
  private static final int LEVEL = 0;
  private static final int LEVEL_SLOTS = 1;
  private static final int LEVEL_SECOND = 2;
  private static final int RUN_SLOTS = 3;
  private static final int RUN_SIGN = 4;
  private static final int RUN_START = 5;
  private static final int RUN_END = 6;
  private static final int SEEN_SUM = 7;
  private static final int EXPECTED_SUM = 8;
  private static final int IS_OPEN = 9;

  private final double[] state = new double[IS_OPEN + 1];
  private final ErrorRecord record;
  private final long intervalSeconds;
  private final double levelRate;
  private double unitBps = 1;
  private double lowerBps;
  private double upperBps;
  private boolean usesRecord;

  Watch(long intervalSeconds) {
    this.intervalSeconds = intervalSeconds;
    record = new ErrorRecord(RECORD_HALF_LIFE_SECONDS / intervalSeconds, OUTSIDE_SHARE);
    levelRate = 1 - Math.pow(0.5, intervalSeconds / LEVEL_HALF_LIFE_SECONDS);
  }

  /** Whether the level is too new or too old to go by. */
  boolean needsLevel(long second) {
    if (second - state[LEVEL_SECOND] > STALE_SECONDS + SETTLING_SLOTS * intervalSeconds) {
      forgetLevel();
    }
    return state[LEVEL_SLOTS] < SETTLING_SLOTS;
  }

  double levelBps() {
    return state[LEVEL];
  }

  void setLevel(double bps) {
    state[LEVEL] = bps;
  }

  /** Sets the slot's band. */
  void begin(double modelVariance, double floorBps, boolean isFamiliar) {
    // Residuals grow with the root of the level; the constant only centres them in the record.
    unitBps = Math.sqrt(1e6 * (Math.max(0, state[LEVEL]) + floorBps));
    usesRecord = record.count() >= LEAST_RECORD;
    double normalBps = usesRecord && isFamiliar ? 0 : Estimates.Z95 * Math.sqrt(modelVariance);
    lowerBps = Math.min(-normalBps, usesRecord ? record.lower() * unitBps : 0);
    upperBps = Math.max(normalBps, usesRecord ? record.upper() * unitBps : 0);
  }

  /** The band of residuals. */
  double lowerBps() {
    return lowerBps;
  }

  double upperBps() {
    return upperBps;
  }

  /** Whether there is enough of a record to raise an event. */
  boolean isReady() {
    return usesRecord && hasLevel();
  }

  /** The residual over the band's end on its side: above one outside the band. */
  double reach(double residualBps) {
    return residualBps / (residualBps < 0 ? lowerBps : upperBps);
  }

  /** Two-sided. Outside the band it follows a power law, since few residuals lie out there. */
  double pValue(double residualBps) {
    double reach = reach(residualBps);
    if (!usesRecord) {
      return Erf.erfc(reach * Estimates.Z95 / Math.sqrt(2));
    }
    double end = residualBps < 0 ? record.lower() : record.upper();
    if (reach <= 1) {
      double below = record.shareBelow(reach * end);
      return Math.max(2 * OUTSIDE_SHARE, 2 * Math.min(below, 1 - below));
    }
    double below = record.shareBelow(TAIL_REACH * end);
    // The heaviest tail counts as ten residuals of the record.
    double keptShare =
        (Math.min(below, 1 - below) * record.count() + 10 * HEAVIEST_TAIL)
            / (OUTSIDE_SHARE * record.count() + 10);
    return 2
        * OUTSIDE_SHARE
        * Math.pow(reach, Math.log(Math.min(HEAVIEST_TAIL, keptShare)) / Math.log(TAIL_REACH));
  }

  boolean hasLevel() {
    return state[LEVEL_SLOTS] >= SETTLING_SLOTS;
  }

  void remember(double residualBps) {
    record.add(residualBps / unitBps);
  }

  /** A young level comes from one slot, whose chance error the next residuals average out. */
  void followLevel(long second, double bps, double residualBps) {
    state[LEVEL] +=
        levelRate * (bps - state[LEVEL])
            + Math.max(0, 1 / ++state[LEVEL_SLOTS] - levelRate) * residualBps;
    state[LEVEL_SECOND] = second;
  }

  /** Takes the run's mean difference into the level, as the new normal. */
  void acceptRun() {
    state[LEVEL] += (state[SEEN_SUM] - state[EXPECTED_SUM]) / state[RUN_SLOTS];
  }

  void forgetLevel() {
    state[LEVEL_SLOTS] = 0;
  }

  /** Adds an odd slot to the run, which starts again if the side has changed. */
  void extendRun(long second, double bps, double residualBps) {
    if (!continuesRun(residualBps)) {
      endRun();
      state[RUN_SIGN] = Math.signum(residualBps);
      state[RUN_START] = second;
    }
    state[RUN_SLOTS]++;
    state[RUN_END] = second;
    state[SEEN_SUM] += bps;
    state[EXPECTED_SUM] += Math.max(0, bps - residualBps);
  }

  boolean continuesRun(double residualBps) {
    return state[RUN_SIGN] * residualBps > 0;
  }

  void endRun() {
    Arrays.fill(state, RUN_SLOTS, state.length, 0);
  }

  int runSlots() {
    return (int) state[RUN_SLOTS];
  }

  Instant runEnd() {
    return Instant.ofEpochSecond((long) state[RUN_END]);
  }

  boolean isOpen() {
    return state[IS_OPEN] > 0;
  }

  void open() {
    state[IS_OPEN] = 1;
  }

  Event event(int row) {
    return new Event(
        state[RUN_SIGN] > 0 ? Event.Type.SURGE : Event.Type.DROP,
        row,
        Instant.ofEpochSecond((long) state[RUN_START]),
        null,
        state[EXPECTED_SUM] / state[RUN_SLOTS],
        state[SEEN_SUM] / state[RUN_SLOTS]);
  }

  void keep(Notebook notebook, int row) {
    if (notebook.isReading() || record.count() > 0) {
      notebook.keep(notebook.page("watch." + intervalSeconds, row), state);
      record.keep(notebook, notebook.page("watch.record." + intervalSeconds, row));
    }
  }
}
