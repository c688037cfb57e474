package netkrige.kriging.history;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.RowSubset;
import org.jspecify.annotations.Nullable;

/**
 * Fills the rows with history that have no reading. Each row is carried forward by {@link
 * ResidualAutoregression}, and the others' surprises correct it through {@link MissingRows}. For
 * missing rows m, t after their last reading:
 *
 * <pre>
 *   fill = carried_m - P_mm^-1 P_mo (reading_o - carried_o)
 *   variance = min(step variance growth(t), residual variance) (1 + t / drift) + timing noise
 * </pre>
 *
 * The variances are those that the row showed while it was measured. Not thread-safe.
 */
public final class GapFiller {
  /** A row that comes back after this long starts afresh. */
  private static final long STALE_SECONDS = 86_400;

  /**
   * A slot with its gaps filled.
   *
   * @param bps by position among the rows with history
   * @param stretch for each missing row, its error over that in {@code missing}
   */
  public record Filled(double[] bps, MissingRows missing, double[] stretch) {
    /** The error variance of the i-th missing row. */
    public double variance(int i) {
      return stretch[i] * stretch[i] * missing.errorCovariance().get(i, i);
    }
  }

  private final FillState[] states;
  private final long intervalSeconds;
  private final ResidualAutoregression carry = new ResidualAutoregression();
  private @Nullable MissingRows missing;
  private long lastSecond;

  public GapFiller(int rowCount, long intervalSeconds) {
    states = Stream.generate(FillState::new).limit(rowCount).toArray(FillState[]::new);
    this.intervalSeconds = intervalSeconds;
  }

  /** Forgets the recent past, which says little once traffic has taken other paths. */
  public void restart() {
    Stream.of(states).forEach(state -> state.slots = 0);
  }

  /** The same for one row. */
  public void restart(int row) {
    states[row].slots = 0;
  }

  /** Fills a slot and learns from it. {@code readingsBps} goes by position, with NaN for none. */
  public Filled fill(long second, Regression regression, double[] readingsBps) {
    RowSubset rows = regression.rows();
    double[] meanBps = regression.meanBps();
    long skippedSlots =
        lastSecond == 0 ? 0 : Math.max(0, (second - lastSecond) / intervalSeconds - 1);
    lastSecond = second;
    double[] bps = new double[rows.size()];
    double[] surprise = new double[rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      FillState state = states[rows.row(i)];
      if (state.slots == 0
          || (second - state.lastReadingSecond > STALE_SECONDS && !Double.isNaN(readingsBps[i]))) {
        state = FillState.starting(meanBps[i], regression.variance(i), second);
        states[rows.row(i)] = state;
      } else if (skippedSlots > 0) {
        ResidualAutoregression.follow(state.loadMeans, meanBps[i], skippedSlots);
      }
      bps[i] = meanBps[i] + carry.predict(state.loadMeans, meanBps[i]);
      surprise[i] = Double.isNaN(readingsBps[i]) ? 0 : readingsBps[i] - bps[i];
      bps[i] += surprise[i];
    }
    int[] gaps =
        IntStream.range(0, rows.size()).filter(i -> Double.isNaN(readingsBps[i])).toArray();
    if (missing == null
        || !missing.precision().equals(regression.precision())
        || !Arrays.equals(missing.positions(), gaps)) {
      missing = MissingRows.of(rows, regression.precision(), gaps);
    }
    double[] correction = missing.predict(surprise);
    double[] stretch = new double[missing.size()];
    for (int i = 0; i < missing.size(); i++) {
      FillState state = states[missing.row(i)];
      int position = missing.position(i);
      bps[position] = Math.max(0, bps[position] + correction[i]);
      double own = stretch(state, regression.variance(position), second);
      // A fill copies the timing noise that its row shares with others, and the truth has none.
      stretch[i] =
          Math.sqrt(
              own * own + Math.max(0, state.noiseVariance) / missing.errorCovariance().get(i, i));
    }
    learn(second, regression, readingsBps, bps, surprise);
    return new Filled(bps, missing, stretch);
  }

  private double stretch(FillState state, double modelVariance, long second) {
    long gapSeconds = Math.max(0, second - state.lastReadingSecond);
    double stepVariance = (state.stepVariance + state.recentStepVariance) / 2;
    double variance =
        Math.min(
            Math.max(stepVariance, state.residualVariance / carry.errorGrowth(Long.MAX_VALUE))
                * carry.errorGrowth(gapSeconds / intervalSeconds),
            Math.max(stepVariance, Math.max(state.residualVariance, modelVariance)));
    return Math.sqrt(
        variance * (1 + (double) gapSeconds / Tuning.FILL_DRIFT_SECONDS) / modelVariance
            + Tuning.FILL_LEAST_VARIANCE);
  }

  private void learn(
      long second, Regression regression, double[] readingsBps, double[] bps, double[] surprise) {
    double[] meanBps = regression.meanBps();
    double[] residuals =
        regression.residuals(Matrices.vector(bps.length, i -> bps[i] - meanBps[i]));
    for (int i = 0; i < bps.length; i++) {
      FillState state = states[regression.rows().row(i)];
      double limit =
          Tuning.WILD_RESIDUAL_DEVIATIONS
              * Math.sqrt(Math.max(state.residualVariance, regression.variance(i)));
      double residual = Math.max(-limit, Math.min(residuals[i], limit));
      if (!Double.isNaN(readingsBps[i])) {
        if (second - state.lastReadingSecond <= intervalSeconds) {
          learnVariances(state, residual, Math.max(-meanBps[i], Math.min(surprise[i], meanBps[i])));
        }
        state.lastReadingSecond = second;
      }
      ResidualAutoregression.follow(state.residualMeans, residual);
      ResidualAutoregression.follow(state.loadMeans, bps[i]);
    }
    carry.endSlot();
  }

  private void learnVariances(FillState state, double residual, double surpriseBps) {
    double step = residual - carry.predict(state.residualMeans, 0);
    double rate = Math.max(1.0 / ++state.slots, intervalSeconds / Tuning.FILL_MEMORY_SECONDS);
    carry.learn(state.residualMeans, residual, state.residualVariance + 1);
    // Octets counted late are missing from one slot and extra in the next.
    state.noiseVariance += rate * (-surpriseBps * state.lastSurpriseBps - state.noiseVariance);
    state.lastSurpriseBps = surpriseBps;
    state.residualVariance += rate * (residual * residual - state.residualVariance);
    state.stepVariance += rate * (step * step - state.stepVariance);
    state.recentStepVariance +=
        Math.max(rate, 1 / Tuning.FILL_RECENT_SLOTS) * (step * step - state.recentStepVariance);
  }

  public void save(ModelState state) {
    state.put(part(), (double) lastSecond);
    carry.save(state);
    for (int row = 0; row < states.length; row++) {
      states[row].save(state, state.key(part(), row));
    }
  }

  public void restore(ModelState state) {
    lastSecond = (long) state.number(part(), 0);
    carry.restore(state);
    for (int row = 0; row < states.length; row++) {
      states[row].restore(state, state.key(part(), row));
    }
  }

  private String part() {
    return "filler." + intervalSeconds;
  }
}
