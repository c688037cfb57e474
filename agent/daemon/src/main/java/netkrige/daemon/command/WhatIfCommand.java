package netkrige.daemon.command;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.text.Spelling;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.daemon.study.CurrentEstimate;
import netkrige.daemon.study.Recording;
import netkrige.kriging.planning.WhatIf;
import netkrige.network.Estimates;
import netkrige.network.Forecast;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import netkrige.network.Units;
import netkrige.storage.ModelFile;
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
  @Mixin private Output output = new Output();

  @Option(
      names = "--fail",
      paramLabel = "LINK|ROUTER",
      description = "Take down a router, or a link's cable, such as 'a->b'. May be repeated.")
  private List<String> failures = new ArrayList<>();

  @Option(
      names = "--metric",
      paramLabel = "LINK=N",
      description = "Give one direction another metric. May be repeated.")
  private Map<String, Long> metrics = new LinkedHashMap<>();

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
    Topology topology = config.network().topology();
    Recording recording =
        recordingOptions.read(config, topology, CurrentEstimate.MAX_SLOTS, Recording.Excess.THIN);
    CurrentEstimate current =
        CurrentEstimate.of(
            config,
            topology,
            recording,
            recordingOptions.isFromFile()
                ? Map.of()
                : new ModelFile(config.storage().stateDir()).peek());
    RoutingState routes = changed(topology, current.flows().routes());
    if (!current.hasRates()) {
      throw new InputException(
          recording.source()
              + ": has no readings; run the daemon for two slots, or give --loads, a survey or typical rates");
    }
    WhatIf whatIf = new WhatIf(current.flows(), current.estimates());
    Report report = new Report();
    if (findsWorst || (failures.isEmpty() && metrics.isEmpty() && growth == 1)) {
      reportWorst(report, topology, whatIf, current.estimates(), routes, growth);
    } else {
      WhatIf.Impact outcome = whatIf.under(routes, growth);
      Table table =
          new Table(
              "link",
              "kind",
              "now_bps",
              "after_bps",
              "lower_bps",
              "upper_bps",
              "utilization_share",
              "state");
      for (int link : busiestFirst(topology, row -> outcome.links().get(row).bps())) {
        Forecast after = outcome.links().get(link);
        table.add(
            topology.links().get(link).name(),
            current.estimates().kind()[link].label(),
            current.estimates().bps()[link],
            after.bps(),
            after.lower(),
            after.upper(),
            after.bps() / topology.capacityBps(link),
            routes.isDown(link) ? "down" : state(after, topology.capacityBps(link)));
      }
      report.table("links", table);
      if (outcome.lostBps() > 0) {
        report.note("About " + Units.formatBps(outcome.lostBps()) + " is left with no path.");
      }
    }
    output.print(
        report
            .note("Every rate after a change is an estimate, with a 95% band.")
            .note(current.basis()));
  }

  private RoutingState changed(Topology topology, RoutingState now) {
    BitSet down = (BitSet) now.downLinks().clone();
    List<String> routers = topology.nodes().stream().map(Topology.Node::name).toList();
    for (String name : failures) {
      if (name.contains(">")) {
        topology
            .linksOf(topology.cableOf(LinkOption.link(topology, "--fail", name)))
            .forEach(down::set);
      } else if (routers.contains(name)) {
        IntStream.range(0, topology.linkCount())
            .filter(link -> topology.touches(link, routers.indexOf(name)))
            .forEach(down::set);
      } else {
        // A shell takes the > of a link's name for a redirection.
        throw new InputException(
            "--fail "
                + Spelling.quote(name)
                + ": "
                + (name.endsWith("-")
                    ? "put a link's name in quotes"
                    : "unknown router; " + Spelling.advice(name, routers)));
      }
    }
    List<Long> changedMetrics = new ArrayList<>(now.metrics());
    metrics.forEach(
        (name, metric) -> {
          if (metric < 1 || metric > Integer.MAX_VALUE) {
            throw new InputException(
                "--metric %s: expected a metric from 1 to %s"
                    .formatted(Spelling.quote(name), Integer.MAX_VALUE));
          }
          changedMetrics.set(LinkOption.link(topology, "--metric", name), metric);
        });
    return new RoutingState(down, changedMetrics);
  }

  private static void reportWorst(
      Report report,
      Topology topology,
      WhatIf whatIf,
      Estimates now,
      RoutingState routes,
      double growth) {
    List<WhatIf.Worst> worst;
    try (Progress progress = new Progress()) {
      worst =
          whatIf.worstFailures(
              routes,
              growth,
              cable ->
                  progress.show(
                      () -> "Failing cable " + (cable + 1) + " of " + topology.cableCount()));
    }
    Table table =
        new Table(
            "link",
            "now_bps",
            "worst_failure",
            "after_bps",
            "lower_bps",
            "upper_bps",
            "utilization_share",
            "state");
    for (int link : busiestFirst(topology, row -> worst.get(row).load().bps())) {
      Forecast after = worst.get(link).load();
      int cable = worst.get(link).cable();
      table.add(
          topology.links().get(link).name(),
          now.bps()[link],
          cable < 0 ? null : topology.links().get(topology.forwardLinkOf(cable)).name(),
          after.bps(),
          after.lower(),
          after.upper(),
          after.bps() / topology.capacityBps(link),
          routes.isDown(link) ? "down" : state(after, topology.capacityBps(link)));
    }
    report.table("worst", table);
  }

  private static List<Integer> busiestFirst(Topology topology, IntToDoubleFunction bps) {
    return IntStream.range(0, topology.linkCount())
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                link -> -bps.applyAsDouble(link) / topology.capacityBps(link)))
        .toList();
  }

  private static String state(Forecast load, double capacityBps) {
    if (Double.isNaN(load.bps())) {
      return "unknown";
    }
    return load.bps() > capacityBps ? "overloaded" : load.upper() > capacityBps ? "at risk" : "ok";
  }
}
