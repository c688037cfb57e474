package netkrige.daemon.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import netkrige.collector.discovery.ConfigCompletion;
import netkrige.collector.discovery.Discovery;
import netkrige.collector.discovery.NetworkMap;
import netkrige.collector.printout.Printout;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.config.yaml.ConfigDraft;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Terminal;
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
    description =
        "Print the config completed with the routers and links that its routers, or printouts of their database, know of.")
public final class DiscoverCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(DiscoverCommand.class);

  @Mixin private ConfigArgument configOption = new ConfigArgument();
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

  @Option(
      names = "--lsdb",
      paramLabel = "FILE",
      description =
          "A router's printout of its IS-IS or OSPF database, or - for standard input. May be repeated.")
  private List<Path> files = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    boolean hasConfig =
        files.isEmpty() || Files.exists(configOption.path()) || configOption.isNamed();
    NetworkConfig network = hasConfig ? configOption.readSeed().network() : NetworkConfig.EMPTY;
    Map<String, Printout> printouts = new LinkedHashMap<>();
    for (Path file : files.isEmpty() ? network.lsdb().paths() : files) {
      boolean isPiped = file.toString().equals("-");
      printouts.computeIfAbsent(
          isPiped ? "standard input" : file.toString(),
          name -> Printout.read(Terminal.input(file)));
    }
    if (network.snmpRouters().isEmpty() && printouts.isEmpty()) {
      throw new InputException(
          configOption.path()
              + ": no router has an address, so there is none to ask; add one, or give --lsdb");
    }
    NetworkMap map = map(network, printouts);
    if (map.routers().isEmpty()) {
      throw new InputException("the printouts show no router");
    }
    map.failures().forEach(failure -> LOG.warn("{}", failure));
    if (isDiff) {
      Report report = new Differences(network, map).report();
      map.notes().forEach(report::note);
      output.print(report);
    } else {
      PrintWriter out = Objects.requireNonNull(command).commandLine().getOut();
      ConfigDraft draft = hasConfig ? ConfigDraft.of(configOption.path()) : ConfigDraft.empty();
      out.print(ConfigCompletion.of(draft, network, map));
      out.flush();
      LOG.info(
          "found {} routers and {} cables; the comments say what was guessed or left out",
          map.routers().stream().filter(router -> !router.isSegment()).count(),
          map.links().size());
    }
    return map.failures().isEmpty() ? 0 : 1;
  }

  private NetworkMap map(NetworkConfig network, Map<String, Printout> printouts)
      throws IOException {
    try (Progress progress = new Progress()) {
      progress.show(() -> "Mapping the network");
      return Discovery.map(network, printouts, allowed, Clock.SYSTEM);
    }
  }
}
