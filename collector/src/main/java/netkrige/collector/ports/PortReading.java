package netkrige.collector.ports;

import java.time.Duration;
import java.time.Instant;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.network.PortStatus;
import netkrige.network.series.Field;
import netkrige.storage.slot.Layout;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a router's ports, ordinary or slow, and for how long it stands for the present.
 */
final class PortReading {
  /** A slow reading may come a span after its end, and the next one a span after that. */
  private static final int OVERDUE_SPANS = 3;

  /** For a first reading, which has states but no span: that of the usual slow poller. */
  private static final long ASSUMED_SPAN_MILLIS = Duration.ofMinutes(5).toMillis();

  final RouterRates rates;
  private final @Nullable SlowRates slow;
  private final Instant end;
  private final long statesUntilMillis;

  PortReading(RouterRates rates, Instant slotEnd) {
    this.rates = rates;
    slow = null;
    end = slotEnd;
    statesUntilMillis = slotEnd.toEpochMilli();
  }

  PortReading(SlowRates slow, Instant slotEnd) {
    rates = slow.rates();
    this.slow = slow;
    long spanMillis = 0;
    for (int port = 0; port < rates.ports().size(); port++) {
      spanMillis = hasRate(port) ? Math.max(spanMillis, spanMillis(slow, port)) : spanMillis;
    }
    end = slow.latestMillis() > 0 ? Instant.ofEpochMilli(slow.latestMillis()) : slotEnd;
    statesUntilMillis =
        end.toEpochMilli() + OVERDUE_SPANS * (spanMillis > 0 ? spanMillis : ASSUMED_SPAN_MILLIS);
  }

  private static long spanMillis(SlowRates slow, int port) {
    return slow.endMillis()[port] - slow.startMillis()[port];
  }

  boolean isSlow() {
    return slow != null;
  }

  Instant end() {
    return end;
  }

  boolean isCurrent(Instant slotEnd) {
    return slotEnd.toEpochMilli() <= statesUntilMillis;
  }

  boolean hasRate(int port) {
    return !Float.isNaN(get(port, RouterRates.IN_BPS))
        || !Float.isNaN(get(port, RouterRates.OUT_BPS));
  }

  /** When a port's rates are from; null if they are overdue. */
  @Nullable Instant timeOfRates(int port, Instant slotEnd) {
    if (slow == null) {
      return isCurrent(slotEnd) ? end : null;
    }
    long endMillis = slow.endMillis()[port];
    return slotEnd.toEpochMilli() <= endMillis + OVERDUE_SPANS * spanMillis(slow, port)
        ? Instant.ofEpochMilli(endMillis)
        : null;
  }

  float get(int port, int field) {
    return rates.block().get(port, field);
  }

  /** The sum of an optional counter's inward field and of the outward one, which follows it. */
  float bothWays(int port, Field inward) {
    Layout layout = rates.block().layout();
    for (int field = RouterRates.USUAL_FIELD_COUNT; field < layout.fields().size(); field += 2) {
      if (layout.fields().get(field).name().equals(inward.name())) {
        return PortStatus.bothWays(get(port, field), get(port, field + 1));
      }
    }
    return Float.NaN;
  }
}
