package netkrige.storage.history;

import java.util.Arrays;
import java.util.List;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Samples;
import netkrige.network.series.Series;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Selection;
import netkrige.storage.slot.SlowBlocks;

/** Lays stored slow readings over the times that they are means of, for charts. */
public final class SlowSteps {
  /** A reading is stored when it comes, and is looked for up to this long after its time. */
  private static final long LOOKAHEAD_SECONDS = 2 * 86_400;

  private static final int MAX_LOOKAHEAD_STEPS = 10_000;
  private static final Aggregate BPS = Aggregate.of(SlowBlocks.BPS);
  private static final Aggregate SPAN = Aggregate.of(SlowBlocks.SPAN);
  private static final Aggregate AGE = Aggregate.of(SlowBlocks.AGE);

  private SlowSteps() {}

  /** For each step of a range, the slow reading of a link that covers it, or NaN. */
  public static float[] read(History history, String link, TimeRange range) {
    long step = range.stepSeconds();
    Samples stored =
        history.read(
            new Selection(
                SlowBlocks.MEASUREMENT,
                List.of("link"),
                List.of(List.of(link)),
                List.of(BPS, SPAN, AGE)),
            new TimeRange(
                range.after(),
                range.until() + Math.min(LOOKAHEAD_SECONDS, MAX_LOOKAHEAD_STEPS * step),
                step));
    return lay(stored.series().get(0), stored.range(), range);
  }

  private static float[] lay(Series series, TimeRange stored, TimeRange range) {
    float[] steps = new float[range.steps()];
    Arrays.fill(steps, Float.NaN);
    long origin = TimeRange.roundDown(range.after(), range.stepSeconds());
    for (int i = 0; i < stored.steps(); i++) {
      float bps = series.values(BPS)[i];
      // The readings in one long step have been averaged, and together cover all of it.
      double seconds = Math.max(series.values(SPAN)[i], (double) stored.stepSeconds());
      double end = stored.endOf(i) - origin - (double) series.values(AGE)[i];
      long first = Math.max(0, Math.round((end - seconds) / range.stepSeconds()));
      long beyond = Math.min(steps.length, Math.round(end / range.stepSeconds()));
      for (int step = (int) first; !Float.isNaN(bps) && step < beyond; step++) {
        steps[step] = bps;
      }
    }
    return steps;
  }
}
