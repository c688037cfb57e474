package netkrige.config.yaml;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import netkrige.config.InfluxConfig;
import netkrige.config.StorageConfig;
import netkrige.network.Units;

/** Reads {@code state_dir}, {@code store} and {@code influxdb}. */
final class StorageReader {
  private static final Pattern SIZE =
      Pattern.compile("(?i)(\\d{1,15}(?:\\.\\d+)?)\\h*(?:([kmgt])(i?))?b?");
  private static final long LEAST_BYTES = 16_000_000;

  private StorageReader() {}

  static StorageConfig read(Section root, YamlFile file, Duration interval) {
    // systemd joins several state directories with colons.
    String fromSystemd =
        file.environment().getOrDefault("STATE_DIRECTORY", "").replaceFirst(":.*", "");
    Path stateDir =
        root.get("state_dir")
            .path()
            .orElse(fromSystemd.isEmpty() ? file.resolve("netkrige-state") : Path.of(fromSystemd));
    Section store = root.get("store").section();
    Duration retention = retention(store.get("retention"), StorageConfig.DEFAULT_RETENTION);
    Duration rollupRetention =
        retention(store.get("rollup_retention"), StorageConfig.DEFAULT_ROLLUP_RETENTION);
    Value maxSize = store.get("max_size");
    long maxBytes =
        maxSize.parse(StorageReader::parseBytes).orElse(StorageConfig.DEFAULT_MAX_BYTES);
    Value influxdb = root.get("influxdb");
    InfluxConfig influx =
        influxdb.isPresent() ? InfluxReader.read(influxdb.section(), interval) : null;
    return new StorageConfig(stateDir, retention, rollupRetention, maxBytes, influx);
  }

  private static Duration retention(Value value, Duration usual) {
    return value.parse(StorageReader::parseRetention).orElse(usual);
  }

  private static Duration parseRetention(String text) {
    Duration retention = Units.parseDuration(text);
    if (retention.toHours() < 1) {
      throw new IllegalArgumentException("expected at least 1h");
    }
    return retention;
  }

  private static long parseBytes(String text) {
    Matcher parts = SIZE.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("expected a size such as 500MB or 10GiB");
    }
    int power =
        parts.group(2) == null ? 0 : "kmgt".indexOf(parts.group(2).toLowerCase(Locale.ROOT)) + 1;
    double bytes =
        Double.parseDouble(parts.group(1))
            * Math.pow(power > 0 && parts.group(3).isEmpty() ? 1000 : 1024, power);
    if (bytes < LEAST_BYTES) {
      throw new IllegalArgumentException("expected at least 16MB");
    }
    return (long) bytes;
  }
}
