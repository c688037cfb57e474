package netkrige.storage;

import java.time.Duration;
import java.time.Instant;
import netkrige.storage.store.StoreReader;
import org.jspecify.annotations.Nullable;

/**
 * Where slots go on, by the clock and the store. Where the two disagree, either may be wrong, and
 * the wait gives a time server its chance.
 *
 * @param lastSlotEnd of the newest slot that counts; the epoch if there is none
 */
public record ResumePoint(Instant lastSlotEnd, @Nullable Doubt doubt) {
  public static final ResumePoint FIRST_START = new ResumePoint(Instant.EPOCH, null);

  /** No clock that is right reads earlier than this release. */
  private static final long EARLIEST_SECOND =
      Instant.parse("2026-01-01T00:00:00Z").getEpochSecond();

  private static final long MAX_DOWNTIME_SECONDS = Duration.ofDays(366).toSeconds();
  private static final long HOUR_SECONDS = 3600;

  /** Why the clock may be wrong, and how long to wait for it to be set. */
  public enum Doubt {
    UNSET("the clock is not set", null),
    WITHIN_HISTORY(
        "the store has slots from now on, which would be replaced", Duration.ofMinutes(5)),
    BEFORE_HISTORY("every stored slot is in the future", Duration.ofSeconds(30)),
    LONG_AFTER_HISTORY("the newest stored slot is over a year old", Duration.ofSeconds(30));

    public final String reason;

    /** Null for ever. */
    public final @Nullable Duration longestWait;

    Doubt(String reason, @Nullable Duration longestWait) {
      this.reason = reason;
      this.longestWait = longestWait;
    }
  }

  static ResumePoint of(StoreReader store, long now, long intervalSeconds) {
    long pause = StoreReader.LONGEST_PAUSE.toSeconds();
    long last = store.lastSlotUntil(now + pause);
    long ahead = store.slotAfter(now + pause).orElse(0);
    Doubt doubt = null;
    if (ahead == 0) {
      doubt = last > 0 && now - last > MAX_DOWNTIME_SECONDS ? Doubt.LONG_AFTER_HISTORY : null;
    } else if (now < EARLIEST_SECOND) {
      doubt = Doubt.UNSET;
    } else if (ahead - Math.max(last, now) <= pause + intervalSeconds
        || (last == 0 && store.heldAfter(HOUR_SECONDS) < now)) {
      doubt = Doubt.WITHIN_HISTORY;
      last = store.lastSlotUntil(now);
    } else if (last == 0) {
      doubt = Doubt.BEFORE_HISTORY;
    }
    return new ResumePoint(Instant.ofEpochSecond(last), doubt);
  }
}
