package netkrige.storage.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.sqlite.SQLiteErrorCode;

/** The local store could not be read or written. */
public final class StoreException extends RuntimeException {
  private final int code;

  StoreException(Path file, SQLException cause) {
    super(file + ": " + describe(cause), cause);
    code = cause.getErrorCode() & 0xff;
  }

  /** For damage that SQLite itself does not notice. */
  static SQLException damage(String what) {
    return new SQLException(what, null, SQLiteErrorCode.SQLITE_CORRUPT.code);
  }

  private static String describe(SQLException cause) {
    return String.valueOf(cause.getMessage()).replaceFirst("^\\[SQLITE_\\w+].*\\((.*)\\)$", "$1");
  }

  /** Whether the file itself is broken, so that trying again cannot help. */
  public boolean isDamage() {
    return code == SQLiteErrorCode.SQLITE_CORRUPT.code
        || code == SQLiteErrorCode.SQLITE_NOTADB.code;
  }

  /**
   * For a failure to open: whether it can only come from the header or the schema. Our statements
   * are sound, and a file that we may write is read-only only if its header says so.
   */
  boolean isDamagedHead(Path file) {
    return code == SQLiteErrorCode.SQLITE_ERROR.code
        || (code == SQLiteErrorCode.SQLITE_READONLY.code
            && Stream.of("", "-wal", "-shm")
                .map(suffix -> Path.of(file + suffix))
                .allMatch(each -> Files.isWritable(each) || Files.notExists(each)));
  }

  boolean isDiskFault() {
    return code == SQLiteErrorCode.SQLITE_FULL.code || code == SQLiteErrorCode.SQLITE_IOERR.code;
  }
}
