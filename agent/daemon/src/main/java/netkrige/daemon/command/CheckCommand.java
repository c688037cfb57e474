package netkrige.daemon.command;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import netkrige.config.Cable;
import netkrige.config.Config;
import netkrige.config.ConfigSlips;
import netkrige.config.NetworkConfig;
import netkrige.config.text.Spelling;
import netkrige.daemon.pipeline.Models;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.kriging.ModelState;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.DefaultEstimator;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.ModelKind;
import netkrige.network.NodeKind;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;
import netkrige.storage.ModelFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code check} command. */
@Command(
    name = "check",
    description = "Validate the config offline, and list each link as measured or virtual.")
public final class CheckCommand implements Runnable {

  @Mixin private ConfigArgument configOption = new ConfigArgument();
  @Mixin private Output output = new Output();

  @Option(
      names = {"-q", "--quiet"},
      description = "Print only mistakes.")
  private boolean isQuiet;

  @Override
  public void run() {
    Config config = configOption.read();
    NetworkConfig network = config.network();
    TopologyPart part = network.linkedPart();
    Topology topology = part.topology();
    BitSet measured = part.select(network.measuredRows());
    int linkCount = topology.linkCount();
    SourcesCheck sources = new SourcesCheck(config);
    BitSet read = network.readRows();
    read.or(sources.slowFileRows);
    boolean usesSlow = config.model().kind() == ModelKind.DEFAULT;
    BitSet known = usesSlow ? part.select(read) : measured;
    @Nullable Evidence[] evidence =
        linkCount == 0 ? new Evidence[0] : evidence(config, topology, known);
    if (isQuiet) {
      return;
    }
    Table links = new Table("link kind evidence capacity_bps metric polled_at");
    for (int link = 0; link < linkCount; link++) {
      List<String> ends =
          network.readEnds(network.cables().get(topology.cableOf(link))).stream()
              .map(Cable.End::describe)
              .toList();
      links.add(
          topology.links().get(link).name(),
          (measured.get(link) ? Kind.MEASURED : Kind.VIRTUAL).label(),
          measured.get(link)
              ? null
              : known.get(link) ? Evidence.SLOW.label() : Evidence.labelOf(evidence[link]),
          topology.capacityBps(link),
          topology.kindOf(topology.nodeOf(link)) == NodeKind.SEGMENT
              ? 0
              : topology.links().get(link).metric(),
          ends.isEmpty() ? null : String.join(", ", ends));
    }
    Report report = new Report().table("links", links);
    sources.addTo(report);
    if (linkCount > 0) {
      noteLinks(
          report,
          topology,
          link -> !known.get(link) && evidence[link] == Evidence.TOPOLOGY,
          "Rough: these rest on the topology alone, which gives a shape and a wide band. Give them a typical rate, or add a survey");
      noteLinks(
          report,
          topology,
          link -> evidence[link] == null,
          "Warning: these get no estimate, since nothing that cables join them to is polled, surveyed or given a typical rate");
      warnOfRoutes(report, topology);
    }
    ConfigSlips.of(network).forEach(slip -> report.note("Warning: " + slip + "."));
    int measuredCount = measured.get(0, linkCount).cardinality();
    output.print(
        report.note(
            "%s is valid. Routers: %d, of which %d polled. Links: %d measured, %d virtual."
                .formatted(
                    configOption.path(),
                    network.routers().stream()
                        .filter(router -> router.kind() != NodeKind.SEGMENT)
                        .count(),
                    network.polledRouters().size(),
                    measuredCount,
                    linkCount - measuredCount)));
  }

  private static @Nullable Evidence[] evidence(Config config, Topology topology, BitSet measured) {
    Prior prior = Models.prior(config.model(), topology);
    boolean learns = config.model().kind() == ModelKind.DEFAULT;
    double[] hintBps =
        Matrices.vector(topology.rowCount(), row -> learns ? prior.typicalBps(row) : Double.NaN);
    @Nullable Evidence[] evidence = prior.evidence(measured, hintBps);
    ModelFile file = new ModelFile(config.storage().stateDir());
    ModelState saved = new ModelState(learns ? file.peek() : Map.of(), topology);
    IntStream.range(0, evidence.length)
        .filter(row -> DefaultEstimator.hasHistory(saved, row))
        .forEach(row -> evidence[row] = Evidence.HISTORY);
    return evidence;
  }

  private static void warnOfRoutes(Report report, Topology topology) {
    int[] island = topology.islands();
    List<String> parts =
        topology.links().stream()
            .map(link -> island[link.from()])
            .distinct()
            .map(node -> topology.nodes().get(node).name())
            .toList();
    if (parts.size() > 1) {
      report.note(
          "Warning: the network is split into %s parts with no cable between them, around %s."
              .formatted(parts.size(), Spelling.list(parts)));
    }
    RoutingMatrix routing = RoutingMatrix.configured(topology);
    List<String> unrouted = routing.pairsWithoutPath().mapToObj(topology::flowName).toList();
    if (!unrouted.isEmpty()) {
      report.note(
          "Warning: cables join these routers, but no route does; check the areas, and for a router with overload or an upstream on the only way: "
              + Spelling.list(unrouted)
              + ".");
    }
    double[] flowCounts = routing.loads(Matrices.vector(topology.flowCount(), flow -> 1));
    noteLinks(
        report,
        topology,
        link -> flowCounts[link] == 0,
        "Warning: no route uses these links; check their metrics");
  }

  private static void noteLinks(
      Report report, Topology topology, IntPredicate applies, String sentence) {
    List<String> names =
        IntStream.range(0, topology.linkCount())
            .filter(applies)
            .mapToObj(link -> topology.links().get(link).name())
            .toList();
    if (!names.isEmpty()) {
      report.note(sentence + ": " + Spelling.list(names) + ".");
    }
  }
}
