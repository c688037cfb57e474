package netkrige.network.time;

/** The two clocks, passed in so that tests can move them. */
public interface Clock {
  Clock SYSTEM =
      new Clock() {
        @Override
        public long wallMillis() {
          return System.currentTimeMillis();
        }

        @Override
        public long monotonicNanos() {
          return System.nanoTime();
        }
      };

  /** For naming slots. It may step either way. */
  long wallMillis();

  /** For durations. */
  long monotonicNanos();
}
