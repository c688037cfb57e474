package netkrige.datasource.source;

import org.jspecify.annotations.Nullable;

/** A source cannot answer now. The message is fit for a client. */
public final class SourceException extends RuntimeException {
  public SourceException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
