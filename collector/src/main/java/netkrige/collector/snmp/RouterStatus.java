package netkrige.collector.snmp;

import java.time.Instant;
import java.util.List;
import netkrige.network.Labelled;
import org.jspecify.annotations.Nullable;

/**
 * How polling one router is going.
 *
 * @param error why the last cycle failed; null if it did not
 * @param lastAnswer null if there has been none
 * @param replySeconds from the start of the last answered cycle to its last reply; NaN if none
 * @param refreshSeconds how often it refreshes its counters: 0 if always, NaN if unknown
 * @param cadenceSeconds the time between its readings; longer than a slot for a slow router, and
 *     NaN if unknown
 * @param resets restarts of the router, and resets of single ports' counters
 * @param warnings what is wrong although it answers, such as an unknown interface name
 */
public record RouterStatus(
    String router,
    State state,
    @Nullable String error,
    @Nullable Instant lastAnswer,
    double replySeconds,
    double refreshSeconds,
    double cadenceSeconds,
    int interfaces,
    long requests,
    long timeouts,
    long resets,
    List<String> warnings) {

  /** The outcome of the last cycle. */
  public enum State implements Labelled {
    /** No cycle has ended yet. */
    STARTING,
    UP,
    DOWN
  }

  public RouterStatus withProblems(@Nullable String otherError, List<String> otherWarnings) {
    return new RouterStatus(
        router,
        state,
        otherError,
        lastAnswer,
        replySeconds,
        refreshSeconds,
        cadenceSeconds,
        interfaces,
        requests,
        timeouts,
        resets,
        otherWarnings);
  }
}
