package netkrige.daemon.pipeline;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs jobs in turn, on a thread that lives only while there are some. */
public final class JobThread {
  private JobThread() {}

  public static Executor named(String name) {
    return new ThreadPoolExecutor(
        0,
        1,
        1,
        TimeUnit.MILLISECONDS,
        new LinkedBlockingQueue<>(),
        job -> {
          Thread thread = new Thread(job, name);
          thread.setDaemon(true);
          return thread;
        });
  }
}
