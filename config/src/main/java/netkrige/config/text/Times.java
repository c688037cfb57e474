package netkrige.config.text;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Points in time as people and programs write them. */
public final class Times {
  private static final Pattern EPOCH =
      Pattern.compile("(\\d{9,10}(?:\\.\\d{1,9})?)|(\\d{12,13})(?:\\d{3}|\\d{6})?(?:\\.\\d{1,9})?");
  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)(?:[Tt ]+(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?)? ?([Zz]|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?)?");

  private Times() {}

  /**
   * Reads a year-first date and time, which is UTC unless it has an offset, or a Unix time.
   *
   * @throws IllegalArgumentException with advice, for anything else
   */
  public static Instant parse(String text) {
    return meanings(text, ZoneOffset.UTC).get(0);
  }

  /**
   * The instants that a time may mean in {@code zone}, the earlier first. There are two in the hour
   * that passes twice at the end of summer time, and else one.
   *
   * @throws IllegalArgumentException with advice, also for a time that the zone's clocks skipped
   */
  public static List<Instant> meanings(String text, ZoneId zone) {
    Matcher epoch = EPOCH.matcher(text);
    if (epoch.matches()) {
      return List.of(
          Instant.ofEpochMilli(
              epoch.group(1) == null
                  ? Long.parseLong(epoch.group(2))
                  : new BigDecimal(epoch.group(1)).movePointRight(3).longValue()));
    }
    Matcher parts = YEAR_FIRST.matcher(text);
    if (!parts.matches()) {
      String hint =
          text.matches("\\d\\d?[-/.]\\d\\d?[-/.]\\d\\d.*")
              ? "; with the year last, the day and the month cannot be told apart"
              : "";
      throw new IllegalArgumentException(
          "expected a time such as 2026-03-01T12:00:00Z, or a Unix time" + hint);
    }
    int nanos =
        parts.group(7) == null
            ? 0
            : Integer.parseInt((parts.group(7) + "00000000").substring(0, 9));
    try {
      LocalDateTime local =
          LocalDateTime.of(
              number(parts, 1),
              number(parts, 2),
              number(parts, 3),
              number(parts, 4),
              number(parts, 5),
              number(parts, 6),
              nanos);
      ZoneId own =
          parts.group(8) == null ? zone : ZoneId.of(parts.group(8).toUpperCase(Locale.ROOT));
      List<ZoneOffset> offsets = own.getRules().getValidOffsets(local);
      if (offsets.isEmpty()) {
        throw new IllegalArgumentException(
            "the clocks of " + own + " skipped this time; is that the right zone?");
      }
      return offsets.stream().map(local::toInstant).toList();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("there is no such date or time", e);
    }
  }

  /** A zone by its name, in any letter case, or as an offset. */
  public static ZoneId zone(String name) {
    List<String> names = ZoneId.getAvailableZoneIds().stream().sorted().toList();
    try {
      return ZoneId.of(names.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name));
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "expected a zone such as Europe/Berlin, or an offset such as +01:00", e);
    }
  }

  private static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
