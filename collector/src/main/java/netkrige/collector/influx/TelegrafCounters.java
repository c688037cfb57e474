package netkrige.collector.influx;

import static netkrige.storage.influx.InfluxClient.identifier;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import netkrige.collector.outside.CounterReader;
import netkrige.collector.outside.PortSample;
import netkrige.collector.outside.PortSeries;
import netkrige.collector.outside.PortSeries.Quantity;
import netkrige.collector.outside.ReadTarget;
import netkrige.config.PortPattern;
import netkrige.config.ServerAccess;
import netkrige.config.SourceConfig.TelegrafNames;
import netkrige.storage.influx.InfluxClient;
import netkrige.storage.influx.InfluxException;
import org.jspecify.annotations.Nullable;

/** Reads the raw counters that Telegraf's SNMP input writes. */
public final class TelegrafCounters implements CounterReader {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final long TWO_TO_32 = 1L << 32;
  private static final int STATUS = 1;
  private static final int IN = 2;
  private static final int OUT = 4;
  private static final int HIGH_SPEED = 6;
  private static final int SPEED = 7;

  private final InfluxClient client;
  private final TelegrafNames names;

  /** The key is the server's place in the config. */
  public TelegrafCounters(ServerAccess server, TelegrafNames names, String key) {
    client = new InfluxClient(server, names.database(), key, TIMEOUT);
    this.names = names;
  }

  @Override
  public List<PortSeries> read(List<ReadTarget> targets, long afterMillis, long untilMillis)
      throws InfluxException {
    Map<String, List<PortPattern>> ports = new TreeMap<>();
    targets.forEach(target -> target.names().forEach(name -> ports.put(name, target.ports())));
    // JSON numbers arrive as doubles, which round past 2^53; the remainder gives the low bits back.
    String columns =
        "%4$s, %1$s, %1$s %% %3$d AS in_low, %2$s, %2$s %% %3$d AS out_low, ifHighSpeed, ifSpeed"
            .formatted(
                identifier(names.inField()),
                identifier(names.outField()),
                TWO_TO_32,
                identifier(names.statusField()));
    List<PortSeries> found = new ArrayList<>();
    for (String measurement :
        new TreeSet<>(List.of(names.measurement(), names.statusMeasurement()))) {
      PortQuery query =
          new PortQuery(
              client, names.database(), measurement, names.routerTag(), names.interfaceTag());
      for (PortQuery.PortRows rows :
          query.selectEachSeries(columns, ports, afterMillis / 1000, untilMillis / 1000 + 1)) {
        targets.stream()
            .filter(target -> target.isCalled(rows.router()) && target.wants(rows.port()))
            .findFirst()
            .ifPresent(target -> found.addAll(convert(target, measurement, rows)));
      }
    }
    return found;
  }

  private List<PortSeries> convert(ReadTarget target, String measurement, PortQuery.PortRows rows) {
    Map<String, String> tags = new TreeMap<>(rows.tags());
    String statusTag = tags.remove(names.statusField());
    Map<Quantity, Function<List<Object>, Optional<PortSample>>> readers = new TreeMap<>();
    readers.put(Quantity.SPEED, TelegrafCounters::speed);
    if (measurement.equals(names.statusMeasurement())) {
      readers.put(Quantity.STATUS, row -> status(row, statusTag));
    }
    if (measurement.equals(names.measurement())) {
      readers.put(Quantity.IN, row -> octets(row, IN));
      readers.put(Quantity.OUT, row -> octets(row, OUT));
    }
    List<PortSeries> series = new ArrayList<>();
    readers.forEach(
        (quantity, reader) -> {
          List<PortSample> samples =
              rows.rows().stream().flatMap(row -> reader.apply(row).stream()).toList();
          series.add(new PortSeries(target, rows.port(), tags.toString(), quantity, samples));
        });
    return series;
  }

  private static Optional<PortSample> status(List<Object> row, @Nullable String tag) {
    Object status = row.get(STATUS) != null ? row.get(STATUS) : tag;
    return status == null
        ? Optional.empty()
        : PortSeries.status(PortQuery.millis(row), status.toString());
  }

  private static Optional<PortSample> speed(List<Object> row) {
    double speedBps =
        row.get(HIGH_SPEED) instanceof Number megabits && megabits.doubleValue() > 0
            ? 1e6 * megabits.doubleValue()
            : row.get(SPEED) instanceof Number bps && bps.longValue() < TWO_TO_32 - 1
                ? bps.doubleValue()
                : 0;
    return speedBps > 0
        ? Optional.of(new PortSample.GaugeValue(PortQuery.millis(row), speedBps))
        : Optional.empty();
  }

  /** None for the largest signed number, at which Telegraf caps a counter that has outgrown it. */
  private static Optional<PortSample> octets(List<Object> row, int column) {
    if (!(row.get(column) instanceof Number rounded && row.get(column + 1) instanceof Number low)) {
      return Optional.empty();
    }
    long count =
        Math.round((rounded.doubleValue() - low.doubleValue()) / TWO_TO_32) * TWO_TO_32
            + low.longValue();
    return count == Long.MAX_VALUE
        ? Optional.empty()
        : Optional.of(new PortSample.OctetCount(PortQuery.millis(row), count));
  }

  @Override
  public String explainAbsence() throws InfluxException {
    String from = " FROM " + identifier(names.measurement());
    List<String> tags = column("SHOW TAG KEYS" + from, 0);
    if (tags.isEmpty()) {
      return "database %s has no measurement %s; its measurements are %s"
          .formatted(
              names.database(),
              names.measurement(),
              CounterReader.some(column("SHOW MEASUREMENTS LIMIT 1000", 0)));
    }
    StringBuilder text =
        new StringBuilder(
            "no field %s of this router and its ports is in measurement %s (tags %s and %s); it has the tags %s, and the fields %s"
                .formatted(
                    names.inField(),
                    names.measurement(),
                    names.routerTag(),
                    names.interfaceTag(),
                    CounterReader.some(tags),
                    CounterReader.some(column("SHOW FIELD KEYS" + from, 0))));
    for (String tag : List.of(names.routerTag(), names.interfaceTag())) {
      if (tags.contains(tag)) {
        String values = "SHOW TAG VALUES" + from + " WITH KEY = " + identifier(tag) + " LIMIT 1000";
        text.append("; ").append(tag).append(" is ").append(CounterReader.some(column(values, 1)));
      }
    }
    return text.toString();
  }

  private List<String> column(String statement, int column) throws InfluxException {
    return client.query(names.database(), statement).stream()
        .flatMap(series -> series.getValues().stream())
        .map(row -> String.valueOf(row.get(column)))
        .toList();
  }

  @Override
  public int counterBits() {
    return names.counterBits();
  }

  @Override
  public void close() {
    client.close();
  }
}
