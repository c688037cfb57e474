package netkrige.daemon.command;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import netkrige.config.Address;
import netkrige.config.HttpConfig;
import netkrige.daemon.demo.Demo;
import netkrige.daemon.demo.Scene;
import netkrige.daemon.service.Stop;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code demo} command. */
@Command(name = "demo", description = "Run the whole system on simulated routers, with no config.")
public final class DemoCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec command;

  @Option(
      names = "--listen",
      paramLabel = "ADDR",
      description = "Where to serve HTTP (default: 127.0.0.1:9470).")
  private Address listen = HttpConfig.DEFAULT_LISTEN;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Stop after this long, such as 30s.")
  private @Nullable Duration duration;

  @Option(
      names = "--scene",
      paramLabel = "surge|silence|cut",
      description = "Stage this from the start and for the whole run. May be repeated.")
  private Set<Scene> scenes = EnumSet.noneOf(Scene.class);

  @Override
  public Integer call() throws IOException, InterruptedException {
    new Demo(requireNonNull(command).commandLine().getOut(), scenes)
        .run(listen, Stop.onSignal(), duration);
    return 0;
  }
}
