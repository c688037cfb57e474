package netkrige.daemon.pipeline;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import netkrige.kriging.model.Worker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each of the model's jobs on a thread of its own, so that no slot waits long for one. */
final class BackgroundWorker implements Worker {
  private static final Logger LOG = LoggerFactory.getLogger(BackgroundWorker.class);

  private final Duration urgentWait;
  private final BooleanSupplier isCatchingUp;

  /** While the daemon catches up on past slots, it waits for every job, as a replay does. */
  BackgroundWorker(Duration urgentWait, BooleanSupplier isCatchingUp) {
    this.urgentWait = urgentWait;
    this.isCatchingUp = isCatchingUp;
  }

  @Override
  public <T> Job<T> start(Supplier<T> work, boolean isUrgent) {
    CompletableFuture<Optional<T>> result = new CompletableFuture<>();
    Thread thread = new Thread(() -> attempt(work, result), "model-fit");
    thread.setDaemon(true);
    thread.start();
    try {
      if (isCatchingUp.getAsBoolean()) {
        thread.join();
      } else if (isUrgent) {
        thread.join(urgentWait.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return new Job<>() {
      @Override
      public boolean isDone() {
        return result.isDone();
      }

      @Override
      public Optional<T> result() {
        return result.join();
      }
    };
  }

  private static <T> void attempt(Supplier<T> work, CompletableFuture<Optional<T>> result) {
    try {
      result.complete(Optional.of(work.get()));
    } catch (RuntimeException e) {
      LOG.error("fitting the model failed; the last fit stays in use", e);
    } finally {
      result.complete(Optional.empty());
    }
  }
}
