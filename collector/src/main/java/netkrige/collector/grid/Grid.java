package netkrige.collector.grid;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import netkrige.network.time.Clock;

/**
 * Ticks on the UTC grid. Each comes from the wall clock, so the schedule cannot drift. A tick that
 * is too late is skipped and counted, and none is given twice after the clock steps back.
 */
public final class Grid {
  private final Clock clock;
  private final long intervalMillis;
  private final AtomicLong missedTicks = new AtomicLong();
  private long lastTickMillis;

  public Grid(Clock clock, Duration interval) {
    this.clock = clock;
    intervalMillis = interval.toMillis();
  }

  /** The next tick comes after both now and {@code lastStored}. */
  public void startAfter(Instant lastStored) {
    long startMillis = floor(Math.max(clock.wallMillis(), lastStored.toEpochMilli()));
    if (lastTickMillis != 0 && startMillis > lastTickMillis) {
      missedTicks.addAndGet((startMillis - lastTickMillis) / intervalMillis);
    }
    lastTickMillis = startMillis;
  }

  /** How long to wait before asking again: at most a second, so that a clock step is noticed. */
  public Duration pause() {
    return Duration.ofMillis(
        Math.max(0, Math.min(1000, lastTickMillis + intervalMillis - clock.wallMillis())));
  }

  /** The tick that is due now, if any. For one thread only. */
  public Optional<Instant> takeTick() {
    long now = clock.wallMillis();
    long tick = floor(now);
    if (tick <= lastTickMillis) {
      return Optional.empty();
    }
    boolean isOnTime = now - tick <= intervalMillis / 4;
    missedTicks.addAndGet((tick - lastTickMillis) / intervalMillis - (isOnTime ? 1 : 0));
    lastTickMillis = tick;
    return isOnTime ? Optional.of(Instant.ofEpochMilli(tick)) : Optional.empty();
  }

  public long missedTicks() {
    return missedTicks.get();
  }

  private long floor(long millis) {
    return millis - Math.floorMod(millis, intervalMillis);
  }
}
