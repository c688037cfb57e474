package netkrige.daemon.serve;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import netkrige.datasource.source.SourceException;
import netkrige.kriging.cancel.Cancellation;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.network.RoutingState;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Something of the last slot that is slow to work out, and so is worked out only when asked for, on
 * another thread and by one job at a time. A recent result for the same routes stands in for the
 * last slot's. Thread-safe.
 */
final class SlotResultCache<T> {
  /** Each job is paid for with this many times its length, in which no other starts. */
  private static final int PERIOD_PER_COST = 20;

  /** With no result to give, so many jobs may be unpaid: one for a cut, and one for its repair. */
  private static final int JOBS_ON_CREDIT = 2;

  /** How long a result still stands in once the next is due. */
  private static final Duration GRACE = Duration.ofMinutes(5);

  /** Has a value, or else says why not. */
  private record SlotResult<T>(
      Instant time, RoutingState routes, Duration maxAge, @Nullable T value, String failure) {
    boolean standsFor(AnsweredSlot slot) {
      return routes.equals(slot.routes())
          && Duration.between(time, slot.estimates().time()).abs().compareTo(maxAge) <= 0;
    }
  }

  private final String what;
  private final Function<AnsweredSlot, T> work;
  private final Executor executor;
  private final Cancellation cancellation;
  private final Duration longestWait;
  private final Clock clock;
  private volatile @Nullable SlotResult<T> last;
  private CompletableFuture<Boolean> awaited = CompletableFuture.completedFuture(true);
  private boolean isWorking;
  private long paidUntilNanos;
  private long creditNanos;

  /**
   * @param what the result in words, for messages
   * @param cancellation ends the job, and then no more are started
   */
  SlotResultCache(
      String what,
      Function<AnsweredSlot, T> work,
      Executor executor,
      Cancellation cancellation,
      Duration longestWait,
      Clock clock) {
    this.what = what;
    this.work = work;
    this.executor = executor;
    this.cancellation = cancellation;
    this.longestWait = longestWait;
    this.clock = clock;
    paidUntilNanos = clock.monotonicNanos();
  }

  /**
   * Of this slot, or of one shortly before it.
   *
   * @throws SourceException if there is none yet, or its job failed
   */
  T of(AnsweredSlot slot) {
    startIfDue(slot).join();
    SlotResult<T> known = last;
    if (known == null || !known.standsFor(slot)) {
      throw new SourceException(what + " is being worked out; ask again later", null);
    }
    if (known.value() == null) {
      throw new SourceException(what + " cannot be worked out: " + known.failure(), null);
    }
    return known.value();
  }

  /** Returns what to wait for. Only a job's first moments are, so a long one holds no request. */
  private synchronized CompletableFuture<Boolean> startIfDue(AnsweredSlot slot) {
    SlotResult<T> known = last;
    boolean hasResult = known != null && known.standsFor(slot);
    if (known != null && hasResult && known.time().equals(slot.estimates().time())) {
      return CompletableFuture.completedFuture(true);
    }
    long unpaidNanos = paidUntilNanos - clock.monotonicNanos();
    if (!isWorking && !cancellation.isRequested() && unpaidNanos <= (hasResult ? 0 : creditNanos)) {
      isWorking = true;
      long startNanos = clock.monotonicNanos();
      awaited =
          CompletableFuture.supplyAsync(
                  () -> cancellation.attempt(() -> work.apply(slot)).orElse(null), executor)
              .handle((value, failure) -> finish(slot, startNanos, value, failure))
              .copy()
              .completeOnTimeout(
                  false, longestWait.toMillis() / (hasResult ? 4 : 1), TimeUnit.MILLISECONDS);
    }
    return awaited;
  }

  private synchronized boolean finish(
      AnsweredSlot slot, long startNanos, @Nullable T value, @Nullable Throwable failure) {
    isWorking = false;
    if (cancellation.isRequested()) {
      return true;
    }
    long nowNanos = clock.monotonicNanos();
    long unpaidNanos = Math.max(0, paidUntilNanos - startNanos);
    long priceNanos = PERIOD_PER_COST * (nowNanos - startNanos);
    paidUntilNanos = startNanos + unpaidNanos + priceNanos;
    creditNanos = Math.max(JOBS_ON_CREDIT * priceNanos, unpaidNanos > 0 ? creditNanos : 0);
    SlotResult<T> before = last;
    if (failure != null && (before == null || before.value() != null)) {
      LoggerFactory.getLogger(SlotResultCache.class)
          .error("{} cannot be worked out", what, failure);
    }
    last =
        new SlotResult<>(
            slot.estimates().time(),
            slot.routes(),
            GRACE.plusNanos(paidUntilNanos - startNanos + nowNanos - startNanos),
            value,
            failure == null ? "" : failure.getMessage() + "; see the daemon's log");
    return true;
  }
}
