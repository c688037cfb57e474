package netkrige.daemon.command;

import java.nio.file.Path;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** The {@code --config} option. */
final class ConfigOption {
  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      defaultValue = "/etc/netkrige/netkrige.yaml",
      description = "The config file (default: ${DEFAULT-VALUE}).")
  private Path path = Path.of("");

  Path path() {
    return path;
  }

  /** Reads the config, and logs its warnings. */
  Config read() {
    return warnOf(ConfigFile.read(path, System.getenv()));
  }

  /** The same for a config that may have no routers yet. */
  Config readSeed() {
    return warnOf(ConfigFile.readSeed(path, System.getenv()));
  }

  private static Config warnOf(Config config) {
    config
        .warnings()
        .forEach(warning -> LoggerFactory.getLogger(ConfigOption.class).warn("{}", warning));
    return config;
  }
}
