package netkrige.network;

import java.time.Instant;
import java.util.Locale;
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
  public enum Type {
    SURGE,
    DROP,
    LINK_DOWN,
    METRIC_CHANGE;

    /** The word that users see. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Event endedAt(Instant time) {
    return new Event(type, link, start, time, expectedBps, seenBps);
  }
}
