package netkrige.storage.influx;

import java.time.Duration;
import netkrige.network.time.Clock;

/**
 * How many writes may be under way. InfluxDB 3 answers all of them at its next flush, once a
 * second, so it needs many. A slow network or a limit on connections bears only a few. For one
 * thread.
 */
final class RequestLimit {
  /** Enough for a whole round of usual lines. */
  static final int MAX_REQUESTS = 32;

  /** Raising may cost a failed round, so it is seldom tried. */
  static final Duration RAISE_EVERY = Duration.ofMinutes(10);

  /** A batch is held as text and as bytes, and all get at most a quarter of the heap. */
  private static final long HEAP_BYTES_PER_REQUEST = 4 * 2L * Delivery.BATCH_BYTES;

  private final Clock clock;
  private final int mostRequests;
  private int requests;
  private long changedAtNanos;

  RequestLimit(long heapBytes, Clock clock) {
    this.clock = clock;
    mostRequests = (int) Math.max(1, Math.min(MAX_REQUESTS, heapBytes / HEAP_BYTES_PER_REQUEST));
    requests = mostRequests;
    changedAtNanos = clock.monotonicNanos();
  }

  int requests() {
    if (clock.monotonicNanos() - changedAtNanos >= RAISE_EVERY.toNanos()) {
      set(Math.min(mostRequests, 2 * requests));
    }
    return requests;
  }

  void lower() {
    set((requests + 1) / 2);
  }

  private void set(int next) {
    requests = next;
    changedAtNanos = clock.monotonicNanos();
  }
}
