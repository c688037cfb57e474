package netkrige.collector.outside;

import java.time.Duration;
import java.time.Instant;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides how long a slot waits for one source. For the slot's thread, except where noted. */
final class SlotGate {
  private static final Logger LOG = LoggerFactory.getLogger(SlotGate.class);
  private static final Duration NOTABLE_HISTORY = Duration.ofMinutes(10);

  /** The most that the whole of a source's history may hold up the slots. */
  private static final Duration HISTORY_BUDGET = Duration.ofMinutes(2);

  /** The same, while the source has shown no sample, and so may have no history to wait for. */
  private static final Duration SEARCH_BUDGET = Duration.ofSeconds(10);

  /** The sample that completes a slot comes no later than this after it, if it is prompt. */
  static final int LOOKAHEAD_SLOTS = 3;

  private final String name;
  private final SourceFollower follower;
  private final SourceTiming timing;
  private final Clock clock;
  private final Patience patience;
  private final long slotMillis;
  private boolean isHistoryOver;
  private @Nullable Long heldSinceNanos;
  private long historyHeldNanos;

  SlotGate(String name, SourceFollower follower, SourceTiming timing, Clock clock) {
    this.name = name;
    this.follower = follower;
    this.timing = timing;
    this.clock = clock;
    patience = new Patience(clock);
    slotMillis = timing.interval().toMillis();
  }

  /** For the source's thread, after a failure and after the round that ends one. */
  void noteOutage() {
    patience.renew();
  }

  boolean isOpen(long slotEndMillis) {
    SourceFollower.ReadProgress progress = follower.progress();
    isHistoryOver |= progress.isCurrent();
    long nowNanos = clock.monotonicNanos();
    historyHeldNanos += heldSinceNanos == null ? 0 : nowNanos - heldSinceNanos;
    heldSinceNanos = null;
    boolean isUnread =
        !progress.isCurrent()
            && progress.untilMillis() < slotEndMillis + LOOKAHEAD_SLOTS * slotMillis;
    if (timing.isPatient()) {
      return !isUnread && isOpenAtLast(slotEndMillis, progress.untilMillis());
    }
    if (isUnread && !isHistoryOver) {
      isHistoryOver = follower.isDown() || follower.isSluggish() || isHeldTooLong();
      heldSinceNanos = isHistoryOver ? null : nowNanos;
      if (isHistoryOver && clock.wallMillis() - slotEndMillis > NOTABLE_HISTORY.toMillis()) {
        LOG.warn(
            "source {}: the slots since {} go on without its history, since it fails or is too slow",
            name,
            Instant.ofEpochMilli(slotEndMillis));
      }
      return isHistoryOver;
    }
    return progress.failure() != null
        || follower.isSluggish()
        || !isAwaited(slotEndMillis, clock.wallMillis());
  }

  private boolean isHeldTooLong() {
    return historyHeldNanos > (follower.hasSamples() ? HISTORY_BUDGET : SEARCH_BUDGET).toNanos();
  }

  /** Time counts only as far as the source could be read, and backlogs are waited for. */
  private boolean isOpenAtLast(long slotEndMillis, long readUntilMillis) {
    long dueMillis = slotEndMillis + timing.readDelay().toMillis();
    if (isAwaited(slotEndMillis, readUntilMillis)
        || (patience.lasts() && isAwaited(slotEndMillis, dueMillis - 1))) {
      return false;
    }
    if (patience.lasts() && dueMillis + 2 * slotMillis < clock.wallMillis()) {
      patience.renew();
    }
    return true;
  }

  /**
   * Whether a counter that keeps up has yet to cover the slot. One that has let any slot's delay
   * pass is not waited for again, until it has a new sample.
   */
  private boolean isAwaited(long slotEndMillis, long nowMillis) {
    long delayMillis = timing.readDelay().toMillis();
    return follower.routers.stream()
        .anyMatch(
            router ->
                router.anyCounter(
                    counter ->
                        counter.keepsUp()
                            && counter.lastMillis() < slotEndMillis
                            && nowMillis
                                < TimeRange.roundUp(counter.lastMillis() + 1, slotMillis)
                                    + delayMillis));
  }
}
