package netkrige.daemon.command;

import java.nio.file.Path;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.network.ModelKind;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that names a file of slow readings. */
final class SlowOption {
  @Option(
      names = "--slow",
      paramLabel = "SLOW.csv",
      description = "Slow readings as start,end,link,bps (default: the config's slow).")
  private @Nullable Path path;

  /** The file that was named on the command line. */
  @Nullable Path given() {
    return path;
  }

  @Nullable Path orConfigured(Config config) {
    return path != null ? path : config.outside().slowFile();
  }

  /** The paper's predictors have no use for slow readings. */
  void check(ModelConfig model) {
    if (path != null && model.kind() != ModelKind.DEFAULT) {
      throw new InputException("--slow: only the default model uses slow readings");
    }
  }
}
