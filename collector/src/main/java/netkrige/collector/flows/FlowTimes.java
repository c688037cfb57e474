package netkrige.collector.flows;

import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import netkrige.config.text.Times;

/** Reads the times of flow records. Millions share a minute, so each minute is parsed only once. */
final class FlowTimes {
  private static final int MAX_MINUTES = 20_000;

  /** Where the seconds begin in {@code 2026-03-01 12:00:00}. */
  private static final int SECONDS_AT = 17;

  private static final int UNIX_SECONDS_DIGITS = 10;

  private final ZoneId zone;
  private final Map<String, long[]> minutes = new HashMap<>();

  FlowTimes(ZoneId zone) {
    this.zone = zone;
  }

  /** Collectors write zero, or the start of 1970, for a time that they do not have. */
  static boolean isNone(String text) {
    return text.isEmpty()
        || text.startsWith("0000-")
        || text.startsWith("1970-")
        || text.startsWith("1969-")
        || (text.charAt(0) == '0' && text.chars().allMatch(c -> c == '0' || c == '.'));
  }

  /**
   * In the hour that passes twice, it gives the meaning that is nearer to {@code nearMillis}.
   *
   * @throws IllegalArgumentException with advice
   */
  long millis(String text, long nearMillis) {
    int whole = endOfDigits(text, 0);
    int fraction = whole == text.length() ? whole : endOfFraction(text, whole);
    if (whole == UNIX_SECONDS_DIGITS && fraction == text.length()) {
      return 1000 * Long.parseLong(text, 0, whole, 10) + thousandths(text, whole, fraction);
    } else if (whole == text.length() && (whole == 13 || whole == 16 || whole == 19)) {
      return Long.parseLong(text, 0, 13, 10);
    }
    int seconds = SECONDS_AT + 2;
    if (text.length() < seconds
        || text.charAt(SECONDS_AT - 4) != ':'
        || text.charAt(SECONDS_AT - 1) != ':'
        || text.charAt(SECONDS_AT) > '5'
        || endOfDigits(text, SECONDS_AT) != seconds) {
      return nearest(meanings(text), 0, nearMillis);
    }
    fraction = endOfFraction(text, seconds);
    if (minutes.size() > MAX_MINUTES) {
      minutes.clear();
    }
    String minute = text.substring(0, SECONDS_AT - 1);
    return nearest(
        minutes.computeIfAbsent(
            fraction == text.length() ? minute : minute + text.substring(fraction), this::meanings),
        1000 * Long.parseLong(text, SECONDS_AT, seconds, 10) + thousandths(text, seconds, fraction),
        nearMillis);
  }

  private long[] meanings(String text) {
    return Times.meanings(text, zone).stream().mapToLong(Instant::toEpochMilli).toArray();
  }

  private static long nearest(long[] meanings, long addedMillis, long nearMillis) {
    long first = meanings[0] + addedMillis;
    long last = meanings[meanings.length - 1] + addedMillis;
    return Math.abs(last - nearMillis) < Math.abs(first - nearMillis) ? last : first;
  }

  private static int endOfDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  private static int endOfFraction(String text, int point) {
    return text.startsWith(".", point) || text.startsWith(",", point)
        ? endOfDigits(text, point + 1)
        : point;
  }

  private static long thousandths(String text, int point, int end) {
    long millis = 0;
    for (int at = point + 1; at <= point + 3; at++) {
      millis = 10 * millis + (at < end ? text.charAt(at) - '0' : 0);
    }
    return millis;
  }
}
