package netkrige.storage.influx;

import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The requests of one round, which are under way side by side. For one thread. */
final class ParallelRequests implements AutoCloseable {
  interface BatchRequest {
    void run() throws InfluxException;
  }

  private final Executor threads;
  private final RequestLimit limit;
  private final int permits;
  private final Semaphore free;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private int mostAtOnce;

  ParallelRequests(Executor threads, RequestLimit limit) {
    this.threads = threads;
    this.limit = limit;
    permits = limit.requests();
    free = new Semaphore(permits);
  }

  /** Waits until the limit allows one more. Throws the failure of an earlier request. */
  void start(BatchRequest request) throws InfluxException {
    free.acquireUninterruptibly();
    boolean isStarted = false;
    try {
      throwFailure();
      mostAtOnce = Math.max(mostAtOnce, permits - free.availablePermits());
      threads.execute(() -> run(request));
      isStarted = true;
    } finally {
      if (!isStarted) {
        free.release();
      }
    }
  }

  private void run(BatchRequest request) {
    try {
      request.run();
    } catch (Throwable e) {
      // An Error too, or the round would count as delivered.
      failure.compareAndSet(null, e);
    } finally {
      free.release();
    }
  }

  /** Returns once every request so far has succeeded. */
  void awaitSuccess() throws InfluxException {
    awaitAll();
    throwFailure();
  }

  private void awaitAll() {
    free.acquireUninterruptibly(permits);
    free.release(permits);
  }

  private void throwFailure() throws InfluxException {
    Throwable first = failure.get();
    if (first instanceof InfluxException refusal) {
      throw refusal;
    } else if (first != null) {
      throw new IllegalStateException(first);
    }
  }

  /** Leaves no request behind, so that failed rounds cannot pile up. */
  @Override
  public void close() {
    awaitAll();
    if (failure.get() instanceof InfluxException refusal
        && refusal.isOverload()
        && mostAtOnce > 1) {
      limit.lower();
    }
  }
}
