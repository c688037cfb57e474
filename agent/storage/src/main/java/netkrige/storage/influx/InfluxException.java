package netkrige.storage.influx;

import java.io.IOException;
import java.time.Duration;
import java.util.regex.Pattern;

/** InfluxDB could not be reached, or did not do what was asked. */
public final class InfluxException extends IOException {
  private static final int NO_ANSWER = 0;

  /** How InfluxDB 1, 2 and 3 and VictoriaMetrics blame a line's syntax, types or time. */
  private static final Pattern BAD_LINE =
      anyOf(
          "(unable to|cannot) (parse|unmarshal) ('|points|influx)",
          "parsing failed",
          "line protocol pars|pars(e|ing) (for )?line protocol",
          "original_line",
          "line_number",
          "\\bline \\d",
          "(type|schema) conflict",
          "invalid column type",
          "(beyond|outside of the) retention");

  /** InfluxDB 3 names the line that met such a limit, though it is sound, and stores no line. */
  private static final Pattern SCHEMA_LIMIT = anyOf("would exceed [a-z ]*(limit|number of)");

  private static final Pattern FILE_LIMIT = anyOf("exceed(ing the)? file limit");

  private static final String NO_QUERIES =
      "the server does not answer InfluxQL queries; VictoriaMetrics takes our writes and can be a"
          + " source of type prometheus, but an estimator or a Telegraf source needs InfluxDB";

  private static final String TOO_MANY_PARTS =
      "it takes only short ranges, and this one needs too many";

  private final int status;
  private final String answer;
  private final Duration retryAfter;

  /** The answer is the server's whole text, which may echo a secret and is never shown. */
  InfluxException(int status, String message, String answer, Duration retryAfter) {
    super(message);
    this.status = status;
    this.answer = answer;
    this.retryAfter = retryAfter;
  }

  /** For a failure with no HTTP status. */
  public InfluxException(String message) {
    this(NO_ANSWER, message);
  }

  InfluxException(int status, String message) {
    this(status, message, message, Duration.ZERO);
  }

  static InfluxException tooManyParts() {
    return new InfluxException(200, TOO_MANY_PARTS);
  }

  static InfluxException noQueries() {
    return new InfluxException(200, NO_QUERIES);
  }

  private static Pattern anyOf(String... regexes) {
    return Pattern.compile(String.join("|", regexes), Pattern.CASE_INSENSITIVE);
  }

  int status() {
    return status;
  }

  /** Zero if the server named no time. */
  Duration retryAfter() {
    return retryAfter;
  }

  public boolean mentions(String text) {
    return answer.contains(text);
  }

  /**
   * Whether the server has judged the points themselves, so that sending them again cannot help.
   * The status cannot tell: a proxy, a TLS port and a bad database name also give 400 or 422.
   */
  boolean isRejection() {
    boolean isRefusal = (status == 400 || status == 422) && !answer.stripLeading().startsWith("<");
    return mentions("partial write")
        ? isRefusal || status == 500
        : isRefusal && BAD_LINE.matcher(answer).find() && !SCHEMA_LIMIT.matcher(answer).find();
  }

  /** Whether InfluxDB 3 Core would answer the same query about less time. */
  boolean isRangeTooLong() {
    return FILE_LIMIT.matcher(answer).find();
  }

  /** Whether we gave up on a long range, which says nothing of other queries. */
  public boolean hasTooManyParts() {
    return answer.equals(TOO_MANY_PARTS);
  }

  /** Whether the server only takes writes, as VictoriaMetrics does. */
  public boolean isWriteOnly() {
    return answer.equals(NO_QUERIES);
  }

  /** Whether fewer requests at once could have passed. */
  boolean isOverload() {
    return status == NO_ANSWER
        || status == 408
        || status == 429
        || (status >= 502 && status <= 504);
  }

  /** Whether a person has to change something, so that asking often is of no use. */
  boolean isConfigurationFault() {
    return (status >= 200 && status < 500 && status != 408 && status != 429)
        || mentions("retention policy not found");
  }
}
