package netkrige.collector.influx;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import netkrige.config.PortPattern;
import netkrige.storage.influx.InfluxClient;
import netkrige.storage.influx.InfluxException;
import netkrige.storage.influx.LineProtocol;
import netkrige.storage.influx.RangeReads;
import org.influxdb.dto.QueryResult;

/** Asks one measurement about chosen ports of chosen routers. */
final class PortQuery {
  /** Keeps a URL within what proxies take. */
  private static final int MAX_CONDITION_CHARS = 2000;

  /** The rows of one port. Each begins with its time in milliseconds. */
  record PortRows(String router, String port, Map<String, String> tags, List<List<Object>> rows) {}

  private final InfluxClient client;
  private final String database;
  private final String measurement;
  private final String routerTag;
  private final String portTag;

  PortQuery(
      InfluxClient client, String database, String measurement, String routerTag, String portTag) {
    this.client = client;
    this.database = database;
    this.measurement = measurement;
    this.routerTag = routerTag;
    this.portTag = portTag;
  }

  /**
   * Runs {@code SELECT columns} for each port.
   *
   * @param ports for each value of the router tag, the ports that are wanted
   */
  List<PortRows> select(
      String columns, Map<String, List<PortPattern>> ports, long after, long until)
      throws InfluxException {
    return select(columns, ports, after, until, byPort());
  }

  /** The same, but keeps apart the series of a port that differ in other tags. */
  List<PortRows> selectEachSeries(
      String columns, Map<String, List<PortPattern>> ports, long after, long until)
      throws InfluxException {
    return select(columns, ports, after, until, "*");
  }

  private String byPort() {
    return InfluxClient.identifier(routerTag) + ", " + InfluxClient.identifier(portTag);
  }

  private List<PortRows> select(
      String columns, Map<String, List<PortPattern>> ports, long after, long until, String groupBy)
      throws InfluxException {
    List<PortRows> found = new ArrayList<>();
    for (String condition : conditions(ports)) {
      for (QueryResult.Series series :
          RangeReads.all(after, until, part(columns, condition, groupBy))) {
        Map<String, String> tags = series.getTags();
        found.add(
            new PortRows(
                tags.getOrDefault(routerTag, ""),
                tags.getOrDefault(portTag, ""),
                tags,
                series.getValues()));
      }
    }
    return found;
  }

  private RangeReads.PartQuery part(String columns, String condition, String groupBy) {
    return (after, until) ->
        client.query(
            database,
            "SELECT %s FROM %s WHERE (%s) AND %s GROUP BY %s"
                .formatted(
                    columns,
                    InfluxClient.identifier(measurement),
                    condition,
                    InfluxClient.between(after, until),
                    groupBy));
  }

  /** The time of the earliest value of a field in a range, in seconds and rounded up. */
  OptionalLong firstTime(String field, Map<String, List<PortPattern>> ports, long after, long until)
      throws InfluxException {
    List<QueryResult.Series> firsts = new ArrayList<>();
    for (String condition : conditions(ports)) {
      firsts.addAll(
          RangeReads.earliest(
              after,
              until,
              part(InfluxClient.identifier(field), condition, byPort() + " LIMIT 1")));
    }
    return firsts.stream()
        .mapToLong(series -> Math.floorDiv(millis(series.getValues().get(0)) + 999, 1000))
        .min();
  }

  static long millis(List<Object> row) {
    return ((Number) row.get(0)).longValue();
  }

  private List<String> conditions(Map<String, List<PortPattern>> ports) {
    List<String> conditions = new ArrayList<>();
    StringJoiner any = new StringJoiner(" OR ");
    for (Map.Entry<String, List<PortPattern>> router : ports.entrySet()) {
      String names =
          router.getValue().stream()
              .map(PortQuery::regex)
              .distinct()
              .collect(Collectors.joining("|"));
      if (names.isEmpty()) {
        continue;
      }
      if (any.length() > 0 && any.length() + names.length() > MAX_CONDITION_CHARS) {
        conditions.add(any.toString());
        any = new StringJoiner(" OR ");
      }
      any.add(
          "(%s = %s AND %s =~ /^(%s)$/)"
              .formatted(
                  InfluxClient.identifier(routerTag),
                  InfluxClient.literal(router.getKey()),
                  InfluxClient.identifier(portTag),
                  names.length() > MAX_CONDITION_CHARS ? ".+" : names));
    }
    if (any.length() > 0) {
      conditions.add(any.toString());
    }
    return conditions;
  }

  /**
   * Punctuation goes as hex escapes, which mean the same to InfluxQL's scanner and to every regex
   * engine.
   */
  private static String regex(PortPattern pattern) {
    StringBuilder regex = new StringBuilder();
    for (int next : LineProtocol.tagValue(pattern.text()).codePoints().toArray()) {
      boolean isPlain = next > 127 || Character.isLetterOrDigit(next);
      String literal = isPlain ? Character.toString(next) : "\\x%02x".formatted(next);
      regex.append(next == '*' ? ".*" : next == '?' ? "." : literal);
    }
    return regex.toString();
  }

  @Override
  public String toString() {
    return "measurement %s of database %s (tags %s and %s)"
        .formatted(measurement, database, routerTag, portTag);
  }
}
