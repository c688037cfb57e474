package netkrige.storage.store;

import java.nio.file.Path;
import java.sql.SQLException;
import org.sqlite.SQLiteErrorCode;

/** The local store could not be read or written. */
public final class StoreException extends RuntimeException {
  private final int code;

  StoreException(Path file, SQLException cause) {
    super(file + ": " + describe(cause), cause);
    code = cause.getErrorCode() & 0xff;
  }

  private static String describe(SQLException cause) {
    return String.valueOf(cause.getMessage()).replaceFirst("^\\[SQLITE_\\w+].*\\((.*)\\)$", "$1");
  }

  /** Whether the file itself is broken, so that trying again cannot help. */
  public boolean isDamage() {
    return code == SQLiteErrorCode.SQLITE_CORRUPT.code
        || code == SQLiteErrorCode.SQLITE_NOTADB.code;
  }

  boolean isDiskFault() {
    return code == SQLiteErrorCode.SQLITE_FULL.code || code == SQLiteErrorCode.SQLITE_IOERR.code;
  }
}
