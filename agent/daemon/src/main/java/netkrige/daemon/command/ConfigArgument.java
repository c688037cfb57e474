package netkrige.daemon.command;

import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** The config with or without its flag, for a command in which a bare file can be nothing else. */
final class ConfigArgument extends ConfigOption {
  @Parameters(arity = "0..1", paramLabel = "CONFIG", description = "The same as --config.")
  void setArgument(Path file) {
    accept(file);
  }
}
