package netkrige.daemon.service;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The request to shut down in good order. Thread-safe. */
public final class Stop {
  private final CountDownLatch requested = new CountDownLatch(1);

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

  public void request() {
    requested.countDown();
  }

  /** Waits at most this long, and says whether to stop. */
  public boolean isRequestedWithin(Duration pause) throws InterruptedException {
    return requested.await(pause.toMillis(), TimeUnit.MILLISECONDS);
  }
}
