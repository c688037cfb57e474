package netkrige.daemon.command;

import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.report.OutputFile;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The {@code --config} option. */
class ConfigOption {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      defaultValue = "/etc/netkrige/netkrige.yaml",
      description = "The config file (default: ${DEFAULT-VALUE}).")
  private Path path = Path.of("");

  private @Nullable Path argument;

  Path path() {
    if (argument != null && hasFlag() && !OutputFile.isSamePlace(argument, path)) {
      throw new InputException(
          "two configs are named, one with --config and one without; give only one");
    }
    return argument != null ? argument : path;
  }

  /** Takes a config that was named without the flag. */
  void accept(Path file) {
    argument = file;
  }

  /** Whether the config is the user's choice, and not the default. */
  boolean isNamed() {
    return argument != null || hasFlag();
  }

  boolean hasFlag() {
    return parsed().hasMatchedOption("--config");
  }

  /** Whether it was given as -c, which net-snmp's tools take for the community. */
  boolean hasShortFlag() {
    return hasFlag()
        && parsed().originalArgs().stream().noneMatch(word -> word.startsWith("--config"));
  }

  private ParseResult parsed() {
    return Objects.requireNonNull(command).commandLine().getParseResult();
  }

  /** Reads the config, and logs its warnings. */
  Config read() {
    return warnOf(ConfigFile.read(path(), System.getenv()));
  }

  /** The same for a config that may have no routers yet. */
  Config readSeed() {
    return warnOf(ConfigFile.readSeed(path(), System.getenv()));
  }

  /** What no command may write over: the config's files, the store and the saved model. */
  static Path[] inputs(Config config, @Nullable Path... others) {
    Stream<Path> state =
        Stream.of("slots.db", "slots.db-wal", "model.bin")
            .map(config.storage().stateDir()::resolve);
    return Stream.of(config.files().stream(), state, Stream.of(others).filter(Objects::nonNull))
        .flatMap(paths -> paths)
        .toArray(Path[]::new);
  }

  private static Config warnOf(Config config) {
    config
        .warnings()
        .forEach(warning -> LoggerFactory.getLogger(ConfigOption.class).warn("{}", warning));
    return config;
  }
}
