package netkrige.daemon.command;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import netkrige.collector.source.Shard;
import netkrige.config.InputException;
import netkrige.daemon.service.Role;
import netkrige.daemon.service.Service;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code run} command. */
@Command(name = "run", description = "Run the daemon: poll, estimate, store and serve.")
public final class RunCommand implements Callable<Integer> {
  @Mixin private ConfigArgument configOption = new ConfigArgument();

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Stop after this long, such as 30s.")
  private @Nullable Duration duration;

  @Option(
      names = "--role",
      paramLabel = "all|collector|estimator",
      description =
          "A collector only polls; an estimator reads the rates from InfluxDB (default: all, or estimator with influxdb.telegraf).")
  private @Nullable Role role;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description = "With --role collector: poll share K of N, such as 2/4.")
  private @Nullable Shard shard;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (shard != null && role != Role.COLLECTOR) {
      throw new InputException("--shard needs --role collector");
    }
    Service.run(configOption::read, role, shard == null ? Shard.WHOLE : shard, duration);
    return 0;
  }
}
