package netkrige.collector.flows;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import netkrige.config.Prefix;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Makes records of their fields, in the order of the files. */
final class FlowParser {
  private static final double MAX_BYTES = 1e17;
  private static final long MAX_MILLIS = Duration.ofDays(1).toMillis();

  /** Of two meanings an hour apart, the one nearest to this much after a start is the next. */
  private static final long HALF_HOUR_MILLIS = Duration.ofMinutes(30).toMillis();

  private static final int MAX_ROUTER_ADDRESSES = 10_000;
  private static final int MAX_LONG_DIGITS = 18;

  /** NetFlow is no older. Records that have no time at all are put here. */
  private static final long EARLIEST_MILLIS = Instant.parse("1996-01-01T00:00:00Z").toEpochMilli();

  /** A lone mark before three digits may set off thousands, so that is no count. */
  private static final Pattern COUNT =
      Pattern.compile("\\d+([.,]0{1,2}|[.,]0{4,})?|\\d+([.,]\\d+)?[eE]\\+?\\d{1,2}");

  private static final Pattern ADDRESS_SIGN = Pattern.compile("[.:]|^\\p{XDigit}{8,}$");
  private static final Pattern SECONDS = Pattern.compile("\\d+([.,]\\d+)?([eE][+-]?\\d{1,2})?");

  private final FlowTimes times;
  private final @Nullable Duration span;
  private final Map<String, Optional<Prefix>> routerAddresses = new HashMap<>();
  private long lastMillis;

  /**
   * @param span how long a record without an end lasts
   */
  FlowParser(@Nullable Duration span, ZoneId zone) {
    this.span = span;
    times = new FlowTimes(zone);
  }

  /**
   * @throws IllegalArgumentException with the cause, for a bad record
   */
  FlowRecord parse(FlowFields fields) {
    double bytes = read(fields, FlowPart.BYTES, FlowParser::count) * Math.max(1, rate(fields));
    if (bytes > MAX_BYTES) {
      throw new IllegalArgumentException("it has more bytes than any link could carry");
    }
    FlowPart startPart = startPart(fields);
    long start = startPart == null ? EARLIEST_MILLIS : millis(fields, startPart, lastMillis);
    boolean isTimedByArrival = startPart == FlowPart.ARRIVAL && span == null;
    long end = isTimedByArrival ? start : end(fields, startPart, start);
    if (start < EARLIEST_MILLIS || end < start || (end - start > MAX_MILLIS && startPart != null)) {
      throw new IllegalArgumentException(
          "its times are not those of a flow that lasted at most a day");
    }
    lastMillis = start;
    String direction = fields.get(FlowPart.DIRECTION);
    Prefix source = read(fields, FlowPart.SOURCE, Prefix::parse);
    Prefix destination = read(fields, FlowPart.DESTINATION, Prefix::parse);
    if (isZero(source) && isZero(destination)) {
      throw new IllegalArgumentException(
          "its source and destination are zero; if the router sends no masks, export hosts and not networks");
    }
    return new FlowRecord(
        source,
        destination,
        routerAddress(fields, FlowPart.EXPORTER),
        routerAddress(fields, FlowPart.BGP_NEXT_HOP),
        direction.equals("1")
            || direction.equalsIgnoreCase("e")
            || direction.equalsIgnoreCase("egress"),
        bytes,
        start,
        end,
        isTimedByArrival);
  }

  private static boolean isZero(Prefix address) {
    return (address.high() | address.low()) == 0;
  }

  private static double rate(FlowFields fields) {
    return fields.has(FlowPart.SAMPLING_RATE)
        ? read(fields, FlowPart.SAMPLING_RATE, FlowParser::count)
        : 1;
  }

  /** The part that gives a record's start; null if it has no time. */
  static @Nullable FlowPart startPart(FlowFields fields) {
    if (FlowTimes.isNone(fields.get(FlowPart.START))
        && !FlowTimes.isNone(fields.get(FlowPart.ARRIVAL))) {
      return FlowPart.ARRIVAL;
    }
    return fields.has(FlowPart.START) ? FlowPart.START : null;
  }

  /** The part that gives a record's end; null if none does. */
  static @Nullable FlowPart endPart(FlowFields fields, @Nullable FlowPart startPart) {
    if (startPart != FlowPart.START) {
      return null;
    }
    return fields.has(FlowPart.END)
        ? FlowPart.END
        : fields.has(FlowPart.DURATION) ? FlowPart.DURATION : null;
  }

  private long end(FlowFields fields, @Nullable FlowPart startPart, long start) {
    FlowPart part = endPart(fields, startPart);
    if (part == FlowPart.END) {
      // A sampled packet has a time but no end, which pmacct writes as zero.
      return FlowTimes.isNone(fields.get(part))
          ? start
          : millis(fields, part, start + HALF_HOUR_MILLIS);
    } else if (part == FlowPart.DURATION) {
      return start + Math.round(1000 * Math.min(1e9, read(fields, part, FlowParser::seconds)));
    } else if (span == null) {
      throw new IllegalArgumentException(
          "it has no start and end; say with --span how long each record covers");
    }
    return start + span.toMillis();
  }

  private long millis(FlowFields fields, FlowPart part, long nearMillis) {
    return read(fields, part, text -> times.millis(text, nearMillis));
  }

  /** Null where a collector has written a blank of its own, or an address of all zeros. */
  private @Nullable Prefix routerAddress(FlowFields fields, FlowPart part) {
    String text = fields.get(part);
    Optional<Prefix> address = routerAddresses.get(text);
    if (address == null) {
      boolean isBlank =
          !ADDRESS_SIGN.matcher(text).find() && (part != FlowPart.EXPORTER || text.isEmpty());
      address =
          isBlank
              ? Optional.empty()
              : Optional.of(read(fields, part, FlowParser::address)).filter(each -> !isZero(each));
      if (routerAddresses.size() < MAX_ROUTER_ADDRESSES) {
        routerAddresses.put(text, address);
      }
    }
    return address.orElse(null);
  }

  /** Some versions of goflow2 write the BGP next hop in hexadecimal. */
  private static Prefix address(String text) {
    if (text.matches("\\p{XDigit}{8}")) {
      return Prefix.ipv4(Integer.parseUnsignedInt(text, 16));
    }
    return Prefix.address(
        text.matches("\\p{XDigit}{32}") ? text.replaceAll("(?!^)(?=(.{4})+$)", ":") : text);
  }

  private static <T> T read(FlowFields fields, FlowPart part, Function<String, T> parser) {
    String text = fields.get(part);
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          text.isEmpty()
              ? "it has no " + part.words()
              : part.words() + " " + Spelling.quote(text) + ": " + e.getMessage(),
          e);
    }
  }

  private static double count(String text) {
    long count = text.isEmpty() || text.length() > MAX_LONG_DIGITS ? -1 : 0;
    for (int i = 0; i < text.length() && count >= 0; i++) {
      char c = text.charAt(i);
      count = c < '0' || c > '9' ? -1 : 10 * count + (c - '0');
    }
    if (count < 0 && !COUNT.matcher(text).matches()) {
      throw new IllegalArgumentException("expected a whole number, with no unit or grouping");
    }
    return count < 0 ? Double.parseDouble(text.replace(',', '.')) : (double) count;
  }

  private static double seconds(String text) {
    if (!SECONDS.matcher(text).matches()) {
      throw new IllegalArgumentException("expected a number of seconds");
    }
    return Double.parseDouble(text.replace(',', '.'));
  }
}
