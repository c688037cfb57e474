package netkrige.storage.influx;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.config.InfluxConfig;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Field;
import netkrige.network.series.Reduction;
import netkrige.network.series.Series;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Selection;
import org.influxdb.dto.QueryResult;
import org.jspecify.annotations.Nullable;

/**
 * Reads from InfluxDB what the local store no longer holds, reduced in the same way. Thread-safe.
 */
public final class InfluxHistory implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int SERIES_PER_QUERY = 40;

  private final InfluxClient client;
  private final String database;

  public InfluxHistory(InfluxConfig config) {
    client = new InfluxClient(config, TIMEOUT);
    database = config.database();
  }

  public List<Series> read(Selection selection, TimeRange range) throws InfluxException {
    List<Series> answer = selection.blank(range);
    for (int first = 0; first < answer.size(); first += SERIES_PER_QUERY) {
      Map<List<String>, Series> wanted = new LinkedHashMap<>();
      for (int i = first; i < Math.min(answer.size(), first + SERIES_PER_QUERY); i++) {
        wanted.put(
            selection.series().get(i).stream().map(LineProtocol::tagValue).toList(), answer.get(i));
      }
      readSome(selection, range, wanted);
    }
    return answer;
  }

  private void readSome(Selection selection, TimeRange range, Map<List<String>, Series> wanted)
      throws InfluxException {
    List<Aggregate> aggregates = selection.aggregates();
    // InfluxQL has no least or greatest word, so each such field is asked for its distinct values,
    // alone.
    Map<Integer, List<Integer>> statements =
        IntStream.range(0, aggregates.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> aggregates.get(i).field().type() == Field.ValueType.NUMBER ? -1 : i));
    for (List<Integer> asked : statements.values()) {
      String calls =
          asked.stream()
              .map(i -> call(aggregates.get(i)) + " AS c" + i)
              .collect(Collectors.joining(", "));
      for (QueryResult.Series series :
          client.query(database, "SELECT " + calls + source(selection, range, wanted.keySet()))) {
        Series values =
            wanted.get(selection.tagKeys().stream().map(series.getTags()::get).toList());
        if (values == null) {
          continue;
        }
        for (int i = 0; i < asked.size(); i++) {
          Aggregate aggregate = aggregates.get(asked.get(i));
          float[] steps = values.values(aggregate);
          for (List<Object> row : series.getValues()) {
            int step = range.indexOf(Math.floorDiv(((Number) row.get(0)).longValue(), 1000) + 1);
            if (step >= 0 && step < steps.length) {
              merge(steps, step, aggregate, row.get(i + 1));
            }
          }
        }
      }
    }
  }

  private static String call(Aggregate aggregate) {
    String function =
        aggregate.field().type() == Field.ValueType.NUMBER
            ? aggregate.reduction().name()
            : "DISTINCT";
    return function + "(" + InfluxClient.identifier(aggregate.field().name()) + ")";
  }

  /** The offset of 1 ms makes a group hold the slot at its end, and not the one at its start. */
  private static String source(Selection selection, TimeRange range, Set<List<String>> series) {
    List<String> keys = selection.tagKeys().stream().map(InfluxClient::identifier).toList();
    String anySeries =
        series.stream()
            .map(
                tags ->
                    IntStream.range(0, keys.size())
                        .mapToObj(i -> keys.get(i) + " = " + InfluxClient.literal(tags.get(i)))
                        .collect(Collectors.joining(" AND ", "(", ")")))
            .collect(Collectors.joining(" OR "));
    return " FROM %s WHERE (%s) AND %s GROUP BY time(%ss, 1ms), %s fill(none)"
        .formatted(
            InfluxClient.identifier(selection.measurement()),
            anySeries,
            InfluxClient.between(range.after(), range.until()),
            range.stepSeconds(),
            String.join(", ", keys));
  }

  private static void merge(float[] values, int step, Aggregate aggregate, @Nullable Object cell) {
    float value = Float.NaN;
    if (cell instanceof Number number) {
      value = number.floatValue();
    } else if (cell instanceof Boolean flag) {
      value = flag ? 1 : 0;
    } else if (cell != null) {
      value = aggregate.field().valueOf(cell.toString());
    }
    if (Float.isNaN(values[step])
        || (aggregate.reduction() == Reduction.MIN ? value < values[step] : value > values[step])) {
      values[step] = value;
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
