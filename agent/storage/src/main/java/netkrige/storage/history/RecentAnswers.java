package netkrige.storage.history;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Series;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Selection;

/**
 * The finished steps of recent queries, so that a dashboard's refresh reads only what is new since
 * the last. Thread-safe.
 */
final class RecentAnswers {
  private static final long MAX_VALUES = 4_000_000;
  private static final int VALUES_OF_OVERHEAD = 100;

  /** Then all is read again, since the limits and late points do change the past a little. */
  private static final Duration MAX_AGE = Duration.ofMinutes(10);

  private record SeriesKey(
      String measurement, List<String> series, List<Aggregate> aggregates, long stepSeconds) {}

  private record CachedSeries(TimeRange whole, Series series, long weight, long readAtNanos) {}

  /** What was reused: every series up to {@code until}, first read at the given time. */
  record Reused(long until, long readAtNanos) {}

  private final Clock clock;
  private final LinkedHashMap<SeriesKey, CachedSeries> answers =
      new LinkedHashMap<>(16, 0.75f, true);
  private long weight;

  RecentAnswers(Clock clock) {
    this.clock = clock;
  }

  /** Copies the start of the range into {@code answer}, as far as it is known for all series. */
  synchronized Reused reuse(Selection selection, TimeRange range, List<Series> answer) {
    Reused nothing = new Reused(range.after(), clock.monotonicNanos());
    long until = TimeRange.roundDown(range.until(), range.stepSeconds());
    long readAtNanos = nothing.readAtNanos();
    List<CachedSeries> found = new ArrayList<>();
    for (int series = 0; series < answer.size(); series++) {
      CachedSeries known = answers.get(key(selection, series, range));
      if (known == null
          || known.whole().after() > range.after()
          || nothing.readAtNanos() - known.readAtNanos() > MAX_AGE.toNanos()) {
        return nothing;
      }
      found.add(known);
      until = Math.min(until, known.whole().until());
      readAtNanos = Math.min(readAtNanos, known.readAtNanos());
    }
    if (!isAligned(range) || until <= range.after()) {
      return nothing;
    }
    for (int series = 0; series < answer.size(); series++) {
      answer.get(series).overlay(found.get(series).series(), until);
    }
    return new Reused(until, readAtNanos);
  }

  /** Keeps the whole steps of an answer, which nobody may change afterwards. */
  synchronized void keep(
      Selection selection, TimeRange range, List<Series> answer, long readAtNanos) {
    TimeRange whole =
        new TimeRange(
            range.after(),
            TimeRange.roundDown(range.until(), range.stepSeconds()),
            range.stepSeconds());
    long each = VALUES_OF_OVERHEAD + (long) selection.aggregates().size() * whole.steps();
    for (int series = 0; series < answer.size() && isAligned(range); series++) {
      CachedSeries known = new CachedSeries(whole, answer.get(series), each, readAtNanos);
      CachedSeries replaced = answers.put(key(selection, series, range), known);
      weight += known.weight() - (replaced == null ? 0 : replaced.weight());
    }
    for (Iterator<CachedSeries> oldest = answers.values().iterator();
        weight > MAX_VALUES;
        oldest.remove()) {
      weight -= oldest.next().weight();
    }
  }

  synchronized void clear() {
    answers.clear();
    weight = 0;
  }

  private static boolean isAligned(TimeRange range) {
    return range.after() % range.stepSeconds() == 0;
  }

  private static SeriesKey key(Selection selection, int series, TimeRange range) {
    return new SeriesKey(
        selection.measurement(),
        selection.series().get(series),
        selection.aggregates(),
        range.stepSeconds());
  }
}
