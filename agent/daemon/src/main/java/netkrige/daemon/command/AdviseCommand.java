package netkrige.daemon.command;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.daemon.study.CurrentEstimate;
import netkrige.daemon.study.PresentRouting;
import netkrige.daemon.study.Recording;
import netkrige.kriging.planning.Advisor;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code advise} command. */
@Command(
    name = "advise",
    description = "Say which cables or routers to measure next, and which could be dropped.")
public final class AdviseCommand implements Runnable {
  private static final int DEFAULT_COUNT = 3;
  private static final String ERRORS = "error_before_share error_after_share";

  @Mixin private ConfigArgument configOption = new ConfigArgument();
  @Mixin private RecordingOptions recordingOptions = new RecordingOptions();
  @Mixin private SlowOption slowOption = new SlowOption();
  @Mixin private Output output = new Output();

  @Option(
      names = "--add",
      paramLabel = "K",
      description = "How many to add (default: 3, or none with --drop).")
  private @Nullable Integer addCount;

  @Option(names = "--drop", paramLabel = "K", description = "How many measured ones to drop.")
  private int dropCount;

  @Option(
      names = "--by",
      paramLabel = "cables|routers",
      description =
          "What to pick (default: cables). A router brings its links and its edge totals.")
  private Advisor.Unit unit = Advisor.Unit.CABLES;

  @Override
  public void run() {
    int adds = addCount != null ? addCount : dropCount > 0 ? 0 : DEFAULT_COUNT;
    if (adds < 0 || dropCount < 0) {
      throw new InputException((adds < 0 ? "--add" : "--drop") + ": expected a count of 0 or more");
    }
    Config config = configOption.read();
    TopologyPart part = config.network().linkedPart();
    Topology topology = part.topology();
    Recording recording =
        recordingOptions.read(
            config, part, slowOption, CurrentEstimate.MAX_SLOTS, Recording.Excess.THIN);
    PresentRouting routing = recordingOptions.routing(config);
    CurrentEstimate current =
        Progress.during(
            "Fitting the model",
            () -> CurrentEstimate.of(config, topology, recording, routing, Map.of()));
    Report report =
        Progress.during(
            "Ranking the choices",
            () -> advise(config.network(), topology, recording, current, adds));
    routing.notes().forEach(report::note);
    output.print(report.note(current.basis()));
  }

  private Report advise(
      NetworkConfig network,
      Topology topology,
      Recording recording,
      CurrentEstimate current,
      int adds) {
    Advisor advisor = new Advisor(current.flows(), recording.measuredRows(), current.slow(), unit);
    double bpsScale = current.hasRates() ? 1 : Double.NaN;
    List<Advisor.Advice> added = advisor.add(adds);
    List<Advisor.Advice> dropped = advisor.drop(dropCount);
    Report report =
        new Report()
            .table("add", table(topology, added, "gain", -1, bpsScale))
            .table("drop", table(topology, dropped, "cost", 1, bpsScale));
    List<Advisor.Advice> faster =
        advisor.speedUp(slowRouters(network, topology, current.slow()), adds);
    Table slowRouters = new Table("slow_router gain_bps gain_share " + ERRORS);
    faster.forEach(
        each ->
            slowRouters.add(
                topology.nodes().get(each.position()).name(),
                -each.changeBps(),
                -each.changeShare(),
                each.errorBeforeShare(),
                each.errorAfterShare()));
    report.table("poll_faster", slowRouters);
    if (!faster.isEmpty()) {
      report.note("The slow routers are those that gain most from being polled in every slot.");
    }
    if (added.size() < adds) {
      report.note("Nothing more is left to measure.");
    }
    if (dropped.size() < dropCount) {
      report.note("Nothing more is left to drop.");
    }
    report.note(
        "The error is what the model expects: the summed absolute error of all links over their summed traffic, where a measured link has none. Each row assumes those above it.");
    if (!current.hasRates()) {
      report.note(
          "With no reading, typical rate or survey, the size of the error cannot be known. The order of the picks holds all the same.");
    } else if (!dropped.isEmpty()) {
      report.note(
          "What is dropped counts as never measured. Its history will make its error smaller, as long as its traffic keeps its habits.");
    }
    return report.note(
        "Gain and cost set the order. They are the change in the summed standard deviation of all links, and their shares are of the present sum, or of the traffic if all is measured.");
  }

  /** Those at which the config reads a slow row. If it has none, any router could be the one. */
  private static IntPredicate slowRouters(
      NetworkConfig network, Topology topology, SlowLevels slow) {
    Set<String> names = new HashSet<>();
    for (int k = 0; k < network.cables().size(); k++) {
      if (topology.linksOf(k).anyMatch(slow::isSlow)) {
        network.readEnds(network.cables().get(k)).forEach(end -> names.add(end.router()));
      }
    }
    for (int node = 0; node < topology.nodes().size(); node++) {
      Router router = network.router(topology.nodes().get(node).name());
      if (router.isRead() && !router.edge().isEmpty() && slow.isSlow(topology.ingressRow(node))) {
        names.add(router.name());
      }
    }
    return node -> names.isEmpty() || names.contains(topology.nodes().get(node).name());
  }

  private Table table(
      Topology topology, List<Advisor.Advice> advice, String figure, int sign, double bpsScale) {
    boolean isCables = unit == Advisor.Unit.CABLES;
    Table table =
        new Table(
            (isCables ? "from to link " : "router ")
                + figure
                + "_bps "
                + figure
                + "_share "
                + ERRORS);
    for (Advisor.Advice each : advice) {
      // Rounding may leave a change just beyond zero, or at minus zero.
      double bps = bpsScale * Math.max(0, sign * each.changeBps());
      double share = Math.max(0, sign * each.changeShare());
      double before = bpsScale * each.errorBeforeShare();
      double after = bpsScale * each.errorAfterShare();
      if (isCables) {
        Topology.Link link = topology.links().get(topology.forwardLinkOf(each.position()));
        table.add(
            topology.nodes().get(link.from()).name(),
            topology.nodes().get(link.to()).name(),
            link.name(),
            bps,
            share,
            before,
            after);
      } else {
        table.add(topology.nodes().get(each.position()).name(), bps, share, before, after);
      }
    }
    return table;
  }
}
