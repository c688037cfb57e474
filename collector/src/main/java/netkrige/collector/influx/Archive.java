package netkrige.collector.influx;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.collector.slot.Column;
import netkrige.collector.slot.Field;
import netkrige.collector.slot.Reduction;
import netkrige.collector.slot.Selection;
import netkrige.collector.slot.Window;
import netkrige.config.InfluxConfig;
import org.influxdb.dto.QueryResult;
import org.jspecify.annotations.Nullable;

/**
 * Reads from InfluxDB what the local store no longer holds, reduced in the same way. Thread-safe.
 */
public final class Archive implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int SERIES_PER_QUERY = 40;

  private final InfluxClient client;
  private final String database;

  public Archive(InfluxConfig config) {
    client = new InfluxClient(config, TIMEOUT);
    database = config.database();
  }

  /** The values of a selection: by series, then column, then step, with NaN for none. */
  public float[][][] read(Selection selection, Window window) throws InfluxException {
    float[][][] values = selection.blank(window);
    for (int first = 0; first < values.length; first += SERIES_PER_QUERY) {
      Map<List<String>, float[][]> wanted = new LinkedHashMap<>();
      for (int i = first; i < Math.min(values.length, first + SERIES_PER_QUERY); i++) {
        wanted.put(
            selection.series().get(i).stream().map(LineProtocol::tagValue).toList(), values[i]);
      }
      readSome(selection, window, wanted);
    }
    return values;
  }

  private void readSome(Selection selection, Window window, Map<List<String>, float[][]> wanted)
      throws InfluxException {
    List<Column> columns = selection.columns();
    // InfluxQL has no least or greatest word, so each such field is asked for its distinct values,
    // alone.
    Map<Integer, List<Integer>> statements =
        IntStream.range(0, columns.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> columns.get(i).field().type() == Field.Type.NUMBER ? -1 : i));
    for (List<Integer> asked : statements.values()) {
      String calls =
          asked.stream()
              .map(i -> call(columns.get(i)) + " AS c" + i)
              .collect(Collectors.joining(", "));
      for (QueryResult.Series series :
          client.query(database, "SELECT " + calls + source(selection, window, wanted.keySet()))) {
        float[][] values =
            wanted.get(selection.tagKeys().stream().map(series.getTags()::get).toList());
        if (values == null) {
          continue;
        }
        for (List<Object> row : series.getValues()) {
          int step = window.indexOf(Math.floorDiv(((Number) row.get(0)).longValue(), 1000) + 1);
          for (int i = 0; i < asked.size() && step >= 0 && step < window.steps(); i++) {
            merge(values[asked.get(i)], step, columns.get(asked.get(i)), row.get(i + 1));
          }
        }
      }
    }
  }

  private static String call(Column column) {
    String function =
        column.field().type() == Field.Type.NUMBER ? column.reduction().name() : "DISTINCT";
    return function + "(" + InfluxClient.identifier(column.field().name()) + ")";
  }

  /** The offset of 1 ms makes a group hold the slot at its end, and not the one at its start. */
  private static String source(Selection selection, Window window, Set<List<String>> series) {
    List<String> keys = selection.tagKeys().stream().map(InfluxClient::identifier).toList();
    String anySeries =
        series.stream()
            .map(
                tags ->
                    IntStream.range(0, keys.size())
                        .mapToObj(i -> keys.get(i) + " = " + InfluxClient.literal(tags.get(i)))
                        .collect(Collectors.joining(" AND ", "(", ")")))
            .collect(Collectors.joining(" OR "));
    return " FROM "
        + InfluxClient.identifier(selection.measurement())
        + " WHERE ("
        + anySeries
        + ") AND "
        + InfluxClient.between(window.after(), window.until())
        + " GROUP BY time("
        + window.stepSeconds()
        + "s, 1ms), "
        + String.join(", ", keys)
        + " fill(none)";
  }

  private static void merge(float[] values, int step, Column column, @Nullable Object cell) {
    float value = Float.NaN;
    if (cell instanceof Number number) {
      value = number.floatValue();
    } else if (cell instanceof Boolean flag) {
      value = flag ? 1 : 0;
    } else if (cell != null && column.field().labels().contains(cell.toString())) {
      value = column.field().labels().indexOf(cell.toString());
    }
    if (Float.isNaN(values[step])
        || (column.reduction() == Reduction.MIN ? value < values[step] : value > values[step])) {
      values[step] = value;
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
