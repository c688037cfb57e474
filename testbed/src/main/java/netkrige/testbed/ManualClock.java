package netkrige.testbed;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import netkrige.network.time.Clock;

/** A clock that moves only when a test moves it. */
public final class ManualClock implements Clock {
  private final AtomicLong wallMillis;
  private final AtomicLong monotonicNanos = new AtomicLong();

  public ManualClock(Instant start) {
    wallMillis = new AtomicLong(start.toEpochMilli());
  }

  public void advance(Duration by) {
    stepWall(by);
    monotonicNanos.addAndGet(by.toNanos());
  }

  /** Moves the wall clock alone, as an administrator or NTP may. */
  public void stepWall(Duration by) {
    wallMillis.addAndGet(by.toMillis());
  }

  @Override
  public long wallMillis() {
    return wallMillis.get();
  }

  @Override
  public long monotonicNanos() {
    return monotonicNanos.get();
  }
}
