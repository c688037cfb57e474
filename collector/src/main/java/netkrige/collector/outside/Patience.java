package netkrige.collector.outside;

import java.time.Duration;
import netkrige.network.time.Clock;
import netkrige.storage.influx.Shipper;

/**
 * After an outage of InfluxDB the writers' backlogs are still on their way. A reader waits for them
 * for as long as they go on arriving. Thread-safe.
 */
public final class Patience {
  public static final Duration LENGTH = Shipper.MAX_PAUSE.plusSeconds(10);

  private final Clock clock;
  private volatile long untilNanos;

  public Patience(Clock clock) {
    this.clock = clock;
    untilNanos = clock.monotonicNanos();
  }

  /** Starts it, or starts it afresh. */
  public void renew() {
    untilNanos = clock.monotonicNanos() + LENGTH.toNanos();
  }

  public boolean lasts() {
    return clock.monotonicNanos() - untilNanos < 0;
  }
}
