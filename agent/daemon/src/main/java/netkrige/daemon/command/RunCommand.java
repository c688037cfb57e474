package netkrige.daemon.command;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import netkrige.collector.grid.Clock;
import netkrige.daemon.service.Daemon;
import netkrige.daemon.service.Stop;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code run} command. */
@Command(name = "run", description = "Run the daemon: poll, estimate, store and serve.")
public final class RunCommand implements Callable<Integer> {
  @Mixin private ConfigOption configOption = new ConfigOption();

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Stop after this long, such as 30s.")
  private @Nullable Duration duration;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Stop stop = Stop.onSignal();
    try (Daemon daemon = new Daemon(configOption.read(), Clock.SYSTEM)) {
      daemon.run(stop.orAfter(duration), estimates -> {});
    }
    return 0;
  }
}
