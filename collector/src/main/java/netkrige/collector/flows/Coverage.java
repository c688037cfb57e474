package netkrige.collector.flows;

import java.math.BigInteger;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * The time in which the collector took records. A step with no bytes is a gap in the files. So is a
 * long stretch in which no record ends: long flows reach back into it, but the others are missing.
 */
final class Coverage {
  /** Routers may export in bursts that are this far apart. */
  private static final long MIN_GAP_MILLIS = Duration.ofMinutes(5).toMillis();

  /** With fewer ends than this, their absence says nothing. */
  private static final int MIN_ENDS = 5;

  private static final int MIN_ENDS_MISSED = 10;

  /** Before the files begin, the long flows build up from nothing, so they average half at most. */
  private static final double MAX_SHARE_OF_RATE = 0.75;

  /**
   * What is covered.
   *
   * @param millisByStep how much of each step, if any
   * @param bytesInGaps those of long flows, in whole steps that are not covered
   */
  record CoveredTime(NavigableMap<Long, Long> millisByStep, double bytesInGaps) {
    Duration total() {
      return Duration.ofMillis(millisByStep.values().stream().mapToLong(each -> each).sum());
    }
  }

  private final long stepMillis;
  private final ByteSeries all = new ByteSeries();
  private final SecondSet starts = new SecondSet();
  private final SecondSet ends = new SecondSet();
  private long firstMillis = Long.MAX_VALUE;
  private long lastMillis;
  private long someArrivalMillis;
  private boolean hasDurations;

  /** What all times of arrival differ by a multiple of: a second, or the bins of a query. */
  private long arrivalTickMillis;

  Coverage(long stepMillis) {
    this.stepMillis = stepMillis;
  }

  void add(FlowRecord flow) {
    all.add(flow, stepMillis);
    starts.add(flow.startMillis() / 1000);
    ends.add(Math.max(flow.startMillis(), flow.endMillis() - 1) / 1000);
    firstMillis = Math.min(firstMillis, flow.startMillis());
    lastMillis = Math.max(lastMillis, flow.endMillis());
    if (!flow.isTimedByArrival()) {
      hasDurations = true;
    } else if (someArrivalMillis == 0) {
      someArrivalMillis = flow.startMillis();
    } else {
      long apart = flow.startMillis() - someArrivalMillis;
      if (arrivalTickMillis == 0 || apart % arrivalTickMillis != 0) {
        arrivalTickMillis =
            BigInteger.valueOf(apart).gcd(BigInteger.valueOf(arrivalTickMillis)).longValue();
      }
    }
  }

  double bytes() {
    return all.total();
  }

  /** How long a record is taken to cover if all have only their time of arrival; else zero. */
  Duration arrivalTick() {
    return Duration.ofMillis(hasDurations ? 0 : arrivalTickMillis);
  }

  CoveredTime covered() {
    long tick = arrivalTick().toMillis();
    NavigableMap<Long, Long> millis = new TreeMap<>();
    all.steps()
        .forEach(
            step ->
                millis.put(
                    step,
                    tick >= stepMillis ? tick : overlap(step, firstMillis, lastMillis + tick)));
    long endCount = ends.stream().count();
    double bytesInGaps = tick >= stepMillis || endCount < MIN_ENDS ? 0 : cutGaps(millis, endCount);
    return new CoveredTime(millis, bytesInGaps);
  }

  /** Returns the bytes in the gaps. */
  private double cutGaps(NavigableMap<Long, Long> millis, long endCount) {
    long[] stepsWithEnds = ends.stream().map(end -> 1000 * end / stepMillis).distinct().toArray();
    double busyMillis = (double) stepMillis * stepsWithEnds.length;
    double bytesPerMilli = LongStream.of(stepsWithEnds).mapToDouble(all::at).sum() / busyMillis;
    double millisPerEnd = busyMillis / (double) endCount;
    double leastMillis = Math.max((double) MIN_GAP_MILLIS, MIN_ENDS_MISSED * millisPerEnd);
    double bytesInGaps = 0;
    long from = firstMillis;
    for (PrimitiveIterator.OfLong each = ends.stream().iterator(); each.hasNext(); ) {
      long end = each.nextLong();
      // Most ends follow closely, and need no search among the starts.
      boolean mayEndGap = (double) (1000 * (end + 1) - from) > leastMillis;
      long to = mayEndGap ? gapEndMillis(from, end, millisPerEnd) : from;
      if ((double) (to - from) > leastMillis) {
        double bytes = bytesOfWholeSteps(millis, from, to);
        if (bytes < MAX_SHARE_OF_RATE * bytesPerMilli * (double) (to - from)) {
          cut(millis, from, to);
          bytesInGaps += bytes;
        }
      }
      from = 1000 * end + Math.max(1000, arrivalTick().toMillis());
    }
    return bytesInGaps;
  }

  /** A gap was over when the last flow began that could end in the second after it. */
  private long gapEndMillis(long fromMillis, long endSecond, double millisPerEnd) {
    // The first record of the files may be a long one, which ends before any other begins.
    long slackSeconds = fromMillis == firstMillis ? 1 + (long) (millisPerEnd / 1000) : 0;
    return 1000 * Math.min(endSecond + 1, starts.floor(endSecond + slackSeconds));
  }

  private double bytesOfWholeSteps(NavigableMap<Long, Long> millis, long from, long to) {
    return millis.subMap(from / stepMillis, to / stepMillis).keySet().stream()
        .filter(step -> from == firstMillis || step * stepMillis >= from)
        .mapToDouble(all::at)
        .sum();
  }

  private void cut(NavigableMap<Long, Long> millis, long from, long to) {
    NavigableMap<Long, Long> touched =
        millis.subMap(from / stepMillis, true, to / stepMillis, true);
    touched.replaceAll((step, covered) -> covered - overlap(step, from, to));
    touched.values().removeIf(covered -> covered <= 0);
  }

  private long overlap(long step, long from, long to) {
    return Math.min(to, (step + 1) * stepMillis) - Math.max(from, step * stepMillis);
  }
}
