package netkrige.collector.store;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Layout;
import netkrige.collector.slot.Slot;
import netkrige.config.InputException;

/**
 * The local store: SQLite, with one row for each block of a slot. A block's key is its time and its
 * layout, so writing only appends. Thread-safe.
 */
public final class Store implements AutoCloseable {
  private static final int FORMAT_VERSION = 1;
  private static final int LAYOUT_BITS = 28;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> SCHEMA =
      List.of(
          "CREATE TABLE IF NOT EXISTS layout (id INTEGER PRIMARY KEY, json TEXT NOT NULL)",
          "CREATE TABLE IF NOT EXISTS slot (time INTEGER PRIMARY KEY)",
          "CREATE TABLE IF NOT EXISTS block (id INTEGER PRIMARY KEY, data BLOB NOT NULL)",
          "CREATE TABLE IF NOT EXISTS cursor (id INTEGER PRIMARY KEY, time INTEGER NOT NULL)",
          "PRAGMA user_version = " + FORMAT_VERSION);

  private final Path file;
  private final Connection connection;
  private final Map<Layout, Long> layoutIds = new HashMap<>();
  private final Map<Long, Layout> layouts = new HashMap<>();

  private interface Work<T> {
    T run() throws SQLException, IOException;
  }

  private Store(Path file) throws SQLException, IOException {
    this.file = file;
    connection = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
    try (Statement statement = connection.createStatement()) {
      statement.execute("PRAGMA journal_mode = WAL");
      statement.execute("PRAGMA synchronous = NORMAL");
      for (String sql : SCHEMA) {
        statement.execute(sql);
      }
      try (ResultSet rows = statement.executeQuery("SELECT id, json FROM layout")) {
        while (rows.next()) {
          remember(rows.getLong(1), JSON.readValue(rows.getString(2), Layout.class));
        }
      }
    }
    connection.setAutoCommit(false);
  }

  public static Store open(Path stateDir) {
    Path file = stateDir.resolve("slots.db");
    try {
      Files.createDirectories(stateDir);
      return new Store(file);
    } catch (IOException e) {
      throw InputException.of(stateDir, "cannot use the state directory", e);
    } catch (SQLException e) {
      throw new InputException(file + ": cannot open the local store: " + e.getMessage());
    }
  }

  public void append(Slot slot) {
    transact(
        () -> {
          long time = slot.end().getEpochSecond();
          for (Block block : slot.blocks()) {
            register(block.layout());
          }
          update("INSERT INTO slot VALUES (?)", time);
          for (Block block : slot.blocks()) {
            ByteBuffer data = ByteBuffer.allocate(Float.BYTES * block.values().length);
            data.asFloatBuffer().put(block.values());
            update(
                "INSERT INTO block VALUES (?, ?)",
                time << LAYOUT_BITS | requireNonNull(layoutIds.get(block.layout())),
                data.array());
          }
          return true;
        });
  }

  private void register(Layout layout) throws SQLException, IOException {
    if (!layoutIds.containsKey(layout)) {
      update("INSERT INTO layout VALUES (?, ?)", layouts.size(), JSON.writeValueAsString(layout));
      connection.commit();
      remember(layouts.size(), layout);
    }
  }

  private void remember(long id, Layout layout) {
    layouts.put(id, layout);
    layoutIds.put(layout, id);
  }

  /** The end of the newest slot; the epoch if there is none. */
  public Instant lastSlotEnd() {
    return time("SELECT max(time) FROM slot");
  }

  /** The end of the last slot that InfluxDB has taken; the epoch if there is none. */
  public Instant shippedUntil() {
    return time("SELECT max(time) FROM cursor");
  }

  public void markShipped(Instant until) {
    transact(() -> update("REPLACE INTO cursor VALUES (0, ?)", until.getEpochSecond()));
  }

  /** The first slot that ends after the given time. */
  public Optional<Slot> slotAfter(Instant after) {
    Instant end = time("SELECT min(time) FROM slot WHERE time > ?", after.getEpochSecond());
    if (!end.isAfter(after)) {
      return Optional.empty();
    }
    return transact(
        () -> {
          long firstId = end.getEpochSecond() << LAYOUT_BITS;
          List<Block> blocks = new ArrayList<>();
          try (PreparedStatement query =
                  prepare(
                      "SELECT id, data FROM block WHERE id >= ? AND id < ?",
                      firstId,
                      firstId + (1 << LAYOUT_BITS));
              ResultSet rows = query.executeQuery()) {
            while (rows.next()) {
              blocks.add(
                  new Block(
                      requireNonNull(layouts.get(rows.getLong(1) - firstId)),
                      floats(rows.getBytes(2))));
            }
          }
          return Optional.of(new Slot(end, blocks));
        });
  }

  /** Some fields of the series whose first tags are {@code tags}, both times included. */
  public Samples read(
      String measurement, List<String> tags, List<String> fields, Instant from, Instant to) {
    return transact(
        () -> {
          SortedMap<Long, float[]> found = new TreeMap<>();
          for (Map.Entry<Long, Layout> entry : layouts.entrySet()) {
            Layout layout = entry.getValue();
            for (int series = 0;
                layout.measurement().equals(measurement) && series < layout.series().size();
                series++) {
              if (layout.series().get(series).subList(0, tags.size()).equals(tags)) {
                readSeries(entry.getKey(), layout, series, fields, from, to, found);
              }
            }
          }
          float[][] values = new float[fields.size()][found.size()];
          int position = 0;
          for (float[] row : found.values()) {
            for (int field = 0; field < row.length; field++) {
              values[field][position] = row[field];
            }
            position++;
          }
          return new Samples(
              found.keySet().stream().mapToLong(seconds -> 1000 * seconds).toArray(), values);
        });
  }

  private void readSeries(
      long layoutId,
      Layout layout,
      int series,
      List<String> fields,
      Instant from,
      Instant to,
      Map<Long, float[]> found)
      throws SQLException {
    int width = Float.BYTES * layout.fields().size();
    int[] positions = fields.stream().mapToInt(layout::fieldIndex).toArray();
    try (PreparedStatement query =
            prepare(
                "SELECT time, substr(data, ?, ?) FROM slot CROSS JOIN block ON id = (time << ? | ?) WHERE time BETWEEN ? AND ?",
                1 + series * width,
                width,
                LAYOUT_BITS,
                layoutId,
                from.plusMillis(999).getEpochSecond(),
                to.getEpochSecond());
        ResultSet rows = query.executeQuery()) {
      while (rows.next()) {
        float[] all = floats(rows.getBytes(2));
        float[] picked = new float[positions.length];
        for (int i = 0; i < picked.length; i++) {
          picked[i] = positions[i] < 0 ? Float.NaN : all[positions[i]];
        }
        found.put(rows.getLong(1), picked);
      }
    }
  }

  private static float[] floats(byte[] data) {
    float[] values = new float[data.length / Float.BYTES];
    ByteBuffer.wrap(data).asFloatBuffer().get(values);
    return values;
  }

  private Instant time(String sql, Object... parameters) {
    return transact(
        () -> {
          try (PreparedStatement query = prepare(sql, parameters);
              ResultSet rows = query.executeQuery()) {
            return Instant.ofEpochSecond(rows.next() ? rows.getLong(1) : 0);
          }
        });
  }

  private int update(String sql, Object... parameters) throws SQLException {
    try (PreparedStatement statement = prepare(sql, parameters)) {
      return statement.executeUpdate();
    }
  }

  private PreparedStatement prepare(String sql, Object... parameters) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }

  private synchronized <T> T transact(Work<T> work) {
    try {
      T result = work.run();
      connection.commit();
      return result;
    } catch (SQLException | IOException e) {
      try {
        connection.rollback();
      } catch (SQLException alsoFailed) {
        e.addSuppressed(alsoFailed);
      }
      throw new StoreException(file, e);
    }
  }

  @Override
  public synchronized void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new StoreException(file, e);
    }
  }
}
