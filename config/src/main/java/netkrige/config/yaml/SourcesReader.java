package netkrige.config.yaml;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import netkrige.config.FileHints;
import netkrige.config.InfluxConfig;
import netkrige.config.OutsideConfig;
import netkrige.config.ServerAccess;
import netkrige.config.SourceConfig;
import netkrige.config.SourceConfig.CounterNames;
import netkrige.config.SourceConfig.PrometheusNames;
import netkrige.config.SourceConfig.TelegrafNames;
import netkrige.config.text.RateUnit;
import netkrige.config.text.Times;
import org.jspecify.annotations.Nullable;

/** Reads {@code sources}, {@code slow} and {@code read_history}. */
final class SourcesReader {
  static final Duration DEFAULT_HISTORY = Duration.ofDays(2);

  /** Telegraf's default flush_interval or a scrape's default time-out, and time for the write. */
  private static final Duration FLUSH_TIME = Duration.ofSeconds(15);

  private static final int PROMETHEUS_PORT = 9090;
  private static final String LABEL = "[a-zA-Z_][a-zA-Z0-9_]*";

  private SourcesReader() {}

  static OutsideConfig read(Section root, @Nullable InfluxConfig influxdb, Duration interval) {
    Map<String, SourceConfig> sources = new LinkedHashMap<>();
    if (influxdb != null && influxdb.reading().telegraf() != null) {
      sources.put(
          SourceConfig.INFLUXDB_TELEGRAF,
          new SourceConfig(
              influxdb.server(), influxdb.reading().delay(), influxdb.reading().telegraf()));
    }
    root.get("sources")
        .entries()
        .forEach(
            (name, value) -> {
              if (!name.matches("[\\p{L}\\p{N}_-]{1,64}") || name.matches("rrd|slow")) {
                value.problem(
                    "a source's name has up to 64 letters, digits, - and _, and is not rrd or slow");
              }
              boolean hasInfluxDb = root.get("influxdb").isPresent();
              source(value.section(), influxdb, hasInfluxDb, interval)
                  .ifPresent(source -> sources.put(name, source));
            });
    return new OutsideConfig(
        Collections.unmodifiableMap(sources),
        root.get("slow").path().orElse(null),
        hints(root.get("slow_format").section()),
        root.get("read_history")
            .duration()
            .orElse(influxdb == null ? DEFAULT_HISTORY : influxdb.reading().history()));
  }

  private static FileHints hints(Section format) {
    return new FileHints(
        format.get("timezone").parse(Times::zone).orElse(null),
        format.get("unit").parse(RateUnit::parseGiven).orElse(null),
        format.get("columns").items().stream()
            .flatMap(item -> item.parse(FileHints.Rename::parse).stream())
            .toList(),
        format.get("rates").flag());
  }

  /** A slot needs the counter reading that follows its end, and the poller has to deliver that. */
  static Duration usualDelay(Duration interval) {
    return interval.plus(FLUSH_TIME);
  }

  private static Optional<SourceConfig> source(
      Section section, @Nullable InfluxConfig influxdb, boolean hasInfluxDb, Duration interval) {
    Optional<String> type =
        section.get("type").required().reference(List.of("prometheus", "telegraf"), "type");
    if (type.isEmpty()) {
      section.allowOtherKeys();
      return Optional.empty();
    }
    boolean isTelegraf = type.get().equals("telegraf");
    if (!isTelegraf || !hasInfluxDb) {
      section.get("url").required();
    }
    Optional<ServerAccess> server =
        ServerReader.read(section, isTelegraf ? InfluxReader.USUAL_PORT : PROMETHEUS_PORT)
            .or(() -> Optional.ofNullable(influxdb).map(InfluxConfig::server));
    Duration delay = section.get("read_delay").duration().orElse(usualDelay(interval));
    CounterNames names = isTelegraf ? telegraf(section) : prometheus(section);
    return server.map(at -> new SourceConfig(at, delay, names));
  }

  static TelegrafNames telegraf(Section section) {
    String measurement = name(section, "measurement", "interface");
    String inField = name(section, "in_field", "ifHCInOctets");
    return new TelegrafNames(
        name(section, "database", "telegraf"),
        measurement,
        name(section, "router_tag", "agent_host"),
        name(section, "interface_tag", "ifName"),
        inField,
        name(section, "out_field", "ifHCOutOctets"),
        name(section, "status_measurement", measurement),
        name(section, "status_field", "ifOperStatus"),
        counterBits(section, inField));
  }

  private static PrometheusNames prometheus(Section section) {
    Map<String, String> labels = new TreeMap<>();
    section
        .get("labels")
        .entries()
        .forEach(
            (label, value) -> {
              if (!label.matches(LABEL)) {
                value.problem("a label's name has only letters, digits and _");
              }
              value.text().ifPresent(text -> labels.put(label, text));
            });
    String inMetric = name(section, "in_metric", "ifHCInOctets");
    return new PrometheusNames(
        label(section, "router_label", "instance"),
        label(section, "interface_label", "ifName"),
        inMetric,
        name(section, "out_metric", "ifHCOutOctets"),
        name(section, "status_metric", "ifOperStatus"),
        name(section, "speed_metric", "ifHighSpeed"),
        Collections.unmodifiableMap(labels),
        counterBits(section, inMetric));
  }

  private static int counterBits(Section section, String inName) {
    return section
        .get("counter_bits")
        .reference(List.of("32", "64"), "width")
        .map(Integer::valueOf)
        .orElse(inName.equals("ifInOctets") ? 32 : 64);
  }

  private static String label(Section section, String key, String usual) {
    return matching(section.get(key), LABEL, "a label's name, of letters, digits and _", usual);
  }

  static String name(Section section, String key, String usual) {
    return matching(section.get(key), "\\P{Cc}*", "a name with no control characters", usual);
  }

  private static String matching(Value value, String regex, String expected, String usual) {
    return value
        .parse(
            text -> {
              if (!text.matches(regex)) {
                throw new IllegalArgumentException("expected " + expected);
              }
              return text;
            })
        .orElse(usual);
  }
}
