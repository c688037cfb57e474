package netkrige.daemon.command;

import netkrige.config.Config;
import netkrige.config.ModelConfig;
import netkrige.network.ModelKind;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --model} option. */
final class ModelOption {
  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "The model: default, paper or stable (default: as in the config).")
  private @Nullable ModelKind kind;

  ModelConfig applyTo(Config config) {
    return kind == null ? config.model() : config.model().withKind(kind);
  }
}
