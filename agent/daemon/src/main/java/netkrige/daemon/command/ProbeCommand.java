package netkrige.daemon.command;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import netkrige.collector.snmp.Probe;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.Cable;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.text.Spelling;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.network.Units;
import netkrige.network.time.Clock;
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
  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private Output output = new Output();

  @Parameters(
      paramLabel = "ROUTER",
      description =
          "Routers to show with all their interfaces (default: every router, with those it records).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      defaultValue = "15s",
      description = "The longest wait for counters to move (default: ${DEFAULT-VALUE}).")
  private Duration duration = Duration.ZERO;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Config config = configOption.read();
    NetworkConfig network = chosen(config);
    Table routers =
        new Table("router ok reply_ms interfaces recorded counter_refresh_s description");
    Table interfaces =
        new Table("router index interface recorded up speed_bps in_bps out_bps counter_bits alias");
    List<String> notes = new ArrayList<>();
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
      Stream.concat(problems.stream(), advice(probe, config.interval()).stream())
          .forEach(note -> notes.add(status.router() + ": " + note));
    }
    SourcesProbe sources =
        Progress.during("Asking the sources", () -> new SourcesProbe(config, names, interfaces));
    Report report = new Report().table("routers", routers);
    sources.addTo(report);
    report.table("interfaces", interfaces);
    notes.forEach(report::note);
    output.print(report);
    return isSound && sources.isSound() ? 0 : 1;
  }

  private List<Probe> poll(NetworkConfig network) throws IOException, InterruptedException {
    try (Progress progress = new Progress()) {
      progress.show(() -> "Polling until the counters move");
      return Probe.of(network, duration, Clock.SYSTEM);
    }
  }

  private NetworkConfig chosen(Config config) {
    NetworkConfig network = config.network();
    List<String> read =
        Stream.concat(
                network.routers().stream().filter(Router::isRead).map(Router::name),
                network.rrdEnds().stream().map(Cable.End::router))
            .distinct()
            .toList();
    if (read.isEmpty() && config.outside().slowFile() == null) {
      throw new InputException(configOption.path() + ": no router has an address or a source");
    }
    for (String name : names) {
      if (!read.contains(name)) {
        throw new InputException(
            "no router with an address or a source is called %s; %s"
                .formatted(Spelling.quote(name), Spelling.advice(name, read)));
      }
    }
    return network.pollingOnly(router -> names.isEmpty() || names.contains(router.name()));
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
