package netkrige.collector.snmp;

import java.util.List;
import netkrige.collector.rates.Counter;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.network.time.Clock;

/** Puts the spans of one router's rates, which are timed by the monotonic clock, into Unix time. */
final class PortSpans {
  private static final long MAX_DRIFT_MILLIS = 20;

  private final Clock clock;

  /** Kept until the clocks part, so that a span starts at the very millisecond the last ended. */
  private long offsetMillis;

  PortSpans(Clock clock) {
    this.clock = clock;
  }

  SlowRates of(RouterRates rates, List<PortMeter> meters) {
    long nowOffsetMillis = clock.wallMillis() - clock.monotonicNanos() / 1_000_000;
    if (Math.abs(nowOffsetMillis - offsetMillis) > MAX_DRIFT_MILLIS) {
      offsetMillis = nowOffsetMillis;
    }
    long[] startMillis = new long[meters.size()];
    long[] endMillis = new long[meters.size()];
    for (int i = 0; i < meters.size(); i++) {
      Counter counter = meters.get(i).counters.spanCounter();
      if (counter != null) {
        startMillis[i] = offsetMillis + counter.startNanos() / 1_000_000;
        endMillis[i] = offsetMillis + counter.endNanos() / 1_000_000;
      }
    }
    return new SlowRates(rates, startMillis, endMillis);
  }
}
