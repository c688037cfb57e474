package netkrige.storage.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import netkrige.config.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;

/**
 * One connection to the store's SQLite file, always inside a transaction. For one thread at a time.
 */
final class Database implements AutoCloseable {
  static final String FILE_NAME = "slots.db";
  static final int FORMAT_VERSION = 1;
  static final int PAGE_BYTES = 8192;
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);

  /** Takes one row of a result. */
  interface RowReader {
    void read(ResultSet row) throws SQLException;
  }

  /** Takes one block of a scan. */
  interface BlockReader {
    void read(long time, long layoutId, PackedBlock block) throws SQLException;
  }

  private final Path file;
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private boolean hasReportedDamage;

  private Database(Path file, boolean isReadOnly) throws SQLException {
    this.file = file;
    SqliteLibrary.load();
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(isReadOnly);
    config.setGetGeneratedKeys(false);
    connection = config.createConnection("jdbc:sqlite:" + file.toUri());
  }

  static Database forReading(Path file) throws SQLException {
    return new Database(file, true).start(List.of());
  }

  static Database forWriting(Path file, long logBytes) throws SQLException {
    List<String> setup =
        new ArrayList<>(
            List.of(
                "PRAGMA page_size = " + PAGE_BYTES,
                "PRAGMA auto_vacuum = INCREMENTAL",
                "PRAGMA journal_mode = WAL",
                "PRAGMA synchronous = NORMAL",
                "PRAGMA wal_autocheckpoint = " + logBytes / PAGE_BYTES,
                "PRAGMA journal_size_limit = " + 2 * logBytes));
    setup.addAll(Schema.STATEMENTS);
    setup.add("PRAGMA user_version = " + FORMAT_VERSION);
    return new Database(file, false).start(setup);
  }

  private Database start(List<String> setup) throws SQLException {
    try {
      checkFormat((int) number("PRAGMA user_version", 0));
      for (String sql : setup) {
        execute(sql);
      }
      connection.setAutoCommit(false);
      return this;
    } catch (SQLException | InputException e) {
      close();
      throw e;
    }
  }

  /**
   * Format 0 is a file whose making is not finished. A number that is one bit from ours, over our
   * own tables, is a flipped bit; so a later format with such a number must change a table.
   */
  private void checkFormat(int version) throws SQLException {
    if (version == FORMAT_VERSION && !Schema.isIn(connection)) {
      throw StoreException.damage("its tables are not those of format " + FORMAT_VERSION);
    } else if (version == 0 || version == FORMAT_VERSION) {
      return;
    } else if (version < 0
        || (Integer.bitCount(version ^ FORMAT_VERSION) == 1 && Schema.isIn(connection))) {
      throw StoreException.damage("its header gives the format as " + version);
    }
    throw new InputException(
        "%s: the store has format %d, and this netkrige reads up to %d; upgrade netkrige, or choose another state_dir"
            .formatted(file, version, FORMAT_VERSION));
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    }
  }

  int update(String sql, Object... parameters) throws SQLException {
    return prepare(sql, parameters).executeUpdate();
  }

  void query(String sql, RowReader reader, Object... parameters) throws SQLException {
    try (ResultSet rows = prepare(sql, parameters).executeQuery()) {
      while (rows.next()) {
        reader.read(rows);
      }
    }
  }

  /** The first cell of a result, or {@code absent} for none or null. */
  long number(String sql, long absent, Object... parameters) throws SQLException {
    try (ResultSet rows = prepare(sql, parameters).executeQuery()) {
      return rows.next() && rows.getObject(1) != null ? rows.getLong(1) : absent;
    }
  }

  /** The last time in a tier up to the given one; 0 if there is none. */
  long newest(Tier tier, long until) throws SQLException {
    return number("SELECT max(time) FROM " + tier.times + " WHERE time <= ?", 0, until);
  }

  /** The first time in a tier after the given one; {@code Long.MAX_VALUE} if there is none. */
  long oldest(Tier tier, long after) throws SQLException {
    return number("SELECT min(time) FROM " + tier.times + " WHERE time > ?", Long.MAX_VALUE, after);
  }

  /** The blocks of one layout, in order of time. */
  void scan(Tier tier, long layoutId, long after, long until, BlockReader reader)
      throws SQLException {
    query(
        "SELECT id, data FROM %s CROSS JOIN %s ON id = (time << ? | ?) WHERE time > ? AND time <= ?"
            .formatted(tier.times, tier.blocks),
        row -> unpack(row, reader),
        Tier.LAYOUT_BITS,
        layoutId,
        after,
        until);
  }

  /** The newest block of one layout, up to a time. */
  void scanNewest(Tier tier, long layoutId, long until, BlockReader reader) throws SQLException {
    query(
        "SELECT id, data FROM %s CROSS JOIN %s ON id = (time << ? | ?) WHERE time <= ? ORDER BY time DESC LIMIT 1"
            .formatted(tier.times, tier.blocks),
        row -> unpack(row, reader),
        Tier.LAYOUT_BITS,
        layoutId,
        until);
  }

  /** The blocks of all layouts, in order of time. */
  void scan(Tier tier, long after, long until, BlockReader reader) throws SQLException {
    query(
        "SELECT id, data FROM " + tier.blocks + " WHERE id >= ? AND id < ?",
        row -> unpack(row, reader),
        Tier.firstId(after + 1),
        Tier.firstId(until + 1));
  }

  private void unpack(ResultSet row, BlockReader reader) throws SQLException {
    long id = row.getLong(1);
    PackedBlock block = PackedBlock.open(row.getBytes(2));
    if (block != null) {
      reader.read(id >> Tier.LAYOUT_BITS, id & Tier.LAYOUT_MASK, block);
    } else if (!hasReportedDamage) {
      hasReportedDamage = true;
      LOG.error(
          "{}: a block at {} is damaged; damaged blocks are left out",
          file,
          Instant.ofEpochSecond(id >> Tier.LAYOUT_BITS));
    }
  }

  private PreparedStatement prepare(String sql, Object... parameters) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }

  void commit() throws SQLException {
    connection.commit();
  }

  /** Undoes what is not committed. */
  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      LOG.warn("{}: cannot close: {}", file, e.getMessage());
    }
  }
}
