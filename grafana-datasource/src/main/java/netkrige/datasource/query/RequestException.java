package netkrige.datasource.query;

/** A request that gets a 4xx status and a message with the cause. */
public final class RequestException extends RuntimeException {
  private static final int MAX_QUOTED_CHARS = 120;

  private final int status;

  public RequestException(int status, String cause) {
    super(cause, null, false, false);
    this.status = status;
  }

  /** Bad input. */
  public RequestException(String cause) {
    this(400, cause);
  }

  public static String quote(String text) {
    return "'"
        + (text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text)
        + "'";
  }

  public int status() {
    return status;
  }
}
