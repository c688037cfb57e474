package netkrige.daemon.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import netkrige.collector.snmp.Probe;
import netkrige.collector.snmp.ProbeTargets;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.text.Spelling;
import netkrige.config.yaml.AgentFlags;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.network.Units;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code probe} command. */
@Command(
    name = "probe",
    description =
        "Poll now and ask the sources, and show each router's interfaces and rates, or why there are none.")
public final class ProbeCommand implements Callable<Integer> {
  public static final String NOT_A_COMMUNITY =
      "here -c is short for --config and names one config file; give a community with --community, or in SNMP_COMMUNITY";

  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private Output output = new Output();
  @Mixin private SnmpOptions snmpOptions = new SnmpOptions();

  @Parameters(
      paramLabel = "ROUTER|ADDRESS",
      description =
          "Routers of the config, or host, host:port or [IPv6]:port, to show with all their interfaces (default: every router, with those it records).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      defaultValue = "15s",
      description = "The longest wait for counters to move (default: ${DEFAULT-VALUE}).")
  private Duration duration = Duration.ZERO;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!configOption.hasFlag() && !names.isEmpty() && isYaml(names.get(0))) {
      configOption.accept(Path.of(names.remove(0)));
    }
    AgentFlags flags = snmpOptions.flags(configOption.path());
    Config config = config(flags);
    ProbeTargets targets = new ProbeTargets(config, configOption.path(), names, flags);
    NetworkConfig network = targets.network();
    flags
        .warnings()
        .forEach(warning -> LoggerFactory.getLogger(ProbeCommand.class).warn("{}", warning));
    Table routers =
        new Table("router ok reply_ms interfaces recorded counter_refresh_s description");
    Table interfaces =
        new Table("router index interface recorded up speed_bps in_bps out_bps counter_bits alias");
    List<String> notes = new ArrayList<>(targets.notes());
    boolean isSound = true;
    for (Probe probe : poll(network)) {
      RouterStatus status = probe.status();
      long recorded = probe.interfaces().stream().filter(Probe.Line::isRecorded).count();
      routers.add(
          status.router(),
          status.error() == null,
          1000 * status.replySeconds(),
          probe.interfaces().size(),
          recorded,
          status.refreshSeconds(),
          probe.description());
      probe.interfaces().stream()
          .filter(line -> line.isRecorded() || recorded == 0 || !names.isEmpty())
          .forEach(line -> add(interfaces, status.router(), line));
      List<String> problems =
          Stream.concat(Stream.ofNullable(status.error()), status.warnings().stream()).toList();
      isSound &= problems.isEmpty();
      Stream.concat(
              problems.stream(),
              advice(probe, config == null ? Duration.ZERO : config.interval()).stream())
          .forEach(note -> notes.add(status.router() + ": " + note));
    }
    Report report = new Report().table("routers", routers);
    if (config != null && (names.isEmpty() || !targets.named().isEmpty())) {
      SourcesProbe sources =
          Progress.during(
              "Asking the sources", () -> new SourcesProbe(config, targets.named(), interfaces));
      sources.addTo(report);
      isSound &= sources.isSound();
    }
    report.table("interfaces", interfaces);
    notes.forEach(report::note);
    output.print(report);
    return isSound ? 0 : 1;
  }

  private List<Probe> poll(NetworkConfig network) throws IOException, InterruptedException {
    try (Progress progress = new Progress()) {
      progress.show(() -> "Polling until the counters move");
      return Probe.of(network, duration, Clock.SYSTEM);
    }
  }

  /** Null where there is none, or where addresses can be asked without the default one. */
  private @Nullable Config config(AgentFlags flags) {
    Path path = configOption.path();
    if (configOption.hasShortFlag()
        && !isYaml(path.toString())
        && (!Files.exists(path) || Files.isDirectory(path))) {
      throw new InputException("-c: no such file; " + NOT_A_COMMUNITY);
    }
    if (names.isEmpty()) {
      return configOption.read();
    }
    if (!configOption.isNamed() && Files.notExists(path)) {
      return null;
    }
    try {
      return configOption.readSeed();
    } catch (InputException e) {
      if (configOption.isNamed() || !ProbeTargets.needNoConfig(names, flags)) {
        throw e;
      }
      LoggerFactory.getLogger(ProbeCommand.class)
          .warn("going on without {}, which cannot be read or has mistakes", path);
      return null;
    }
  }

  private static boolean isYaml(String word) {
    return word.endsWith(".yaml") || word.endsWith(".yml");
  }

  private static void add(Table interfaces, String router, Probe.Line line) {
    interfaces.add(
        router,
        line.index(),
        line.port().name(),
        line.isRecorded(),
        line.isUp(),
        line.speedBps(),
        line.inBps(),
        line.outBps(),
        line.counterBits() == 0 ? null : line.counterBits(),
        line.port().alias());
  }

  private static List<String> advice(Probe probe, Duration interval) {
    List<String> advice = new ArrayList<>(probe.passingGaps());
    double refreshSeconds = probe.status().refreshSeconds();
    if (!probe.interfaces().isEmpty() && Double.isNaN(refreshSeconds)) {
      advice.add(
          "its counters hardly moved: it is idle, or refreshes them rarely; try --duration 3m");
    } else if (refreshSeconds > 0) {
      advice.add(
          "it refreshes its counters every "
              + Units.formatRoughly(Duration.ofMillis(Math.round(1000 * refreshSeconds)))
              + "; rates are corrected for that, and lag by up to twice as long");
    }
    double spanSeconds =
        (double) interval.toMillis() / 1000 + (refreshSeconds > 0 ? refreshSeconds : 0);
    for (Probe.Line line : probe.interfaces()) {
      if (line.isRecorded()
          && line.counterBits() == Integer.SIZE
          && line.speedBps() / 8 * spanSeconds >= 0x1p32) {
        advice.add(
            "%s will have no rate: its 32-bit counters can wrap twice in %s"
                .formatted(Spelling.quote(line.port().name()), Units.formatDuration(interval)));
      }
    }
    return advice;
  }
}
