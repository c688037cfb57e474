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
import netkrige.network.series.Series;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Selection;
import org.influxdb.dto.QueryResult;

/**
 * Reads from InfluxDB what the local store no longer holds, reduced in the same way. Thread-safe.
 */
public final class InfluxHistory implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int SERIES_PER_QUERY = 40;

  private final InfluxClient client;
  private final String database;
  private final Clock clock;

  public InfluxHistory(InfluxConfig config) {
    this(config, Clock.SYSTEM);
  }

  InfluxHistory(InfluxConfig config, Clock clock) {
    this.clock = clock;
    client = new InfluxClient(config, TIMEOUT);
    database = config.database();
  }

  /** As {@link InfluxClient#prepareAccess}. */
  public Runnable prepareAccess(InfluxConfig next) {
    return client.prepareAccess(next);
  }

  public List<Series> read(Selection selection, TimeRange range) throws InfluxException {
    long startNanos = clock.monotonicNanos();
    List<Series> answer = selection.blank(range);
    for (int first = 0; first < answer.size(); first += SERIES_PER_QUERY) {
      Map<List<String>, Series> wanted = new LinkedHashMap<>();
      for (int i = first; i < Math.min(answer.size(), first + SERIES_PER_QUERY); i++) {
        wanted.put(
            selection.series().get(i).stream().map(LineProtocol::tagValue).toList(), answer.get(i));
      }
      readSome(selection, range, wanted, startNanos);
    }
    return answer;
  }

  private void readSome(
      Selection selection, TimeRange range, Map<List<String>, Series> wanted, long startNanos)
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
    for (List<Integer> positions : statements.values()) {
      List<Aggregate> asked = positions.stream().map(aggregates::get).toList();
      for (QueryResult.Series series :
          query(selection, asked, range, wanted.keySet(), startNanos)) {
        Series values =
            wanted.get(selection.tagKeys().stream().map(series.getTags()::get).toList());
        for (int i = 0; i < asked.size() && values != null; i++) {
          StepRows.reduce(series, i, asked.get(i), range, values.values(asked.get(i)));
        }
      }
    }
  }

  private List<QueryResult.Series> query(
      Selection selection,
      List<Aggregate> asked,
      TimeRange range,
      Set<List<String>> series,
      long startNanos)
      throws InfluxException {
    return RangeReads.all(
        range.after(),
        range.until(),
        (after, until) -> {
          TimeRange part = new TimeRange(after, until, range.stepSeconds());
          boolean isPart = !part.equals(range);
          if (isPart && clock.monotonicNanos() - startNanos > TIMEOUT.toNanos()) {
            throw InfluxException.tooManyParts();
          }
          String columns = StepRows.columns(asked, isPart);
          return client.query(database, "SELECT " + columns + source(selection, part, series));
        });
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

  @Override
  public void close() {
    client.close();
  }
}
