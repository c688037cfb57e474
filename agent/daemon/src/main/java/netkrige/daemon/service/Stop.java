package netkrige.daemon.service;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The request to shut down in good order. Thread-safe. */
public final class Stop {
  private final CountDownLatch requested = new CountDownLatch(1);
  private @Nullable Thread waiter;

  /** Something that blocks until it is done or interrupted. */
  interface Wait<T> {
    Optional<T> result() throws IOException, InterruptedException;
  }

  /** A request that SIGTERM and SIGINT make. */
  public static Stop onSignal() {
    Stop stop = new Stop();
    Signals.on("TERM", stop::request);
    Signals.on("INT", stop::request);
    return stop;
  }

  /** Also stops once the duration, if there is one, has passed from now. */
  public Stop orAfter(@Nullable Duration duration) {
    if (duration != null) {
      CompletableFuture.delayedExecutor(duration.toMillis(), TimeUnit.MILLISECONDS)
          .execute(this::request);
    }
    return this;
  }

  public synchronized void request() {
    requested.countDown();
    if (waiter != null) {
      waiter.interrupt();
    }
  }

  boolean isRequested() {
    return requested.getCount() == 0;
  }

  /** Waits for something slow, but gives up, with nothing, once a stop is requested. */
  <T> Optional<T> unlessRequested(Wait<T> wait) throws IOException, InterruptedException {
    synchronized (this) {
      if (isRequested()) {
        return Optional.empty();
      }
      waiter = Thread.currentThread();
    }
    try {
      return wait.result();
    } catch (InterruptedException e) {
      if (!isRequested()) {
        throw e;
      }
      return Optional.empty();
    } finally {
      synchronized (this) {
        waiter = null;
        // A late interrupt must not disturb the saving that follows.
        Thread.interrupted();
      }
    }
  }

  /** Waits at most this long, and says whether to stop. */
  public boolean isRequestedWithin(Duration pause) throws InterruptedException {
    return requested.await(pause.toMillis(), TimeUnit.MILLISECONDS);
  }
}
