package netkrige.network;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rates and durations as people write them. Parsers throw IllegalArgumentException with advice. */
public final class Units {
  private static final Pattern RATE =
      Pattern.compile(
          "(\\d+(?:\\.\\d+)?(?:[eE]\\+?\\d{1,2})?)\\h*([kKmMgGtT]?)(b|bps|b/s|bit|bits|bit/s|bits/s|Bit/s|bE|E)?");
  private static final Pattern DURATION_PART =
      Pattern.compile(
          "(\\d{1,9}(?:\\.\\d{1,9})?)\\h*(ms|seconds?|secs?|s|minutes?|mins?|m|hours?|h|days?|d|weeks?|w)\\h*");
  private static final String PREFIXES = "kMGT";
  private static final double MAX_RATE_BPS = 1e16;

  private Units() {}

  /** Reads {@code 100G}, {@code 100 Gbps}, {@code 2.5Gb/s} or a plain number of bit/s. */
  public static double parseBps(String text) {
    Matcher parts = RATE.matcher(text.replace("_", ""));
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "expected a rate in bit/s, such as 10G or 2.5 Gbps"
              + (text.contains("B") ? " (a capital B would mean bytes)" : ""));
    }
    String prefix = parts.group(2).toLowerCase(Locale.ROOT);
    int power = prefix.isEmpty() ? 0 : "kmgt".indexOf(prefix) + 1;
    double bps = new BigDecimal(parts.group(1)).scaleByPowerOfTen(3 * power).doubleValue();
    if (bps > MAX_RATE_BPS) {
      throw new IllegalArgumentException("expected a rate of at most 10000T");
    }
    return bps;
  }

  /** Three significant digits and a unit, such as {@code 2.50 Gb/s}; a dash for NaN. */
  public static String formatBps(double bps) {
    if (Double.isNaN(bps)) {
      return "-";
    }
    int power = 0;
    double scaled = bps;
    while (Math.abs(scaled) >= 999.5 && power < PREFIXES.length()) {
      scaled /= 1000;
      power++;
    }
    int decimals = power == 0 || Math.abs(scaled) >= 99.95 ? 0 : Math.abs(scaled) >= 9.995 ? 1 : 2;
    return new BigDecimal(scaled).setScale(decimals, RoundingMode.HALF_UP)
        + " "
        + (power == 0 ? "" : PREFIXES.substring(power - 1, power))
        + "b/s";
  }

  /** Reads {@code 500ms}, {@code 10s}, {@code 5 min}, {@code 1h30m}, {@code 7d} or {@code 2w}. */
  public static Duration parseDuration(String text) {
    Matcher part = DURATION_PART.matcher(text);
    double millis = 0;
    int end = 0;
    do {
      if (!part.region(end, text.length()).lookingAt()) {
        throw new IllegalArgumentException(
            "expected a duration with a unit, such as 10s, 5m, 1h or 7d");
      }
      millis += Double.parseDouble(part.group(1)) * unitMillis(part.group(2));
      end = part.end();
    } while (end < text.length());
    if (millis > Duration.ofDays(36_500).toMillis()) {
      throw new IllegalArgumentException("expected a duration of at most 100 years");
    }
    return Duration.ofMillis(Math.round(millis));
  }

  /** To the millisecond, such as {@code 1h30m} or {@code 2.5s}, so a setting can be quoted. */
  public static String formatDuration(Duration duration) {
    if (duration.isNegative()) {
      return "-" + formatDuration(duration.negated());
    }
    long millis = duration.toMillis();
    if (millis < 1000) {
      return millis == 0 ? "0s" : millis + "ms";
    }
    StringBuilder text = new StringBuilder();
    for (String unit : List.of("d", "h", "m")) {
      if (millis >= unitMillis(unit)) {
        text.append(millis / unitMillis(unit)).append(unit);
        millis %= unitMillis(unit);
      }
    }
    if (millis > 0) {
      text.append(BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString()).append('s');
    }
    return text.toString();
  }

  /** A measured or derived time in its two largest units, such as {@code 1h25m} for 5,120 s. */
  public static String formatRoughly(Duration duration) {
    return formatRounded(duration, RoundingMode.HALF_UP);
  }

  /** The same for a time that is needed, which must not be understated. */
  public static String formatAtLeast(Duration duration) {
    return formatRounded(duration, RoundingMode.CEILING);
  }

  private static String formatRounded(Duration duration, RoundingMode mode) {
    long size = duration.abs().toMillis();
    long stepMillis = size >= 1000 ? 100 : 1;
    List<String> units = List.of("s", "m", "h", "d");
    for (int i = 1; i < units.size() && size >= unitMillis(units.get(i)); i++) {
      stepMillis = unitMillis(units.get(i - 1));
    }
    BigDecimal steps =
        BigDecimal.valueOf(duration.toMillis()).divide(BigDecimal.valueOf(stepMillis), 0, mode);
    return formatDuration(Duration.ofMillis(steps.longValue() * stepMillis));
  }

  private static long unitMillis(String unit) {
    return switch (unit.charAt(0)) {
      case 's' -> 1000;
      case 'm' -> unit.equals("ms") ? 1 : 60_000;
      case 'h' -> 3_600_000;
      case 'd' -> 86_400_000;
      default -> 604_800_000;
    };
  }
}
