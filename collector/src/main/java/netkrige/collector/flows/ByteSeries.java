package netkrige.collector.flows;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;

/** Bytes by step of time, in pages, since a day of every router pair must fit in memory. */
final class ByteSeries {
  private static final int PAGE = 32;

  private final Map<Long, float[]> pages = new HashMap<>();
  private long lastPageNumber = -1;
  private float[] lastPage = {};
  private double total;

  /** Spreads a flow evenly over the steps that it lasted. */
  void add(FlowRecord flow, long stepMillis) {
    total += flow.bytes();
    long end = Math.max(flow.endMillis(), flow.startMillis() + 1);
    for (long step = flow.startMillis() / stepMillis; step * stepMillis < end; step++) {
      long overlap =
          Math.min(end, (step + 1) * stepMillis) - Math.max(flow.startMillis(), step * stepMillis);
      add(step, flow.bytes() * (double) overlap / (double) (end - flow.startMillis()));
    }
  }

  private void add(long step, double bytes) {
    // Records come roughly in order of time, so most go to the page of the one before.
    if (step / PAGE != lastPageNumber) {
      lastPageNumber = step / PAGE;
      lastPage = pages.computeIfAbsent(lastPageNumber, unused -> new float[PAGE]);
    }
    lastPage[(int) (step % PAGE)] += (float) bytes;
  }

  void add(ByteSeries other, double share) {
    total += share * other.total;
    other.steps().forEach(step -> add(step, share * other.at(step)));
  }

  double total() {
    return total;
  }

  double at(long step) {
    float[] page = pages.get(step / PAGE);
    return page == null ? 0 : page[(int) (step % PAGE)];
  }

  /** The steps that have bytes. */
  LongStream steps() {
    return pages.keySet().stream()
        .flatMapToLong(page -> LongStream.range(page * PAGE, (page + 1) * PAGE))
        .filter(step -> at(step) > 0);
  }
}
