package netkrige.daemon.pipeline;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import netkrige.kriging.model.Worker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the model's jobs on another thread, so that no slot waits long for one. While the daemon
 * catches up on past slots, it waits for every job, as a replay does.
 *
 * @param modelLock held by whoever starts a job, and let go during the wait, so that requests go on
 */
record BackgroundWorker(
    Executor thread, Lock modelLock, Duration urgentWait, BooleanSupplier isCatchingUp)
    implements Worker {
  private static final Logger LOG = LoggerFactory.getLogger(BackgroundWorker.class);

  @Override
  public void start(Runnable job, boolean isUrgent) {
    CountDownLatch done = new CountDownLatch(1);
    thread.execute(
        () -> {
          try {
            job.run();
          } catch (RuntimeException | Error e) {
            LOG.error("fitting the model failed; the last fit stays in use", e);
          } finally {
            done.countDown();
          }
        });
    long waitMillis =
        isCatchingUp.getAsBoolean() ? Long.MAX_VALUE : isUrgent ? urgentWait.toMillis() : 0;
    modelLock.unlock();
    try {
      boolean unused = done.await(waitMillis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      modelLock.lock();
    }
  }
}
