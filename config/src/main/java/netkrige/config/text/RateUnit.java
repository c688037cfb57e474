package netkrige.config.text;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The unit of a rate as other tools write it, such as {@code Mb/s}, {@code GiB/s} or {@code bytes
 * per second}. The parsers throw IllegalArgumentException with advice.
 *
 * @param scale what the prefix stands for
 */
public record RateUnit(double scale, Counted counted) {
  public static final RateUnit BPS = new RateUnit(1, Counted.BITS);

  /** What is counted in each second. */
  public enum Counted {
    BITS,
    BYTES,
    /** Bytes with no time, which may be a rate or an amount; or a B among capitals. */
    UNCLEAR
  }

  private static final String PREFIXES = "kmgtp";
  private static final Pattern UNIT =
      Pattern.compile(
          "(?<!\\p{L})(?<prefix>(?i:kilo|mega|giga|tera|[kmgtp]i?))?"
              + "(?:(?<word>(?i:bit|byte|octet))[sS]?|(?<letter>[bB]))"
              + "(?<per>(?i:ps|[ _]?(?:/|per)[ _]?s(?:ec(?:ond)?)?))?(?!\\p{L})");
  private static final Pattern BEFORE_SPEED =
      Pattern.compile("(?<![\\w/.:#])(\\d+x)?[1-9]\\d*([.,]\\d+)?[\\h-]?$");
  private static final Pattern BYTE_WORD = Pattern.compile("(?i)(?:byte|octet)s?");

  /** A name without its unit, and the unit if it had one. */
  public record Found(String rest, @Nullable RateUnit unit) {}

  /** Reads text that is a unit and nothing else. */
  public static RateUnit parse(String text) {
    Matcher parts = UNIT.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "expected the unit of a rate, such as bit/s, Mbit/s, B/s or MiB/s");
    }
    return of(parts);
  }

  /** Reads a unit that the user gives for a file's numbers. These are rates, so bytes will do. */
  public static RateUnit parseGiven(String text) {
    RateUnit unit = parse(text);
    if (unit.counted == Counted.UNCLEAR && !BYTE_WORD.matcher(text).find()) {
      throw new IllegalArgumentException("write the unit out, such as Mbit/s or Mbyte/s");
    }
    return unit.counted == Counted.UNCLEAR ? new RateUnit(unit.scale, Counted.BYTES) : unit;
  }

  /** Looks for a unit in a column's name or a label. */
  public static Found find(String name) {
    Matcher parts = UNIT.matcher(name);
    while (parts.find()) {
      // As in "Transit 10Gbps", which says nothing of the numbers.
      if (parts.group("prefix") != null
          && (!parts.group().contains("B") && !BYTE_WORD.matcher(parts.group()).find())
          && BEFORE_SPEED.matcher(name.substring(0, parts.start())).find()) {
        continue;
      }
      // Outside brackets, a bare gb or b is more likely a place or a router.
      boolean isBracketed = parts.start() > 0 && "([".indexOf(name.charAt(parts.start() - 1)) >= 0;
      if (parts.group("word") != null || parts.group("per") != null || isBracketed) {
        return new Found(
            name.substring(0, parts.start()) + " " + name.substring(parts.end()), of(parts));
      }
    }
    Matcher inWord = BYTE_WORD.matcher(name);
    return inWord.find()
        ? new Found(inWord.replaceAll(" "), new RateUnit(1, Counted.UNCLEAR))
        : new Found(name, null);
  }

  private static RateUnit of(Matcher parts) {
    if (parts.group().matches("m[bB]/s")) {
      throw new IllegalArgumentException(
          "a small m is milli to Grafana and mega to others; write M, or export plain numbers");
    }
    String prefix =
        parts.group("prefix") == null ? "" : parts.group("prefix").toLowerCase(Locale.ROOT);
    double scale =
        prefix.isEmpty()
            ? 1
            : Math.pow(prefix.length() == 2 ? 1024 : 1000, PREFIXES.indexOf(prefix.charAt(0)) + 1);
    String per = parts.group("per");
    boolean isLetter = parts.group("letter") != null;
    boolean isBits =
        isLetter ? parts.group("letter").equals("b") : parts.group("word").equalsIgnoreCase("bit");
    if (isBits || parts.group().equals("BPS")) {
      return new RateUnit(scale, Counted.BITS);
    }
    boolean isUnclear = per == null || (isLetter && per.equals(per.toUpperCase(Locale.ROOT)));
    return new RateUnit(scale, isUnclear ? Counted.UNCLEAR : Counted.BYTES);
  }

  /**
   * The bit/s in one of this unit.
   *
   * @param given what the user says of the file's numbers, which settles what is unclear
   */
  public double bps(@Nullable RateUnit given) {
    if (given == null && counted == Counted.UNCLEAR) {
      throw new IllegalArgumentException(
          "this may be bytes, and does not plainly say per second; if these are rates and not"
              + " amounts or raw counters, give --unit B/s or --unit bit/s");
    }
    if (given != null && counted != Counted.UNCLEAR && counted != given.counted) {
      throw new IllegalArgumentException(
          "the file says %s, but --unit says %s"
              .formatted(counted, given.counted)
              .toLowerCase(Locale.ROOT));
    }
    return scale * ((given == null ? counted : given.counted) == Counted.BYTES ? 8 : 1);
  }
}
