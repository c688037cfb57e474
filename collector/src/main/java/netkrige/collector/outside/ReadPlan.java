package netkrige.collector.outside;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Chooses what to ask a source for: only the routers whose next sample is due, a few at a time, and
 * of a long past only as much as makes an answer of a handy size. For one thread.
 */
final class ReadPlan {
  private static final int MAX_TARGETS_PER_READ = 20;
  private static final long SAMPLES_PER_WINDOW = 200_000;
  private static final long MAX_WINDOW_MILLIS = Duration.ofHours(1).toMillis();
  private static final long MAX_BACKOFF_MILLIS = Duration.ofSeconds(15).toMillis();

  /** Routers to ask about together, for their samples after a time. */
  record ReadBatch(List<RouterTrack> routers, long afterMillis) {}

  private record Asked(long untilMillis, long atMillis) {}

  private final long slotMillis;
  private final Map<RouterTrack, Asked> asked = new HashMap<>();
  private volatile long windowMillis;
  private int targetsPerRead = MAX_TARGETS_PER_READ;

  ReadPlan(long slotMillis) {
    this.slotMillis = slotMillis;
    windowMillis = 4 * slotMillis;
  }

  /** How far a round may go beyond the one before. */
  long windowMillis() {
    return windowMillis;
  }

  /** No batch reaches back before the limit, or twice as far as any of its routers needs. */
  List<ReadBatch> batches(
      List<RouterTrack> routers, long limitMillis, long untilMillis, long nowMillis) {
    List<ReadBatch> singles =
        routers.stream()
            .filter(router -> isDue(router, limitMillis, untilMillis, nowMillis))
            .map(router -> new ReadBatch(List.of(router), router.readFromMillis(limitMillis)))
            .sorted(Comparator.comparingLong(ReadBatch::afterMillis))
            .toList();
    List<ReadBatch> batches = new ArrayList<>();
    for (ReadBatch single : singles) {
      ReadBatch last = batches.isEmpty() ? null : batches.get(batches.size() - 1);
      if (last != null
          && last.routers().size() < targetsPerRead
          && untilMillis - last.afterMillis() <= 2 * (untilMillis - single.afterMillis())) {
        last.routers().addAll(single.routers());
      } else if (single.afterMillis() < untilMillis) {
        batches.add(new ReadBatch(new ArrayList<>(single.routers()), single.afterMillis()));
      }
    }
    return batches;
  }

  /** The longer a sample is overdue, the less often it is asked for. */
  private boolean isDue(RouterTrack router, long limitMillis, long untilMillis, long nowMillis) {
    Asked last = asked.getOrDefault(router, new Asked(0, 0));
    long waitedMillis =
        Math.max(untilMillis - last.untilMillis(), Math.abs(nowMillis - last.atMillis()));
    long maxBackoffMillis = Math.min(slotMillis, MAX_BACKOFF_MILLIS);
    if (!router.anyCounter(counter -> counter.lastMillis() > limitMillis)) {
      return !router.target.ports().isEmpty() && waitedMillis >= maxBackoffMillis;
    }
    return router.anyCounter(
        counter -> {
          long overdueMillis =
              untilMillis - counter.lastMillis() - counter.cadenceMillis() * 9 / 10;
          return counter.lastMillis() > limitMillis
              && overdueMillis >= 0
              && waitedMillis >= Math.min(maxBackoffMillis, overdueMillis / 8);
        });
  }

  void noteAsked(ReadBatch batch, long untilMillis, long nowMillis) {
    batch.routers().forEach(router -> asked.put(router, new Asked(untilMillis, nowMillis)));
  }

  void noteRound(long samples) {
    long fittingMillis = windowMillis * SAMPLES_PER_WINDOW / Math.max(1, samples);
    long mostMillis = Math.min(4 * windowMillis, Math.max(MAX_WINDOW_MILLIS, 4 * slotMillis));
    windowMillis = Math.max(4 * slotMillis, Math.min(mostMillis, fittingMillis));
    targetsPerRead = Math.min(MAX_TARGETS_PER_READ, targetsPerRead + 1);
  }

  /** The answer may have been too large, or too slow in the making. */
  void noteFailure() {
    windowMillis = 4 * slotMillis;
    targetsPerRead = Math.max(1, targetsPerRead / 2);
  }
}
