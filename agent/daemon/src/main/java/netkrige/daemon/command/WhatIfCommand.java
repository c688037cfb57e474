package netkrige.daemon.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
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
    TopologyPart part = config.network().linkedPart();
    Topology topology = part.topology();
    Recording recording =
        recordingOptions.read(
            config, part, slowOption, CurrentEstimate.MAX_SLOTS, Recording.Excess.THIN);
    CurrentEstimate current =
        CurrentEstimate.of(
            config,
            topology,
            recording,
            recordingOptions.isFromFile()
                ? Map.of()
                : new ModelFile(config.storage().stateDir()).peek());
    RoutingState routes = changed(part.whole(), current.flows().routes());
    if (!current.hasRates()) {
      throw new InputException(
          recording.source()
              + ": has no readings; run the daemon for two slots, or give --loads, a survey or typical rates");
    }
    WhatIf whatIf = new WhatIf(current.flows(), current.estimates());
    Report report = new Report();
    Estimates now = current.estimates();
    if (findsWorst || (failures.isEmpty() && metrics.isEmpty() && growth == 1)) {
      List<WhatIf.Worst> worst = worstFailures(topology, whatIf, routes, growth);
      IntFunction<List<@Nullable Object>> cause =
          link -> Arrays.asList(now.bps()[link], cableName(topology, worst.get(link).cable()));
      report.table(
          "worst",
          table(
              topology,
              routes,
              "now_bps worst_failure",
              cause,
              worst.stream().map(WhatIf.Worst::load).toList()));
    } else {
      WhatIf.Impact impact = whatIf.under(routes, growth);
      IntFunction<List<@Nullable Object>> before =
          link -> Arrays.asList(now.kind()[link].label(), now.bps()[link]);
      report.table("links", table(topology, routes, "kind now_bps", before, impact.links()));
      if (impact.lostBps() > 0) {
        report.note("About " + Units.formatBps(impact.lostBps()) + " is left with no path.");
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
        topology.rowsAt(routers.indexOf(name)).filter(topology::isLink).forEach(down::set);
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
    return now.without(down.stream()).withMetrics(changedMetrics);
  }

  private static List<WhatIf.Worst> worstFailures(
      Topology topology, WhatIf whatIf, RoutingState routes, double growth) {
    try (Progress progress = new Progress()) {
      return whatIf.worstFailures(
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
      String keys,
      IntFunction<List<@Nullable Object>> cells,
      List<Forecast> loads) {
    Table table =
        new Table("link " + keys + " after_bps lower_bps upper_bps utilization_share state");
    Comparator<Integer> busiestFirst =
        Comparator.comparingDouble(link -> -loads.get(link).bps() / topology.capacityBps(link));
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
          after.bps() / topology.capacityBps(link),
          routes.isDown(link) ? "down" : state(after, topology.capacityBps(link)));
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
