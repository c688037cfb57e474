package netkrige.collector.store;

import java.nio.file.Path;

/** The local store could not be read or written. */
public final class StoreException extends RuntimeException {
  StoreException(Path file, Exception cause) {
    super(file + ": " + cause.getMessage(), cause);
  }
}
