package netkrige.storage.influx;

import java.io.IOException;
import java.time.Duration;

/** InfluxDB could not be reached, or did not do what was asked. */
public final class InfluxException extends IOException {
  private static final int NO_ANSWER = 0;

  private final int status;
  private final Duration retryAfter;

  InfluxException(int status, String message, Duration retryAfter) {
    super(message);
    this.status = status;
    this.retryAfter = retryAfter;
  }

  /** For a failure with no HTTP status. */
  public InfluxException(String message) {
    this(NO_ANSWER, message);
  }

  InfluxException(int status, String message) {
    this(status, message, Duration.ZERO);
  }

  int status() {
    return status;
  }

  /** Zero if the server named no time. */
  Duration retryAfter() {
    return retryAfter;
  }

  public boolean mentions(String text) {
    return String.valueOf(getMessage()).contains(text);
  }

  /**
   * Whether the server has judged the points themselves, so that sending them again cannot help.
   */
  boolean isRejection() {
    // A TLS port or a proxy also answers 400, to any points at all; InfluxDB itself answers in JSON
    // or names a line, and never with a web page.
    boolean isAboutPoints =
        !mentions("status 400: <") && (mentions("{") || mentions("line") || mentions("pars"));
    return status == 422
        || (status == 400 && isAboutPoints)
        || (status == 500 && mentions("partial write"));
  }

  /** Whether a person has to change something, so that asking often is of no use. */
  boolean isConfigurationFault() {
    return (status >= 200 && status < 500 && status != 408 && status != 429)
        || mentions("retention policy not found");
  }
}
