package netkrige.kriging.model;

import java.util.Optional;
import java.util.function.Supplier;

/** Runs a model's slow jobs: at once in a replay, on another thread in the daemon. */
public interface Worker {
  /** A job that was started. */
  interface Job<T> {
    boolean isDone();

    /** Empty if the job failed. */
    Optional<T> result();
  }

  Worker INLINE =
      new Worker() {
        @Override
        public <T> Job<T> start(Supplier<T> work, boolean isUrgent) {
          T result = work.get();
          return new Job<>() {
            @Override
            public boolean isDone() {
              return true;
            }

            @Override
            public Optional<T> result() {
              return Optional.of(result);
            }
          };
        }
      };

  /** An urgent job is one that the slot would like to wait for, if that is brief. */
  <T> Job<T> start(Supplier<T> work, boolean isUrgent);
}
