package netkrige.daemon.serve;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import netkrige.datasource.source.SourceException;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.matrix.MatrixEstimator;
import netkrige.kriging.matrix.TrafficMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The traffic matrix of the last slot, worked out only when it is asked for. After a fit that is
 * slow on a large network, so it runs on a thread of its own, and a recent matrix stands in
 * meanwhile. Thread-safe.
 */
final class MatrixCache {
  private static final Duration MAX_AGE = Duration.ofMinutes(5);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(8);

  private final MatrixEstimator estimator = new MatrixEstimator();
  private final Executor executor;
  private final Duration longestWait;
  private CompletableFuture<Void> job = CompletableFuture.completedFuture(null);
  private volatile @Nullable TrafficMatrix last;

  MatrixCache() {
    this(MatrixCache::startThread, LONGEST_WAIT);
  }

  MatrixCache(Executor executor, Duration longestWait) {
    this.executor = executor;
    this.longestWait = longestWait;
  }

  private static void startThread(Runnable job) {
    Thread thread = new Thread(job, "traffic-matrix");
    thread.setDaemon(true);
    thread.start();
  }

  /** Of this slot, or of one shortly before it. */
  TrafficMatrix of(AnsweredSlot slot) {
    Instant time = slot.estimates().time();
    TrafficMatrix known = last;
    if (known == null || !known.time().equals(time)) {
      // Only one who would otherwise get nothing waits long.
      long waitMillis = longestWait.toMillis() / (isRecent(known, time) ? 8 : 1);
      start(slot).copy().completeOnTimeout(null, waitMillis, TimeUnit.MILLISECONDS).join();
      known = last;
    }
    if (known == null || !isRecent(known, time)) {
      throw new SourceException(
          "the traffic matrix is being worked out; ask again in a few seconds", null);
    }
    return known;
  }

  private static boolean isRecent(@Nullable TrafficMatrix matrix, Instant time) {
    return matrix != null && Duration.between(matrix.time(), time).abs().compareTo(MAX_AGE) <= 0;
  }

  /** One at a time. */
  private synchronized CompletableFuture<Void> start(AnsweredSlot slot) {
    if (job.isDone()) {
      job = CompletableFuture.runAsync(() -> last = estimator.estimate(slot), executor);
    }
    return job;
  }
}
