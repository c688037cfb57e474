package netkrige.storage.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sqlite.SQLiteConfig;

/** The store's tables. SQLite has no checksum over its schema, so a file's is compared whole. */
final class Schema {
  static final List<String> STATEMENTS = statements();

  private Schema() {}

  private static List<String> statements() {
    List<String> all =
        new ArrayList<>(
            List.of(
                "CREATE TABLE IF NOT EXISTS layout (id INTEGER PRIMARY KEY AUTOINCREMENT, digest BLOB NOT NULL UNIQUE,"
                    + " measurement TEXT NOT NULL, first INTEGER NOT NULL, last INTEGER NOT NULL, json TEXT NOT NULL)",
                "CREATE INDEX IF NOT EXISTS layout_use ON layout (measurement, last, first)",
                "CREATE TABLE IF NOT EXISTS outbox (time INTEGER PRIMARY KEY, points INTEGER NOT NULL)"));
    for (Tier tier : Tier.values()) {
      all.add(
          "CREATE TABLE IF NOT EXISTS "
              + tier.times
              + " (time INTEGER PRIMARY KEY, bytes INTEGER NOT NULL)");
      all.add(
          "CREATE TABLE IF NOT EXISTS "
              + tier.blocks
              + " (id INTEGER PRIMARY KEY, data BLOB NOT NULL)");
    }
    return List.copyOf(all);
  }

  /** Whether a file has each of our tables and indexes as we make them. It may have others too. */
  static boolean isIn(Connection file) throws SQLException {
    try (Connection blank = new SQLiteConfig().createConnection("jdbc:sqlite::memory:");
        Statement statement = blank.createStatement()) {
      for (String sql : STATEMENTS) {
        statement.executeUpdate(sql);
      }
      return definitions(file).entrySet().containsAll(definitions(blank).entrySet());
    }
  }

  /** By name. Of two that claim one page, the second is left out. */
  private static Map<String, String> definitions(Connection connection) throws SQLException {
    Map<String, String> found = new HashMap<>();
    Set<Long> rootPages = new HashSet<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery(
                "SELECT name, type, tbl_name, sql, rootpage FROM sqlite_master")) {
      while (rows.next()) {
        if (rootPages.add(rows.getLong(5))) {
          found.put(
              rows.getString(1),
              rows.getString(2) + " " + rows.getString(3) + " " + rows.getString(4));
        }
      }
    }
    return found;
  }
}
