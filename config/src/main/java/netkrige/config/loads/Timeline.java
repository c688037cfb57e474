package netkrige.config.loads;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import netkrige.config.csv.CsvFile;
import org.jspecify.annotations.Nullable;

/**
 * Settles the local times of one series in the hour that passes twice. Of the ways to read them in
 * one direction, it takes the one that clearly leaves the fewest holes in the series' steps.
 */
final class Timeline {
  /** Less than this between two ways is the jitter of a poller, and no evidence. */
  private static final long CLEAR_MILLIS = Duration.ofMinutes(10).toMillis();

  private static final long IMPOSSIBLE = Long.MAX_VALUE;

  private record PendingTime(List<Instant> meanings, Consumer<Instant> whenSettled, int line) {}

  private final CsvFile csv;
  private final List<PendingTime> waiting = new ArrayList<>();
  private @Nullable Instant previous;
  private @Nullable PendingTime following;

  /** The least gap between plain times; 0 until there is one. */
  private long stepMillis;

  Timeline(CsvFile csv) {
    this.csv = csv;
  }

  /** Takes the current row's time. One with two meanings waits for two more that have one. */
  void add(List<Instant> meanings, Consumer<Instant> whenSettled) {
    PendingTime time = new PendingTime(meanings, whenSettled, csv.line());
    if (following != null) {
      if (meanings.size() == 1) {
        learnStep(following.meanings.get(0), meanings.get(0));
      }
      finish();
    }
    if (meanings.size() > 1) {
      waiting.add(time);
    } else if (waiting.isEmpty()) {
      learnStep(previous, meanings.get(0));
      pass(time);
    } else {
      following = time;
    }
  }

  /** Settles all that waits. */
  void finish() {
    if (!waiting.isEmpty()) {
      settle(following == null ? null : following.meanings.get(0));
    }
    if (following != null) {
      pass(following);
      following = null;
    }
  }

  private void pass(PendingTime plain) {
    previous = plain.meanings.get(0);
    plain.whenSettled.accept(previous);
  }

  private void learnStep(@Nullable Instant one, Instant other) {
    long gapMillis = one == null ? 0 : Math.abs(other.toEpochMilli() - one.toEpochMilli());
    if (gapMillis > 0 && (stepMillis == 0 || gapMillis < stepMillis)) {
      stepMillis = gapMillis;
    }
  }

  private void settle(@Nullable Instant next) {
    long[] forwards = misfits(true, next);
    long[] backwards = misfits(false, next);
    boolean ascends = forwards[best(forwards)] <= backwards[best(backwards)];
    long[] misfits = ascends ? forwards : backwards;
    int turn = best(misfits);
    if (IntStream.range(0, misfits.length)
        .anyMatch(other -> other != turn && misfits[other] - misfits[turn] < CLEAR_MILLIS)) {
      throw csv.problem(
          waiting.get(0).line,
          "this time passes twice as summer time ends, and the rows around it do not show which is"
              + " meant; export the times in UTC or with their offset");
    }
    for (int i = 0; i < waiting.size(); i++) {
      waiting.get(i).whenSettled.accept(meaning(i, ascends, turn));
    }
    waiting.clear();
  }

  private static int best(long[] misfits) {
    return IntStream.range(0, misfits.length).reduce(0, (a, b) -> misfits[b] < misfits[a] ? b : a);
  }

  /** The clocks change between the row at {@code turn} and the one before it. */
  private Instant meaning(int position, boolean ascends, int turn) {
    return waiting.get(position).meanings.get((position < turn) == ascends ? 0 : 1);
  }

  private long[] misfits(boolean ascends, @Nullable Instant next) {
    return IntStream.rangeClosed(0, waiting.size())
        .mapToLong(turn -> misfitMillis(ascends, turn, next))
        .toArray();
  }

  private long misfitMillis(boolean ascends, int turn, @Nullable Instant next) {
    long sum = 0;
    Instant before = previous;
    for (int i = 0; i <= waiting.size(); i++) {
      Instant time = i < waiting.size() ? meaning(i, ascends, turn) : next;
      if (before != null && time != null) {
        long gap = (time.toEpochMilli() - before.toEpochMilli()) * (ascends ? 1 : -1);
        if (gap <= 0) {
          return IMPOSSIBLE;
        }
        // A hole counts the same whatever its length, once the step is known.
        sum += stepMillis == 0 ? gap : Math.min(Math.abs(gap - stepMillis), 2 * CLEAR_MILLIS);
      }
      before = time;
    }
    return sum;
  }
}
