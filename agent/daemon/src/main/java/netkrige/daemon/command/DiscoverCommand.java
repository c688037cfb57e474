package netkrige.daemon.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import netkrige.collector.discovery.ConfigCompletion;
import netkrige.collector.discovery.Discovery;
import netkrige.collector.discovery.NetworkMap;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.daemon.report.Report;
import netkrige.daemon.study.Differences;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code discover} command. */
@Command(
    name = "discover",
    description = "Print the config completed with the routers and links that its routers know of.")
public final class DiscoverCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(DiscoverCommand.class);

  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private Output output = new Output();
  @Spec private @Nullable CommandSpec command;

  @Option(names = "--diff", description = "Show how the network differs from the config instead.")
  private boolean isDiff;

  @Option(
      names = "--allow",
      paramLabel = "RANGE",
      split = ",",
      description =
          "Also ask the routers found in this range, such as 10.255.0.0/24. They are sent the config's credentials.")
  private List<Prefix> allowed = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    NetworkConfig network = configOption.read().network();
    if (network.snmpRouters().isEmpty()) {
      throw new InputException(
          configOption.path() + ": no router has an address, so there is none to ask");
    }
    NetworkMap map = Discovery.map(network, allowed, Clock.SYSTEM);
    map.failures().forEach(failure -> LOG.warn("{}", failure));
    if (isDiff) {
      Report report = new Differences(network, map).report();
      map.notes().forEach(report::note);
      output.print(report);
    } else {
      PrintWriter out = Objects.requireNonNull(command).commandLine().getOut();
      out.print(ConfigCompletion.of(configOption.path(), network, map));
      out.flush();
      LOG.info(
          "found {} routers and {} cables; the comments say what was guessed or left out",
          map.routers().size(),
          map.links().size());
    }
    return map.failures().isEmpty() ? 0 : 1;
  }
}
