package netkrige.daemon.command;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.text.Spelling;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.daemon.study.CurrentEstimate;
import netkrige.daemon.study.PresentRouting;
import netkrige.daemon.study.Recording;
import netkrige.kriging.planning.WhatIf;
import netkrige.network.Estimates;
import netkrige.network.Forecast;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;
import netkrige.network.Units;
import netkrige.storage.ModelFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code what-if} command. */
@Command(
    name = "what-if",
    description = {
      "Show the loads after failures, metric changes or growth.",
      "With none of those, show the worst single cable failure for each link."
    })
public final class WhatIfCommand implements Runnable {
  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private RecordingOptions recordingOptions = new RecordingOptions();
  @Mixin private SlowOption slowOption = new SlowOption();
  @Mixin private ChangeOptions changes = new ChangeOptions();
  @Mixin private Output output = new Output();

  @Option(
      names = "--grow",
      paramLabel = "PERCENT",
      description = "Grow all traffic, such as by 30.")
  private String growPercent = "0";

  @Option(
      names = "--worst",
      description = "Add the worst single cable failure for each link to the other changes.")
  private boolean findsWorst;

  @Override
  public void run() {
    if (!growPercent.matches("(-\\d{1,2}|\\+?\\d{1,5})(\\.\\d+)?%?")) {
      throw new InputException(
          "--grow "
              + Spelling.quote(growPercent)
              + ": expected a percentage above -100, such as 30");
    }
    double growth = 1 + Double.parseDouble(growPercent.replace("%", "")) / 100;
    Config config = configOption.read();
    TopologyPart part = config.network().linkedPart();
    Topology topology = part.topology();
    Recording recording =
        recordingOptions.read(
            config, part, slowOption, CurrentEstimate.MAX_SLOTS, Recording.Excess.THIN);
    PresentRouting routing = recordingOptions.routing(config);
    CurrentEstimate current =
        CurrentEstimate.of(
            config,
            topology,
            recording,
            routing,
            recordingOptions.isFromFile()
                ? Map.of()
                : new ModelFile(config.storage().stateDir()).peek());
    RoutingState routes = changes.applyTo(current.flows().routes(), config.network());
    if (!current.hasRates()) {
      throw new InputException(
          recording.source()
              + ": has no readings; run the daemon for two slots, or give --loads, a survey or typical rates");
    }
    WhatIf whatIf = new WhatIf(current.flows(), current.estimates());
    Report report = new Report();
    Estimates now = current.estimates();
    IntToDoubleFunction capacityBps = link -> current.overrides().capacityBps(topology, link);
    if (findsWorst || (changes.isEmpty() && growth == 1)) {
      WhatIf.Failures failures = singleFailures(topology, whatIf, routes, growth);
      List<WhatIf.Worst> worst = failures.worst();
      IntFunction<List<@Nullable Object>> cause =
          link -> Arrays.asList(now.bps()[link], cableName(topology, worst.get(link).cable()));
      List<Forecast> loads = worst.stream().map(WhatIf.Worst::load).toList();
      report.table(
          "worst", table(topology, routes, capacityBps, "now_bps worst_failure", cause, loads));
      addStranded(report, topology, failures.strandedBps());
    } else {
      WhatIf.Impact impact = whatIf.under(routes, growth);
      IntFunction<List<@Nullable Object>> before =
          link -> Arrays.asList(now.kind()[link].label(), now.bps()[link]);
      report.table(
          "links", table(topology, routes, capacityBps, "kind now_bps", before, impact.links()));
      double strandedBps = impact.strandedBps();
      if (strandedBps != 0) {
        report.note(
            (Double.isNaN(strandedBps) ? "Some traffic" : "About " + Units.formatBps(strandedBps))
                + " is left with no path, and so is stranded.");
      }
    }
    routing.notes().forEach(report::note);
    output.print(
        report
            .note("Every rate after a change is an estimate, with a 95% band.")
            .note(current.basis()));
  }

  private static void addStranded(Report report, Topology topology, Map<Integer, Double> bps) {
    Table table = new Table("failure stranded_bps");
    bps.entrySet().stream()
        .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
        .forEach(each -> table.add(cableName(topology, each.getKey()), each.getValue()));
    report.table("stranded", table);
    if (!bps.isEmpty()) {
      report.note(
          "The failures in the second table strand traffic: it is left with no path, so it loads no link.");
    }
  }

  private static WhatIf.Failures singleFailures(
      Topology topology, WhatIf whatIf, RoutingState routes, double growth) {
    try (Progress progress = new Progress()) {
      return whatIf.singleFailures(
          routes,
          growth,
          cable ->
              progress.show(() -> "Failing cable " + (cable + 1) + " of " + topology.cableCount()));
    }
  }

  private static @Nullable String cableName(Topology topology, int cable) {
    return cable < 0 ? null : topology.links().get(topology.forwardLinkOf(cable)).name();
  }

  /** The busiest link first: its name, two cells about the present, and its load afterwards. */
  private static Table table(
      Topology topology,
      RoutingState routes,
      IntToDoubleFunction capacityBps,
      String keys,
      IntFunction<List<@Nullable Object>> cells,
      List<Forecast> loads) {
    Table table =
        new Table("link " + keys + " after_bps lower_bps upper_bps utilization_share state");
    Comparator<Integer> busiestFirst =
        Comparator.comparingDouble(
            link -> -loads.get(link).bps() / capacityBps.applyAsDouble(link));
    for (int link : IntStream.range(0, loads.size()).boxed().sorted(busiestFirst).toList()) {
      Forecast after = loads.get(link);
      List<@Nullable Object> present = cells.apply(link);
      table.add(
          topology.links().get(link).name(),
          present.get(0),
          present.get(1),
          after.bps(),
          after.lower(),
          after.upper(),
          after.bps() / capacityBps.applyAsDouble(link),
          routes.isDown(link) ? "down" : state(after, capacityBps.applyAsDouble(link)));
    }
    return table;
  }

  private static String state(Forecast load, double capacityBps) {
    if (Double.isNaN(load.bps())) {
      return "unknown";
    }
    return load.bps() > capacityBps ? "overloaded" : load.upper() > capacityBps ? "at risk" : "ok";
  }
}
