package netkrige.kriging.model;

/**
 * Runs a model's slow jobs, one after another: at once in a replay, on another thread in the
 * daemon.
 */
public interface Worker {
  Worker INLINE = (job, isUrgent) -> job.run();

  /** An urgent job is one that the slot would like to wait for, if that is brief. */
  void start(Runnable job, boolean isUrgent);
}
