package netkrige.daemon.serve;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import netkrige.collector.grid.Clock;
import netkrige.collector.slot.Column;
import netkrige.collector.slot.Selection;
import netkrige.collector.slot.Window;

/**
 * The finished steps of recent queries, so that a dashboard's refresh reads only what is new since
 * the last. Thread-safe.
 */
final class RecentAnswers {
  private static final long MAX_VALUES = 4_000_000;
  private static final int VALUES_OF_OVERHEAD = 100;

  /** Then all is read again, since the limits and late points do change the past a little. */
  private static final Duration MAX_AGE = Duration.ofMinutes(10);

  private record Key(
      String measurement, List<String> series, List<Column> columns, long stepSeconds) {}

  private record Known(Window window, float[][] values, long readAtNanos) {
    long weight() {
      return VALUES_OF_OVERHEAD + (long) values.length * window.steps();
    }
  }

  /** What was reused: every series up to {@code until}, first read at the given time. */
  record Reused(long until, long readAtNanos) {}

  private final Clock clock;
  private final LinkedHashMap<Key, Known> answers = new LinkedHashMap<>(16, 0.75f, true);
  private long weight;

  RecentAnswers(Clock clock) {
    this.clock = clock;
  }

  /** Copies the start of the window into {@code values}, as far as it is known for all series. */
  synchronized Reused reuse(Selection selection, Window window, float[][][] values) {
    Reused nothing = new Reused(window.after(), clock.monotonicNanos());
    long until = Window.roundDown(window.until(), window.stepSeconds());
    long readAtNanos = nothing.readAtNanos();
    List<Known> found = new ArrayList<>();
    for (int series = 0; series < values.length; series++) {
      Known known = answers.get(key(selection, series, window));
      if (known == null
          || known.window().after() > window.after()
          || nothing.readAtNanos() - known.readAtNanos() > MAX_AGE.toNanos()) {
        return nothing;
      }
      found.add(known);
      until = Math.min(until, known.window().until());
      readAtNanos = Math.min(readAtNanos, known.readAtNanos());
    }
    if (!isAligned(window) || until <= window.after()) {
      return nothing;
    }
    for (int series = 0; series < values.length; series++) {
      Known known = found.get(series);
      for (int column = 0; column < values[series].length; column++) {
        System.arraycopy(
            known.values()[column],
            known.window().indexOf(window.after() + 1),
            values[series][column],
            0,
            window.indexOf(until) + 1);
      }
    }
    return new Reused(until, readAtNanos);
  }

  /** Keeps the whole steps of an answer, which nobody may change afterwards. */
  synchronized void keep(Selection selection, Window window, float[][][] values, long readAtNanos) {
    Window whole =
        new Window(
            window.after(),
            Window.roundDown(window.until(), window.stepSeconds()),
            window.stepSeconds());
    for (int series = 0; series < values.length && isAligned(window); series++) {
      Known known = new Known(whole, values[series], readAtNanos);
      Known replaced = answers.put(key(selection, series, window), known);
      weight += known.weight() - (replaced == null ? 0 : replaced.weight());
    }
    for (Iterator<Known> oldest = answers.values().iterator();
        weight > MAX_VALUES;
        oldest.remove()) {
      weight -= oldest.next().weight();
    }
  }

  private static boolean isAligned(Window window) {
    return window.after() % window.stepSeconds() == 0;
  }

  private static Key key(Selection selection, int series, Window window) {
    return new Key(
        selection.measurement(),
        selection.series().get(series),
        selection.columns(),
        window.stepSeconds());
  }
}
