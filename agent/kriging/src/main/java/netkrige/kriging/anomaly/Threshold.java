package netkrige.kriging.anomaly;

import java.util.Arrays;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;

/**
 * The score that keeps false alarms within their budget, measured on the network itself. For each
 * rung of a ladder of scores it counts how often a row stays above it for the persistence. Runs as
 * rare as the budget are mostly real faults, so it finds the score of common runs, and goes on from
 * there along a power law. Not thread-safe.
 */
final class Threshold {
  /** The lowest rung, as a share of the way to the band's end. */
  private static final double LEAST_SCORE = 0.8;

  private static final double RUNGS_PER_LOG = 8 / Math.log(2);
  private static final int RUNGS = 40;

  /** A rate is only read from this many runs, so a young record is read lower down. */
  private static final double LEAST_RUNS = 16;

  /** Runs are read where they are this many times the budget, to allow for errors in the count. */
  private static final double BUDGET_MARGIN = 2;

  /** More than this many runs at once, beyond the common rate, are one incident. */
  private static final int RUNS_AT_ONCE = 4;

  private final Sensitivity sensitivity;
  private final long intervalSeconds;
  private final double slotDays;
  private final double fade;
  private final double commonRunsPerDay;

  /** By row and rung: for how many slots it has been passed, with the sign of the side. */
  private final int[][] streaks;

  private final int[] slotRuns = new int[RUNGS];
  private final double[] runs = new double[RUNGS];
  private double days;
  private boolean hasScores;

  Threshold(int rowCount, long intervalSeconds, Sensitivity sensitivity) {
    this.sensitivity = sensitivity;
    this.intervalSeconds = intervalSeconds;
    slotDays = intervalSeconds / 86_400.0;
    fade = Math.pow(0.5, intervalSeconds / Tuning.RECORD_HALF_LIFE_SECONDS);
    commonRunsPerDay =
        Math.max(Tuning.COMMON_RUNS_PER_DAY, BUDGET_MARGIN * sensitivity.falseAlarmsPerDay());
    streaks = new int[rowCount][RUNGS];
  }

  /** Takes in a row's score, which is negative for a drop. */
  void count(int row, double score) {
    hasScores = true;
    int[] streak = streaks[row];
    int sign = score < 0 ? -1 : 1;
    double height = RUNGS_PER_LOG * Math.log(Math.abs(score) / LEAST_SCORE);
    for (int rung = 0; rung < RUNGS && (rung < height || streak[rung] != 0); rung++) {
      streak[rung] = rung < height ? sign + (streak[rung] * sign > 0 ? streak[rung] : 0) : 0;
      slotRuns[rung] += Math.abs(streak[rung]) == sensitivity.persistenceSlots() ? 1 : 0;
    }
  }

  void endSlot() {
    if (hasScores) {
      double most = RUNS_AT_ONCE + commonRunsPerDay * slotDays;
      Arrays.setAll(runs, rung -> fade * runs[rung] + Math.min(most, slotRuns[rung]));
      days = fade * days + slotDays;
      Arrays.fill(slotRuns, 0);
      hasScores = false;
    }
  }

  double score() {
    double seenDays = Math.max(days, slotDays);
    double commonRuns = Math.max(LEAST_RUNS, commonRunsPerDay * seenDays);
    int rung = RUNGS - 1;
    while (rung > 0 && runs[rung] < commonRuns) {
      rung--;
    }
    double height =
        rung < RUNGS - 1 && runs[rung] >= commonRuns
            ? rung + (runs[rung] - commonRuns) / (runs[rung] - runs[rung + 1])
            : rung;
    double rarity = commonRuns / seenDays / sensitivity.falseAlarmsPerDay();
    return LEAST_SCORE
        * Math.exp(height / RUNGS_PER_LOG)
        * Math.pow(rarity, 1 / Tuning.RUN_TAIL_POWER);
  }

  void save(ModelState state) {
    if (days > 0) {
      state.put(key(), Matrices.concat(new double[] {days}, runs));
    }
  }

  void restore(ModelState state) {
    state.read(
        key(),
        1 + RUNGS,
        saved -> {
          days = saved.nextDouble();
          Arrays.setAll(runs, rung -> saved.nextDouble());
        });
  }

  private String key() {
    return "threshold." + intervalSeconds + "." + sensitivity.persistenceSlots();
  }
}
