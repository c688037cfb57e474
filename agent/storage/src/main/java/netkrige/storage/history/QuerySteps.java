package netkrige.storage.history;

import java.util.stream.LongStream;
import netkrige.network.time.TimeRange;

/** Chooses the step of a query. */
public final class QuerySteps {
  /** No 30 minutes: a month is then read from hourly rollups, at a twelfth of the cost. */
  private static final long[] STEP_SECONDS = {
    2, 5, 10, 20, 30, 60, 120, 300, 600, 900, 3600, 7200, 10_800, 21_600, 43_200, 86_400
  };

  /** With fewer points than this, one that reached outside the range would distort the picture. */
  private static final int FEW_POINTS = 50;

  private QuerySteps() {}

  /**
   * The finest range of whole slots, from {@code from} to {@code to} inclusive, with at most this
   * many steps.
   */
  public static TimeRange range(
      long from, long to, long intervalSeconds, long leastStep, int maxPoints) {
    long until = TimeRange.roundDown(to, intervalSeconds);
    for (long step = intervalSeconds; ; step = next(step, intervalSeconds)) {
      TimeRange range =
          new TimeRange(
              maxPoints < FEW_POINTS ? from - 1 : TimeRange.roundDown(from - 1, step), until, step);
      if (step >= leastStep && (until - from) / step <= maxPoints && range.steps() <= maxPoints) {
        return range;
      }
    }
  }

  /** The next longer step that holds a whole number of slots. */
  static long next(long step, long intervalSeconds) {
    return LongStream.of(STEP_SECONDS)
        .filter(each -> each > step && each % intervalSeconds == 0)
        .findFirst()
        .orElse(2 * step);
  }
}
