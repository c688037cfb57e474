package netkrige.config.yaml;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.config.Config;
import netkrige.config.Credentials;
import netkrige.config.HttpConfig;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.config.NetworkConfig;
import netkrige.config.OutsideConfig;
import netkrige.config.SourceConfig;
import netkrige.config.StorageConfig;
import netkrige.network.ModelKind;
import netkrige.network.Silence;
import netkrige.network.Units;

/** Reads a config file and those that it includes. */
public final class ConfigFile {
  private static final Duration DEFAULT_INTERVAL = Duration.ofSeconds(10);

  private ConfigFile() {}

  /**
   * Reads and checks the config, with no use of the network.
   *
   * @throws InputException with every mistake found
   */
  public static Config read(Path path, Map<String, String> environment) {
    return read(path, environment, new Diagnostics());
  }

  /** The same for a config that {@code discover} is to complete, which may have no routers yet. */
  public static Config readSeed(Path path, Map<String, String> environment) {
    return read(path, environment, new Diagnostics(), true);
  }

  static Config read(Path path, Map<String, String> environment, Diagnostics diagnostics) {
    return read(path, environment, diagnostics, false);
  }

  private static Config read(
      Path path, Map<String, String> environment, Diagnostics diagnostics, boolean isSeed) {
    YamlFile file = open(path, environment, diagnostics);
    Section root = file.parse();
    Duration interval = interval(root);
    List<Section> parts = withIncludes(root);
    NetworkConfig network = NetworkReader.read(parts, interval, isSeed);
    Map<String, Credentials> credentials = new LinkedHashMap<>();
    NetworkReader.credentials(parts)
        .forEach((name, entry) -> entry.ifPresent(found -> credentials.put(name, found)));
    ModelConfig model = ModelReader.read(root, network);
    StorageConfig storage = StorageReader.read(root, file, interval);
    OutsideConfig outside = SourcesReader.read(root, storage.influxdb(), interval);
    if (model.kind() != ModelKind.DEFAULT && hasSlowInputs(network, outside)) {
      root.get("model").warning("only the default model uses slow readings; this one ignores them");
    }
    HttpConfig http = HttpReader.read(root.get("http").section());
    List<Silence> silences = SilenceReader.read(root.get("silence").items(), network);
    return new Config(
        interval,
        network,
        outside,
        model,
        silences,
        storage,
        http,
        Collections.unmodifiableMap(credentials),
        diagnostics.files(),
        diagnostics.conclude());
  }

  /** The routers and links, and the files that they were read from. */
  public record NetworkWithFiles(NetworkConfig network, Set<Path> files) {}

  /** Reads only the routers and links, for a command that makes a file which the config names. */
  public static NetworkWithFiles readNetwork(Path path, Map<String, String> environment) {
    Diagnostics diagnostics = new Diagnostics();
    YamlFile file = open(path, environment, diagnostics);
    Section root = file.parse();
    NetworkConfig network = NetworkReader.read(withIncludes(root), interval(root), false);
    root.allowOtherKeys();
    diagnostics.conclude();
    return new NetworkWithFiles(network, diagnostics.files());
  }

  private static YamlFile open(
      Path path, Map<String, String> environment, Diagnostics diagnostics) {
    return new YamlFile(
        diagnostics.named(path), EnvironmentFile.over(environment, path, diagnostics), diagnostics);
  }

  private static Duration interval(Section root) {
    return root.get("interval").parse(ConfigFile::parseInterval).orElse(DEFAULT_INTERVAL);
  }

  private static boolean hasSlowInputs(NetworkConfig network, OutsideConfig outside) {
    return outside.slowFile() != null
        || !network.readRows().equals(network.measuredRows())
        || outside.sources().keySet().stream()
            .anyMatch(name -> !name.equals(SourceConfig.INFLUXDB_TELEGRAF));
  }

  private static List<Section> withIncludes(Section root) {
    return Stream.concat(Stream.of(root), Includes.read(root.get("include")).stream()).toList();
  }

  private static Duration parseInterval(String text) {
    long millis = Units.parseDuration(text).toMillis();
    if (millis < 1000 || millis > 3_600_000 || millis % 1000 != 0 || 86_400_000 % millis != 0) {
      throw new IllegalArgumentException("expected whole seconds from 1s to 1h that divide a day");
    }
    return Duration.ofMillis(millis);
  }
}
