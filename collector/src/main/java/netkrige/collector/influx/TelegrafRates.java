package netkrige.collector.influx;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import netkrige.config.SourceConfig;
import netkrige.config.SourceConfig.TelegrafNames;
import netkrige.network.Units;
import netkrige.network.time.TimeRange;
import netkrige.storage.influx.InfluxClient;
import netkrige.storage.influx.InfluxException;
import org.jspecify.annotations.Nullable;

/** Makes rates of the raw counters that Telegraf's SNMP input writes, by the poller's own rules. */
final class TelegrafRates implements RatesReader {
  private static final long TWO_TO_32 = 1L << 32;

  /** The longest stretch between two readings that counts, in slots, rounded up. */
  private static final int MARGIN_SLOTS = 3;

  private static final int CADENCE_ROWS = 8;
  private static final double MAX_CADENCE_SLOTS = 1.2;
  private static final Duration FORGET_AFTER = Duration.ofDays(1);
  private static final int IN = 1;
  private static final int OUT = 3;
  private static final int STATUS = 5;
  private static final int HIGH_SPEED = 6;
  private static final int SPEED = 7;

  private final TelegrafNames config;
  private final Duration interval;
  private final PortQuery query;
  private final Map<String, Router> routerOfTag = new HashMap<>();
  private final Map<String, List<PortPattern>> wanted = new TreeMap<>();
  private final Map<String, Duration> cadenceOfTag = new HashMap<>();
  private final Map<List<String>, CounterTrack[]> tracks = new HashMap<>();
  private final RatesTable table = new RatesTable();

  TelegrafRates(
      InfluxClient client, TelegrafNames config, NetworkConfig network, Duration interval) {
    this.config = config;
    this.interval = interval;
    query =
        new PortQuery(
            client,
            config.database(),
            config.measurement(),
            config.routerTag(),
            config.interfaceTag());
    Map<String, List<Router>> byHost =
        network.routersOf(SourceConfig.INFLUXDB_TELEGRAF).stream()
            .collect(
                Collectors.groupingBy(
                    router ->
                        Objects.requireNonNull(Objects.requireNonNull(router.feed()).address())
                            .host()));
    // A host that several routers share says nothing about which of them is meant.
    byHost.entrySet().stream()
        .filter(host -> host.getValue().size() == 1)
        .forEach(host -> routerOfTag.put(host.getKey(), host.getValue().get(0)));
    network
        .routersOf(SourceConfig.INFLUXDB_TELEGRAF)
        .forEach(router -> routerOfTag.put(router.name(), router));
    Map<String, List<PortPattern>> ports = network.recordedPorts();
    routerOfTag.forEach(
        (tag, router) -> wanted.put(tag, ports.getOrDefault(router.name(), List.of())));
  }

  @Override
  public long firstSlot(long after, long until) throws InfluxException {
    OptionalLong first = query.firstTime(config.inField(), wanted, after, until);
    if (first.isEmpty()) {
      throw new InfluxException(
          "no field %s of these routers and interfaces is in %s; compare influxdb.telegraf with Telegraf's config"
              .formatted(config.inField(), query));
    }
    return TimeRange.roundUp(first.getAsLong(), interval.toSeconds()) + interval.toSeconds();
  }

  /** Finds how often Telegraf polls the routers for which that is not known yet. */
  private void measureCadence(TimeRange slots) throws InfluxException {
    Map<String, List<PortPattern>> unknown = new TreeMap<>(wanted);
    unknown.keySet().removeAll(cadenceOfTag.keySet());
    Map<String, List<Long>> gaps = new TreeMap<>();
    long reach = Duration.ofHours(1).toSeconds() + CADENCE_ROWS * interval.toSeconds();
    for (PortQuery.PortRows series :
        query.select(
            InfluxClient.identifier(config.inField()),
            unknown,
            slots.after() - reach,
            slots.until() + reach,
            " ORDER BY time DESC LIMIT " + CADENCE_ROWS)) {
      for (int i = 1; i < series.rows().size(); i++) {
        gaps.computeIfAbsent(series.router(), key -> new ArrayList<>())
            .add(
                PortQuery.millis(series.rows().get(i - 1))
                    - PortQuery.millis(series.rows().get(i)));
      }
    }
    for (Map.Entry<String, List<Long>> router : gaps.entrySet()) {
      long median =
          router.getValue().stream().sorted().toList().get((router.getValue().size() - 1) / 2);
      if ((double) median > MAX_CADENCE_SLOTS * (double) interval.toMillis()) {
        String cadence = Units.formatDuration(Duration.ofSeconds(Math.round(median / 1000.0)));
        throw new InfluxException(
            "Telegraf polls %s every %s, and a slot cannot be shorter; set interval: %s"
                .formatted(router.getKey(), cadence, cadence));
      }
      cadenceOfTag.put(router.getKey(), Duration.ofMillis(median));
    }
  }

  @Override
  public List<List<RouterRates>> read(TimeRange slots) throws InfluxException {
    long margin = MARGIN_SLOTS * slots.stepSeconds();
    // JSON numbers arrive as doubles, which round past 2^53; the remainder gives the low bits back.
    String columns =
        "%1$s, %1$s %% %3$d AS in_low, %2$s, %2$s %% %3$d AS out_low, %4$s, ifHighSpeed, ifSpeed"
            .formatted(
                InfluxClient.identifier(config.inField()),
                InfluxClient.identifier(config.outField()),
                TWO_TO_32,
                InfluxClient.identifier(config.statusField()));
    List<PortQuery.PortRows> found =
        query.select(columns, wanted, slots.after() - margin, slots.until() + margin, "");
    if (found.stream().anyMatch(series -> !cadenceOfTag.containsKey(series.router()))) {
      measureCadence(slots);
    }
    for (PortQuery.PortRows series : found) {
      Router router = routerOfTag.get(series.router());
      Duration cadence = cadenceOfTag.get(series.router());
      if (router != null && cadence != null) {
        Duration refresh = Objects.requireNonNull(router.feed()).counterRefresh();
        double refreshSeconds = refresh == null ? 0 : refresh.toMillis() / 1000.0;
        Supplier<CounterTrack> fresh =
            () -> new CounterTrack(cadence, config.counterBits(), refreshSeconds);
        CounterTrack[] inAndOut =
            tracks.computeIfAbsent(
                List.of(series.router(), series.port()),
                key -> new CounterTrack[] {fresh.get(), fresh.get()});
        readPort(series, inAndOut, slots, table.valuesOf(router.name(), series.port(), slots));
      }
    }
    tracks
        .values()
        .removeIf(each -> each[0].lastMillis() < 1000 * slots.after() - FORGET_AFTER.toMillis());
    return table.take(slots, (router, name) -> new Port(name, "", ""));
  }

  private static void readPort(
      PortQuery.PortRows series, CounterTrack[] inAndOut, TimeRange slots, float[][] values) {
    for (List<Object> row : series.rows()) {
      long millis = PortQuery.millis(row);
      double speedBps =
          row.get(HIGH_SPEED) instanceof Number megabits && megabits.doubleValue() > 0
              ? 1e6 * megabits.doubleValue()
              : row.get(SPEED) instanceof Number bps && bps.longValue() < TWO_TO_32 - 1
                  ? bps.doubleValue()
                  : 0;
      octets(row, IN).ifPresent(count -> inAndOut[0].add(millis, count, speedBps));
      octets(row, OUT).ifPresent(count -> inAndOut[1].add(millis, count, speedBps));
      // A reading just after a tick speaks for the slot that ended at that tick.
      long slotEnd =
          TimeRange.roundDown(millis / 1000 + slots.stepSeconds() / 2, slots.stepSeconds());
      if (slotEnd > slots.after() && slotEnd <= slots.until()) {
        values[RouterRates.UP][slots.indexOf(slotEnd)] = up(row.get(STATUS));
        values[RouterRates.SPEED_BPS][slots.indexOf(slotEnd)] =
            speedBps > 0 ? (float) speedBps : Float.NaN;
      }
    }
    inAndOut[0].meansInto(values[RouterRates.IN_BPS], slots);
    inAndOut[1].meansInto(values[RouterRates.OUT_BPS], slots);
  }

  /** None for the largest signed number, at which Telegraf caps a counter that has outgrown it. */
  private static OptionalLong octets(List<Object> row, int column) {
    if (!(row.get(column) instanceof Number rounded && row.get(column + 1) instanceof Number low)) {
      return OptionalLong.empty();
    }
    long count =
        Math.round((rounded.doubleValue() - low.doubleValue()) / TWO_TO_32) * TWO_TO_32
            + low.longValue();
    return count == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(count);
  }

  /**
   * ifOperStatus as a number or a word. "Unknown" is no answer; agents give it for working ports.
   */
  private static float up(@Nullable Object status) {
    String word =
        status instanceof Number number
            ? Integer.toString(number.intValue())
            : String.valueOf(status);
    if (status == null || word.equals("4") || word.startsWith("unknown")) {
      return Float.NaN;
    }
    return word.equals("1") || word.startsWith("up") ? 1 : 0;
  }
}
