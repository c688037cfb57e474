package netkrige.collector.metering;

import java.util.ArrayDeque;
import java.util.Deque;
import netkrige.network.SlowReading;

/** One end's latest means, kept to compare with a slow reading of the other end. */
final class RecentSpans {
  /**
   * The mean over another reading's span.
   *
   * @param match 1 if the spans here fill it exactly, and 0 if they lie outside it
   */
  record Overlap(double bps, double match) {}

  private final Deque<SlowReading> spans = new ArrayDeque<>(0);

  boolean isEmpty() {
    return spans.isEmpty();
  }

  void clear() {
    spans.clear();
  }

  /** Keeps only what the next reading of the other end can overlap. */
  void add(SlowReading span, RecentSpans other) {
    long neededFromMillis = other.isEmpty() ? Long.MAX_VALUE : other.spans.getLast().endMillis();
    while (!spans.isEmpty() && spans.getFirst().endMillis() <= neededFromMillis) {
      spans.removeFirst();
    }
    spans.addLast(span);
  }

  /** Whether the last ended more than so many spans before a reading, by the longer of the two. */
  boolean endedBefore(SlowReading reading, double spanCount) {
    SlowReading last = spans.peekLast();
    return last != null
        && (reading.startMillis() - last.endMillis()) / 1000.0
            > spanCount * Math.max(last.spanSeconds(), reading.spanSeconds());
  }

  /** A span counts for less the more of it lies outside, since its mean is of that time too. */
  Overlap over(SlowReading reading) {
    double weightedBps = 0;
    double match = 0;
    for (SlowReading span : spans) {
      long sharedMillis =
          Math.min(span.endMillis(), reading.endMillis())
              - Math.max(span.startMillis(), reading.startMillis());
      if (sharedMillis > 0) {
        double sharedSeconds = sharedMillis / 1000.0;
        double weight = sharedSeconds / reading.spanSeconds() * sharedSeconds / span.spanSeconds();
        weightedBps += weight * span.bps();
        match += weight;
      }
    }
    return new Overlap(weightedBps / match, match);
  }
}
