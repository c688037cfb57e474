package netkrige.config.yaml;

import java.time.Duration;
import java.util.Optional;
import netkrige.config.InfluxConfig;
import netkrige.config.ServerAccess;
import netkrige.config.SourceConfig.TelegrafNames;
import org.jspecify.annotations.Nullable;

/** Reads {@code influxdb}. */
final class InfluxReader {
  static final int USUAL_PORT = 8086;

  private InfluxReader() {}

  static @Nullable InfluxConfig read(Section section, Duration interval) {
    section.get("url").required();
    Optional<ServerAccess> server = ServerReader.read(section, USUAL_PORT);
    String database = SourcesReader.name(section, "database", "netkrige");
    InfluxConfig.Reading reading = reading(section, interval);
    return server.map(at -> new InfluxConfig(at, database, reading)).orElse(null);
  }

  private static InfluxConfig.Reading reading(Section section, Duration interval) {
    Value source = section.get("telegraf");
    TelegrafNames telegraf = source.isPresent() ? SourcesReader.telegraf(source.section()) : null;
    Duration usualDelay =
        telegraf == null ? interval.multipliedBy(2) : SourcesReader.usualDelay(interval);
    return new InfluxConfig.Reading(
        section.get("read_delay").duration().orElse(usualDelay),
        section.get("read_history").duration().orElse(SourcesReader.DEFAULT_HISTORY),
        telegraf);
  }
}
