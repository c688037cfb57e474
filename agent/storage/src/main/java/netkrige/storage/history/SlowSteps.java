package netkrige.storage.history;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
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
    Selection selection =
        new Selection(
            SlowBlocks.MEASUREMENT,
            List.of("link"),
            List.of(List.of(link)),
            List.of(BPS, SPAN, AGE));
    Samples stored = history.read(selection, withLookahead(range));
    float[] steps = new float[range.steps()];
    Arrays.fill(steps, Float.NaN);
    lay(stored.series().get(0), BPS, stored.range(), steps, range);
    return steps;
  }

  /** Reads series in which ordinary and slow readings may take turns, as those of ports do. */
  public static Samples readMixed(History history, Selection selection, TimeRange asked) {
    List<Aggregate> aggregates = selection.aggregates();
    Selection withSpans =
        new Selection(
            selection.measurement(),
            selection.tagKeys(),
            selection.series(),
            Stream.concat(aggregates.stream(), Stream.of(SPAN, AGE)).toList());
    Samples within = history.read(withSpans, asked);
    TimeRange range = within.range();
    int last = range.steps() - 1;
    boolean endsOrdinarily =
        last < 0
            || within.series().stream()
                .allMatch(each -> each.hasValue(last) && !isSlow(each, last));
    Samples ahead = endsOrdinarily ? within : history.read(withSpans, withLookahead(range));
    List<Series> laid = selection.blank(range);
    for (int i = 0; i < laid.size(); i++) {
      Series own = within.series().get(i);
      for (Aggregate aggregate : aggregates) {
        float[] steps = laid.get(i).values(aggregate);
        lay(ahead.series().get(i), aggregate, ahead.range(), steps, range);
        float[] stored = own.values(aggregate);
        for (int step = 0; step < steps.length; step++) {
          if (!Float.isNaN(stored[step]) && !reachesBack(own, step, range)) {
            steps[step] = stored[step];
          }
        }
      }
    }
    return new Samples(range, laid, within.notice() != null ? within.notice() : ahead.notice());
  }

  private static boolean isSlow(Series series, int step) {
    return !Float.isNaN(series.values(SPAN)[step]);
  }

  /** Whether what was stored in a step began more than a step before it was stored. */
  private static boolean reachesBack(Series series, int step, TimeRange range) {
    return series.values(SPAN)[step] + series.values(AGE)[step] > range.stepSeconds();
  }

  private static TimeRange withLookahead(TimeRange range) {
    long step = range.stepSeconds();
    return new TimeRange(
        range.after(),
        range.until() + Math.min(LOOKAHEAD_SECONDS, MAX_LOOKAHEAD_STEPS * step),
        step);
  }

  private static void lay(
      Series series, Aggregate aggregate, TimeRange stored, float[] steps, TimeRange range) {
    long origin = TimeRange.roundDown(range.after(), range.stepSeconds());
    float[] values = series.values(aggregate);
    for (int i = 0; i < stored.steps(); i++) {
      if (Float.isNaN(values[i]) || !isSlow(series, i)) {
        continue;
      }
      // The readings in one long step have been averaged, and together cover all of it.
      double seconds = Math.max(series.values(SPAN)[i], (double) stored.stepSeconds());
      double end = stored.endOf(i) - origin - (double) series.values(AGE)[i];
      long first = Math.max(0, Math.round((end - seconds) / range.stepSeconds()));
      long beyond = Math.min(steps.length, Math.round(end / range.stepSeconds()));
      for (int step = (int) first; step < beyond; step++) {
        steps[step] = values[i];
      }
    }
  }
}
