package netkrige.collector.flows;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import netkrige.config.Prefix;
import netkrige.config.text.Spelling;
import netkrige.config.text.Times;
import org.jspecify.annotations.Nullable;

/**
 * One flow record, with its bytes scaled up by its sampling rate.
 *
 * @param exporter null if the record does not say
 * @param isEgress whether the exporter counted it on the way out
 */
record FlowRecord(
    Prefix source,
    Prefix destination,
    @Nullable Prefix exporter,
    boolean isEgress,
    double bytes,
    long startMillis,
    long endMillis) {
  private static final double MAX_BYTES = 1e17;
  private static final long MAX_MILLIS = Duration.ofDays(1).toMillis();

  private static final Pattern ZERO_TIME = Pattern.compile("(0000|1970|1969)-.*|0(\\.0*)?");

  /** nfdump writes 1970 for a time that it does not have. */
  private static final long EARLIEST_MILLIS = Instant.parse("1996-01-01T00:00:00Z").toEpochMilli();

  /** The parts of a record, by the names that nfdump and pmacct give them, the best name first. */
  enum Part {
    SOURCE("sa src4_addr src6_addr srcaddr src_ip ip_src net_src src_net"),
    DESTINATION("da dst4_addr dst6_addr dstaddr dst_ip ip_dst net_dst dst_net"),
    BYTES("ibyt in_bytes bytes"),
    EXPORTER("ra ip4_router ip6_router routerip peer_src_ip peer_ip_src"),
    /** Only pmacct has it: nfdump's bytes are scaled already. */
    SAMPLING_RATE("sampling_rate"),
    DIRECTION("dir direction sampling_direction"),
    START("ts first t_first firstseen timestamp_start timestamp_min stamp_inserted"),
    END("te last t_last lastseen timestamp_end timestamp_max"),
    SECONDS("td duration");

    private final String names;

    Part(String names) {
      this.names = names;
    }

    List<String> names() {
      return List.of(names.split(" ", -1));
    }
  }

  /**
   * Reads a record from its parts, of which an absent one is empty.
   *
   * @param span how long a record without an end lasts
   * @throws IllegalArgumentException with the cause, for a bad record
   */
  static FlowRecord of(Function<Part, String> parts, @Nullable Duration span) {
    double samplingRate =
        parts.apply(Part.SAMPLING_RATE).isEmpty()
            ? 1
            : read(parts, Part.SAMPLING_RATE, FlowRecord::number);
    double bytes = read(parts, Part.BYTES, FlowRecord::count) * Math.max(1, samplingRate);
    if (bytes > MAX_BYTES) {
      throw new IllegalArgumentException("it has more bytes than any link could carry");
    }
    boolean hasStart = !parts.apply(Part.START).isEmpty();
    long start = hasStart ? read(parts, Part.START, FlowRecord::millis) : EARLIEST_MILLIS;
    long end = end(parts, start, span);
    if (start < EARLIEST_MILLIS || end < start || (end - start > MAX_MILLIS && hasStart)) {
      throw new IllegalArgumentException(
          "its times are not those of a flow that lasted at most a day");
    }
    Prefix exporter =
        parts.apply(Part.EXPORTER).isEmpty() ? null : read(parts, Part.EXPORTER, Prefix::address);
    return new FlowRecord(
        read(parts, Part.SOURCE, Prefix::parse),
        read(parts, Part.DESTINATION, Prefix::parse),
        exporter == null || (exporter.high() | exporter.low()) == 0 ? null : exporter,
        Set.of("1", "e", "E").contains(parts.apply(Part.DIRECTION)),
        bytes,
        start,
        end);
  }

  private static long end(Function<Part, String> parts, long start, @Nullable Duration span) {
    if (!parts.apply(Part.START).isEmpty() && !parts.apply(Part.END).isEmpty()) {
      // A sampled packet has a time but no end, which pmacct writes as zero.
      boolean isZero = ZERO_TIME.matcher(parts.apply(Part.END)).matches();
      return isZero ? start : read(parts, Part.END, FlowRecord::millis);
    }
    if (!parts.apply(Part.START).isEmpty() && !parts.apply(Part.SECONDS).isEmpty()) {
      return start
          + Math.round(
              1000 * Math.min((double) MAX_MILLIS, read(parts, Part.SECONDS, FlowRecord::number)));
    }
    if (span == null) {
      throw new IllegalArgumentException(
          "it has no start and end; say with --span how long each record covers");
    }
    return start + span.toMillis();
  }

  private static <T> T read(Function<Part, String> parts, Part part, Function<String, T> parser) {
    String text = parts.apply(part);
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      String name = part.name().toLowerCase(Locale.ROOT).replace('_', ' ');
      throw new IllegalArgumentException(
          text.isEmpty()
              ? "it has no " + name
              : name + " " + Spelling.quote(text) + ": " + e.getMessage(),
          e);
    }
  }

  /** A point in a count of bytes would be a spreadsheet's thousands mark. */
  private static double count(String text) {
    if (text.contains(".")) {
      throw new IllegalArgumentException("expected a whole number");
    }
    return number(text);
  }

  private static double number(String text) {
    if (!text.isEmpty()
        && Character.isDigit(text.charAt(0))
        && Character.isDigit(text.charAt(text.length() - 1))) {
      try {
        return Double.parseDouble(text);
      } catch (NumberFormatException e) {
        throw new IllegalArgumentException("expected a plain number", e);
      }
    }
    throw new IllegalArgumentException("expected a plain number");
  }

  private static long millis(String text) {
    return Times.parse(text).toEpochMilli();
  }
}
