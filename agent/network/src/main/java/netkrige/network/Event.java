package netkrige.network;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened to a link or an edge total.
 *
 * @param end the event's last slot; null while it lasts
 * @param expectedBps the mean rate that was expected during the event; NaN if unknown
 * @param seenBps the mean rate that was seen; NaN if unknown
 */
public record Event(
    Type type,
    String link,
    Instant start,
    @Nullable Instant end,
    double expectedBps,
    double seenBps) {
  /** The kinds of event. */
  public enum Type implements Labelled {
    SURGE,
    DROP,
    LINK_DOWN,
    METRIC_CHANGE,
    /** A bundle lacks members. Its rates are the full capacity and what is left of it. */
    CAPACITY_DROP,
    OVERLOAD_BIT
  }

  public String describeRates() {
    if (type == Type.CAPACITY_DROP) {
      return Units.formatBps(seenBps) + " of " + Units.formatBps(expectedBps) + " is left";
    }
    return "expected " + Units.formatBps(expectedBps) + ", seen " + Units.formatBps(seenBps);
  }

  public Event startedAt(Instant time) {
    return new Event(type, link, time, end, expectedBps, seenBps);
  }

  public Event endedAt(Instant time) {
    return new Event(type, link, start, time, expectedBps, seenBps);
  }
}
