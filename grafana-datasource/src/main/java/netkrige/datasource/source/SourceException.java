package netkrige.datasource.source;

/** A source cannot answer now. The message is fit for a client. */
public final class SourceException extends RuntimeException {
  public SourceException(String message, Throwable cause) {
    super(message, cause);
  }
}
