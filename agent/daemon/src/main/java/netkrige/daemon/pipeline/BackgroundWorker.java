package netkrige.daemon.pipeline;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import netkrige.kriging.model.Worker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs each of the model's jobs on a thread of its own, so that no slot waits long for one. While
 * the daemon catches up on past slots, it waits for every job, as a replay does.
 */
record BackgroundWorker(Duration urgentWait, BooleanSupplier isCatchingUp) implements Worker {
  private static final Logger LOG = LoggerFactory.getLogger(BackgroundWorker.class);

  @Override
  public void start(Runnable job, boolean isUrgent) {
    Thread thread = new Thread(job, "model-fit");
    thread.setUncaughtExceptionHandler(
        (failed, e) -> LOG.error("fitting the model failed; the last fit stays in use", e));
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
  }
}
