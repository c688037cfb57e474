package netkrige.collector.prometheus;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.outside.CounterReader;
import netkrige.collector.outside.PortSample;
import netkrige.collector.outside.PortSeries;
import netkrige.collector.outside.PortSeries.Quantity;
import netkrige.collector.outside.ReadTarget;
import netkrige.config.ServerAccess;
import netkrige.config.SourceConfig.PrometheusNames;
import netkrige.config.text.Spelling;
import netkrige.network.time.Clock;

/**
 * Reads the raw samples that snmp_exporter or gnmic left in Prometheus. A range selector gives them
 * with their own times, where rate() would guess at both ends and take a wrap for a reset.
 */
public final class PrometheusCounters implements CounterReader {
  private static final String NAME = "__name__";

  private final PrometheusClient client;
  private final PrometheusNames names;
  private final Clock clock;
  private final Map<String, Quantity> quantities = new LinkedHashMap<>();

  /** The key is the source's place in the config. */
  public PrometheusCounters(ServerAccess server, PrometheusNames names, String key, Clock clock) {
    client = new PrometheusClient(server, key);
    this.names = names;
    this.clock = clock;
    quantities.put(names.speedMetric(), Quantity.SPEED);
    quantities.put(names.statusMetric(), Quantity.STATUS);
    quantities.put(names.outMetric(), Quantity.OUT);
    quantities.put(names.inMetric(), Quantity.IN);
  }

  @Override
  public List<PortSeries> read(List<ReadTarget> targets, long afterMillis, long untilMillis)
      throws IOException {
    Stream<String> routers =
        targets.stream()
            .flatMap(target -> target.names().stream())
            .map(name -> "\\[?" + PromQl.literal(name) + "\\]?(:[0-9]+)?");
    Stream<String> ports =
        targets.stream().flatMap(target -> target.ports().stream()).map(PromQl::regex);
    String matchers =
        Stream.concat(
                Stream.of(
                    PromQl.anyOf(NAME, quantities.keySet().stream().map(PromQl::literal)),
                    PromQl.anyOf(names.routerLabel(), routers),
                    PromQl.anyOf(names.interfaceLabel(), ports)),
                PromQl.allEqual(names.labels()))
            .collect(Collectors.joining(","));
    List<PortSeries> found = new ArrayList<>();
    client.query(
        "{" + matchers + "}[" + ((untilMillis - afterMillis) / 1000 + 1) + "s]",
        untilMillis,
        series -> convert(series, targets).ifPresent(found::add));
    return found;
  }

  private Optional<PortSeries> convert(JsonNode series, List<ReadTarget> targets) {
    Map<String, String> labels = labels(series);
    String metric = labels.getOrDefault(NAME, "");
    String router = labels.getOrDefault(names.routerLabel(), "");
    String port = labels.getOrDefault(names.interfaceLabel(), "");
    Quantity quantity = quantities.get(metric);
    Optional<ReadTarget> target =
        targets.stream().filter(each -> each.isCalled(router) && each.wants(port)).findFirst();
    if (quantity == null || target.isEmpty()) {
      return Optional.empty();
    }
    // An enumeration may be a label that the metric's name ends in, on a series that is 1.
    // snmp_exporter's EnumAsInfo adds a suffix to the name.
    String stem = "_" + metric.replaceFirst("_info$", "");
    Optional<String> word =
        labels.entrySet().stream()
            .filter(label -> stem.endsWith("_" + label.getKey()))
            .map(Map.Entry::getValue)
            .findFirst();
    List<PortSample> samples = new ArrayList<>();
    for (JsonNode pair : series.path("values")) {
      long millis = Math.round(1000 * pair.path(0).asDouble());
      sample(quantity, millis, pair.path(1).asDouble(Double.NaN), word).ifPresent(samples::add);
    }
    return Optional.of(new PortSeries(target.get(), port, labels.toString(), quantity, samples));
  }

  private static Map<String, String> labels(JsonNode series) {
    Map<String, String> labels = new TreeMap<>();
    series.path("metric").forEachEntry((label, value) -> labels.put(label, value.asText()));
    return labels;
  }

  private static Optional<PortSample> sample(
      Quantity quantity, long millis, double value, Optional<String> word) {
    if (!(value >= 0 && value < 0x1p64) || (value == 0 && word.isPresent())) {
      return Optional.empty();
    }
    return switch (quantity) {
      case STATUS -> PortSeries.status(millis, word.orElseGet(() -> Double.toString(value)));
      case SPEED ->
          value == 0
              ? Optional.empty()
              : Optional.of(new PortSample.GaugeValue(millis, 1e6 * value));
      case IN, OUT -> Optional.of(new PortSample.OctetCount(millis, unsigned(value)));
    };
  }

  private static long unsigned(double value) {
    return value < 0x1p63 ? (long) value : (long) (value - 0x1p64);
  }

  @Override
  public String explainAbsence() throws IOException {
    List<String> examples = new ArrayList<>();
    client.query(
        "topk(3, last_over_time({" + PromQl.equalTo(NAME, names.inMetric()) + "}[1h]))",
        clock.wallMillis(),
        series -> {
          Map<String, String> labels = labels(series);
          labels.remove(NAME);
          labels.replaceAll((label, value) -> Spelling.quote(value));
          examples.add(labels.toString());
        });
    if (!examples.isEmpty()) {
      return "no series of %s has this router in %s and its ports in %s%s; there are such as %s"
          .formatted(
              names.inMetric(),
              names.routerLabel(),
              names.interfaceLabel(),
              names.labels().isEmpty() ? "" : ", and " + names.labels(),
              CounterReader.some(examples));
    }
    List<String> metrics = new ArrayList<>();
    client.metricNames(name -> metrics.add(name.asText()));
    List<String> likely =
        metrics.stream().filter(name -> name.toLowerCase(Locale.ROOT).contains("octets")).toList();
    return "the metric %s has no sample in the last hour; the metrics are %s"
        .formatted(names.inMetric(), CounterReader.some(likely.isEmpty() ? metrics : likely));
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
