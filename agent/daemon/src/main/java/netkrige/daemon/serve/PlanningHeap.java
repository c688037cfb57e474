package netkrige.daemon.serve;

import org.jspecify.annotations.Nullable;

/**
 * The heap that the whole daemon needs to work out flows and failures beside a fit. It exits when
 * the heap is full, which a request must not bring about. See docs/planning.md for the trials.
 */
final class PlanningHeap {
  private static final long BASE_BYTES = 32 << 20;
  private static final long BYTES_PER_FLOW = 3600;

  /** Java keeps a part of -Xmx for copying, and does not count it as heap. */
  private static final double XMX_PER_HEAP = 1.1;

  private PlanningHeap() {}

  /** What to tell the user, or null if the heap is large enough. */
  static @Nullable String shortage(int flowCount, long heapBytes) {
    long neededBytes = BASE_BYTES + BYTES_PER_FLOW * flowCount;
    return heapBytes >= neededBytes
        ? null
        : "the daemon's heap is too small for this network's flows and failures; set NETKRIGE_JAVA_OPTS=-Xmx%sm or more, or run the commands matrix and what-if"
            .formatted((long) (XMX_PER_HEAP * neededBytes) >> 20);
  }
}
