package netkrige.collector.snmp.protocol;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The requests that an agent has failed, and that reads now avoid. They are sent again between
 * reads, after 1, 2, 4 and so on rounds, so a lasting fault costs little and a passing one ends.
 */
final class Rechecks {
  private static final int FAILURES_PER_ROUND = 2;

  private static final class Avoided {
    final Request request;
    final int longestWaitRounds;
    final Runnable restore;
    int waitRounds;
    long dueRound;

    Avoided(Request request, int longestWaitRounds, Runnable restore) {
      this.request = request;
      this.longestWaitRounds = longestWaitRounds;
      this.restore = restore;
    }
  }

  private final Function<Request, CompletableFuture<Reply>> asker;
  private final Map<Object, Avoided> byKey = new LinkedHashMap<>();
  private long round;
  private boolean isRunning;

  Rechecks(Function<Request, CompletableFuture<Reply>> asker) {
    this.asker = asker;
  }

  /** Replaces the request that has the same key. */
  void add(Object key, Request request, int longestWaitRounds, Runnable restore) {
    byKey.put(key, new Avoided(request, longestWaitRounds, restore));
  }

  void drop(Predicate<Object> keys) {
    byKey.keySet().removeIf(keys);
  }

  void startRound() {
    if (!isRunning && !byKey.isEmpty()) {
      round++;
      next(FAILURES_PER_ROUND);
    }
  }

  /** Those that have failed least go first, and the others take turns. */
  private void next(int failuresLeft) {
    Avoided tried =
        byKey.values().stream()
            .filter(each -> each.dueRound <= round && failuresLeft > 0)
            .min(
                Comparator.<Avoided>comparingInt(each -> each.waitRounds)
                    .thenComparingLong(each -> each.dueRound))
            .orElse(null);
    isRunning = tried != null;
    if (tried == null) {
      return;
    }
    var unused =
        asker
            .apply(tried.request)
            .whenComplete(
                (reply, failure) -> {
                  boolean hasPassed =
                      reply != null && (reply.isError() ? reply.isNoSuchName() : reply.next());
                  note(tried, hasPassed);
                  next(hasPassed ? failuresLeft : failuresLeft - 1);
                });
  }

  private void note(Avoided tried, boolean hasPassed) {
    if (hasPassed) {
      byKey.values().remove(tried);
      tried.restore.run();
      // Faults tend to end together.
      byKey.values().forEach(each -> each.dueRound = Math.min(each.dueRound, round));
    } else {
      tried.waitRounds = Math.max(1, Math.min(tried.longestWaitRounds, 2 * tried.waitRounds));
      tried.dueRound = round + tried.waitRounds;
    }
  }
}
