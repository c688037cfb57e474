package netkrige.collector.influx;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.config.PortPattern;
import netkrige.network.series.Field;
import netkrige.network.time.TimeRange;
import netkrige.storage.influx.InfluxClient;
import netkrige.storage.influx.InfluxException;
import netkrige.storage.influx.LineProtocol;
import netkrige.storage.influx.RangeReads;
import org.influxdb.dto.QueryResult;

/**
 * Reads back the rates that our own collectors wrote, for the ports that links and edges use. Times
 * are Unix seconds. For one thread.
 */
final class CollectedRates {
  private static final List<String> COLUMNS = RatesTable.FIELDS.stream().map(Field::name).toList();

  private final InfluxClient client;
  private final String database;
  private final PortQuery query;
  private final Map<String, List<PortPattern>> wanted;
  private final RatesTable table = new RatesTable();

  /** By router, then by a name in the config, the interface that a collector found for it. */
  private final Map<String, Map<String, String>> interfaceOfName = new HashMap<>();

  /** The routers and ports that the last window's notes leave out of edge totals. */
  private final Set<Map.Entry<String, String>> countedByOthers = new HashSet<>();

  CollectedRates(InfluxClient client, String database, Map<String, List<PortPattern>> wanted) {
    this.client = client;
    this.database = database;
    this.wanted = wanted;
    query = new PortQuery(client, database, RouterRates.MEASUREMENT, "router", "interface");
    wanted.forEach(
        (router, patterns) -> {
          Map<String, String> names =
              interfaceOfName.computeIfAbsent(router, key -> new LinkedHashMap<>());
          patterns.stream()
              .filter(PortPattern::isLiteral)
              .forEach(each -> names.put(each.text(), LineProtocol.tagValue(each.text())));
        });
  }

  /** The end of the first slot in a range that has rates; throws, saying why, if there is none. */
  long firstSlot(long after, long until) throws InfluxException {
    Map<String, List<PortPattern>> anyPort = new TreeMap<>();
    wanted.keySet().forEach(router -> anyPort.put(router, List.of(new PortPattern("*"))));
    return query
        .firstTime(COLUMNS.get(RouterRates.IN_BPS), anyPort, after, until)
        .orElseThrow(
            () ->
                new InfluxException(
                    "no collector has written rates of these routers to " + query + " yet"));
  }

  /** For each slot of the window, the routers that have anything in it. */
  List<RatesTable.TableSlot> read(TimeRange slots) throws InfluxException {
    Set<Map.Entry<String, Integer>> incomplete = readNotes(slots);
    Map<String, List<PortPattern>> ports = new TreeMap<>();
    wanted.forEach((router, patterns) -> ports.put(router, byInterface(router, patterns)));
    for (PortQuery.PortRows series :
        query.select(String.join(", ", COLUMNS), ports, slots.after(), slots.until())) {
      float[][] values = table.valuesOf(series.router(), series.port(), slots);
      for (List<Object> row : series.rows()) {
        long millis = PortQuery.millis(row);
        if (millis % (1000 * slots.stepSeconds()) != 0) {
          // From a collector with a shorter interval: no slot of ours.
          continue;
        }
        for (int field = 0; field < values.length; field++) {
          Object cell = row.get(field + 1);
          values[field][slots.indexOf(millis / 1000)] =
              cell instanceof Number number
                  ? number.floatValue()
                  : cell instanceof Boolean isUp ? (isUp ? 1 : 0) : Float.NaN;
        }
      }
    }
    return table.take(slots, this::port, incomplete);
  }

  /** Learns names, and returns the routers and slots in which a list of ports broke off. */
  private Set<Map.Entry<String, Integer>> readNotes(TimeRange slots) throws InfluxException {
    Set<Map.Entry<String, Integer>> incomplete = new HashSet<>();
    RangeReads.PartQuery notes =
        (after, until) ->
            client.query(
                database,
                "SELECT %s FROM %s WHERE %s GROUP BY *"
                    .formatted(
                        PortNotes.FOUND,
                        PortNotes.MEASUREMENT,
                        InfluxClient.between(after, until)));
    countedByOthers.clear();
    for (QueryResult.Series series : RangeReads.all(slots.after(), slots.until(), notes)) {
      String router = series.getTags().getOrDefault("router", "");
      String name = series.getTags().getOrDefault("name", "");
      if (name.equals(PortNotes.ALL_PORTS)) {
        for (List<Object> row : series.getValues()) {
          incomplete.add(Map.entry(router, slots.indexOf((PortQuery.millis(row) + 999) / 1000)));
        }
      } else if (name.equals(PortNotes.COUNTED_BY_OTHERS)) {
        countedByOthers.add(Map.entry(router, series.getTags().getOrDefault("interface", "")));
      } else if (interfaceOfName.containsKey(router)) {
        Map<String, String> tags = series.getTags();
        names(router)
            .replaceAll(
                (word, port) ->
                    LineProtocol.tagValue(word).equals(name)
                        ? tags.getOrDefault("interface", port)
                        : port);
      }
    }
    return incomplete;
  }

  private List<PortPattern> byInterface(String router, List<PortPattern> patterns) {
    return patterns.stream()
        .map(each -> new PortPattern(names(router).getOrDefault(each.text(), each.text())))
        .toList();
  }

  private Map<String, String> names(String router) {
    return interfaceOfName.getOrDefault(router, Map.of());
  }

  private Port port(String router, String name) {
    String description = "";
    String alias = "";
    for (Map.Entry<String, String> known : names(router).entrySet()) {
      if (known.getValue().equals(name) && !known.getKey().equals(name)) {
        alias = description;
        description = known.getKey();
      }
    }
    return new Port(name, description, alias, countedByOthers.contains(Map.entry(router, name)));
  }
}
