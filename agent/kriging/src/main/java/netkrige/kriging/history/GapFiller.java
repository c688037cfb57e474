package netkrige.kriging.history;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.memory.Notebook;
import org.jspecify.annotations.Nullable;

/**
 * Fills the rows with history that have no reading. Each row is first carried forward from its own
 * past; the others' departures from theirs then correct it, through {@link DarkSet}. The width of a
 * band comes from the errors that the row's residual showed while it was measured, and grows with
 * the time since. Not thread-safe.
 */
public final class GapFiller {
  // The layout of a row's state.
  private static final int LOADS = 0;
  private static final int RESIDUALS = Persistence.SCALES;
  private static final int LAST_SECOND = 2 * Persistence.SCALES;
  private static final int COUNT = LAST_SECOND + 1;
  private static final int VARIANCE = COUNT + 1;
  private static final int STEP_VARIANCE = VARIANCE + 1;
  private static final int RECENT_STEP_VARIANCE = STEP_VARIANCE + 1;
  private static final int LAST_SURPRISE = RECENT_STEP_VARIANCE + 1;
  private static final int NOISE_VARIANCE = LAST_SURPRISE + 1;

  private static final double LONG_MEMORY_SECONDS = 3 * 86_400;
  private static final double SHORT_MEMORY_SLOTS = 24;

  /** The model's own variance counts as this many slots of a row's record. */
  private static final double ASSUMED_SLOTS = 5;

  /** What a row's record has not shown yet doubles its error variance in this time. */
  private static final double DRIFT_SECONDS = 12 * 3_600;

  /** A row that comes back after this long starts afresh. */
  private static final double STALE_SECONDS = 86_400;

  /**
   * A slot with its gaps filled.
   *
   * @param bps by position among the rows with history
   * @param stretch for each dark row, its error over that in {@code dark}
   */
  public record Filled(double[] bps, DarkSet dark, double[] stretch) {
    /** The error variance of the i-th dark row. */
    public double variance(int i) {
      return stretch[i] * stretch[i] * dark.errorCovariance().get(i, i);
    }
  }

  private final double[][] states;
  private final long intervalSeconds;
  private final Persistence persistence = new Persistence();
  private @Nullable DarkSet lastDark;
  private long lastSecond;

  public GapFiller(int rowCount, long intervalSeconds) {
    states = new double[rowCount][NOISE_VARIANCE + 1];
    this.intervalSeconds = intervalSeconds;
  }

  /** Forgets the recent past, which says little once traffic has taken other paths. */
  public void restart() {
    Stream.of(states).forEach(state -> state[COUNT] = 0);
  }

  /** Fills a slot and learns from it. {@code readingsBps} goes by position, with NaN for none. */
  public Filled fill(long second, Regression regression, double[] readingsBps) {
    int[] rows = regression.rows();
    double[] meanBps = regression.meanBps();
    long skippedSlots = lastSecond == 0 ? 0 : (second - lastSecond) / intervalSeconds - 1;
    lastSecond = second;
    double[] bps = new double[rows.length];
    double[] surprise = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double[] state = states[rows[i]];
      if (state[COUNT] == 0
          || (second - state[LAST_SECOND] > STALE_SECONDS && !Double.isNaN(readingsBps[i]))) {
        start(state, meanBps[i], regression.variance(i), second);
      } else if (skippedSlots > 0) {
        Persistence.follow(state, LOADS, meanBps[i], skippedSlots);
      }
      bps[i] = meanBps[i] + persistence.predict(state, LOADS, meanBps[i]);
      surprise[i] = Double.isNaN(readingsBps[i]) ? 0 : readingsBps[i] - bps[i];
      bps[i] += surprise[i];
    }
    int[] dark =
        IntStream.range(0, rows.length).filter(i -> Double.isNaN(readingsBps[i])).toArray();
    if (lastDark == null
        || !lastDark.precision().equals(regression.precision())
        || !Arrays.equals(lastDark.dark(), dark)) {
      lastDark = DarkSet.of(regression.precision(), dark);
    }
    double[] correction = lastDark.predict(surprise);
    double[] stretch = new double[dark.length];
    for (int i = 0; i < dark.length; i++) {
      bps[dark[i]] = Math.max(0, bps[dark[i]] + correction[i]);
      stretch[i] = stretch(states[rows[dark[i]]], regression.variance(dark[i]), second);
      // A fill copies the timing noise that its row shares with others, and the truth has none.
      double noiseVariance = Math.max(0, states[rows[dark[i]]][NOISE_VARIANCE]);
      stretch[i] =
          Math.sqrt(stretch[i] * stretch[i] + noiseVariance / lastDark.errorCovariance().get(i, i));
    }
    learn(second, regression, readingsBps, bps, surprise);
    return new Filled(bps, lastDark, stretch);
  }

  private static void start(double[] state, double meanBps, double variance, long second) {
    Arrays.fill(state, 0);
    Arrays.fill(state, LOADS, RESIDUALS, meanBps);
    // Long ago, so that a row that starts dark has its widest band.
    state[LAST_SECOND] = second - DRIFT_SECONDS;
    state[COUNT] = ASSUMED_SLOTS;
    Arrays.fill(state, VARIANCE, LAST_SURPRISE, variance);
  }

  private double stretch(double[] state, double modelVariance, long second) {
    double darkSeconds = Math.max(0, second - state[LAST_SECOND]);
    double stepVariance = (state[STEP_VARIANCE] + state[RECENT_STEP_VARIANCE]) / 2;
    double variance =
        Math.min(
            Math.max(stepVariance, state[VARIANCE] / persistence.errorGrowth(Long.MAX_VALUE))
                * persistence.errorGrowth((long) darkSeconds / intervalSeconds),
            Math.max(stepVariance, Math.max(state[VARIANCE], modelVariance)));
    return Math.sqrt(variance * (1 + darkSeconds / DRIFT_SECONDS) / modelVariance + 0.01);
  }

  private void learn(
      long second, Regression regression, double[] readingsBps, double[] bps, double[] surprise) {
    int[] rows = regression.rows();
    double[] residuals =
        regression.residuals(Matrices.vector(rows.length, i -> bps[i] - regression.meanBps()[i]));
    for (int i = 0; i < rows.length; i++) {
      double[] state = states[rows[i]];
      // A wild reading is cut down, so that it cannot widen the bands for days.
      double limit = 6 * Math.sqrt(Math.max(state[VARIANCE], regression.variance(i)));
      double residual = Math.max(-limit, Math.min(residuals[i], limit));
      if (!Double.isNaN(readingsBps[i])) {
        if (second - state[LAST_SECOND] <= intervalSeconds) {
          double step = residual - persistence.predict(state, RESIDUALS, 0);
          double rate = Math.max(1 / ++state[COUNT], intervalSeconds / LONG_MEMORY_SECONDS);
          persistence.learn(state, RESIDUALS, residual, state[VARIANCE] + 1);
          // Octets counted late are missing from one slot and extra in the next.
          double swing =
              Math.max(-regression.meanBps()[i], Math.min(surprise[i], regression.meanBps()[i]));
          state[NOISE_VARIANCE] += rate * (-swing * state[LAST_SURPRISE] - state[NOISE_VARIANCE]);
          state[LAST_SURPRISE] = swing;
          state[VARIANCE] += rate * (residual * residual - state[VARIANCE]);
          state[STEP_VARIANCE] += rate * (step * step - state[STEP_VARIANCE]);
          state[RECENT_STEP_VARIANCE] +=
              Math.max(rate, 1 / SHORT_MEMORY_SLOTS) * (step * step - state[RECENT_STEP_VARIANCE]);
        }
        state[LAST_SECOND] = second;
      }
      Persistence.follow(state, RESIDUALS, residual);
      Persistence.follow(state, LOADS, bps[i]);
    }
    persistence.endSlot();
  }

  public void keep(Notebook notebook) {
    String part = "filler." + intervalSeconds;
    lastSecond = (long) notebook.keep(part, (double) lastSecond);
    persistence.keep(notebook);
    for (int row = 0; row < states.length; row++) {
      notebook.keep(notebook.page(part, row), states[row]);
    }
  }
}
