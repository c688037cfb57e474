package netkrige.daemon.service;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.flows.SurveyFollower;
import netkrige.collector.following.RoutingFollower;
import netkrige.collector.metering.LinkMeter;
import netkrige.config.Config;
import netkrige.config.ModelConfig;
import netkrige.config.NetworkConfig;
import netkrige.daemon.pipeline.Checkpoints;
import netkrige.daemon.pipeline.Estimation;
import netkrige.daemon.pipeline.FindingLog;
import netkrige.daemon.serve.NetworkView;
import netkrige.daemon.serve.ViewSources;
import netkrige.kriging.model.Model;
import netkrige.network.Disagreement;
import netkrige.network.FindingType;
import netkrige.network.Findings;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.Silence;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;
import netkrige.network.time.Clock;
import netkrige.storage.history.StoredReadings;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.slot.OverrideBlocks;
import netkrige.storage.slot.SlowBlocks;
import org.jspecify.annotations.Nullable;

/** All that depends on the routers and links, so that a new config can replace it as one. */
final class RunningNetwork implements AutoCloseable {
  /** What a model is made from. While it stays the same, a reload keeps the running model. */
  private record Basis(
      Topology topology, BitSet measuredRows, ModelConfig model, NetworkConfig.Routing routing) {}

  final LinkMeter meter;
  final Estimation estimation;
  final NetworkView view;

  private final Basis basis;
  private final Findings findings;
  private final List<Silence> silences;

  private final Checkpoints checkpoints;
  private final LinkBlocks blocks;
  private final SlowBlocks slowBlocks;
  private final OverrideBlocks overrideBlocks;

  /** Null while the routing is static. */
  final @Nullable RoutingFollower follower;

  /** Null without a survey, or a model to use it. */
  final @Nullable SurveyFollower survey;

  /**
   * Takes over from {@code previous}, which needs no closing afterwards, and is unharmed if this
   * throws.
   */
  RunningNetwork(
      Config config,
      NetworkConfig modelled,
      ViewSources sources,
      Checkpoints checkpoints,
      Clock clock,
      @Nullable RunningNetwork previous) {
    Topology topology = modelled.topology();
    BitSet measuredRows = modelled.measuredRows();
    this.checkpoints = checkpoints;
    blocks = new LinkBlocks(topology, measuredRows);
    overrideBlocks = new OverrideBlocks(topology);

    meter = new LinkMeter(modelled, previous == null ? null : previous.meter);
    basis =
        new Basis(
            topology, measuredRows, config.model().withDemands(List.of()), modelled.routing());
    if (previous != null && previous.basis.equals(basis)) {
      estimation = previous.estimation;
    } else {
      estimation = new Estimation(config, topology, measuredRows, clock);
      checkpoints.restore(estimation, previous == null ? null : previous.estimation);
    }
    slowBlocks =
        previous != null && previous.basis.topology().equals(topology)
            ? previous.slowBlocks
            : new SlowBlocks(topology, config.interval());
    view = new NetworkView(modelled, estimation, sources, clock);
    findings = sources.findings();
    silences = config.silences();
    if (previous != null) {
      previous.stopThreads();
      if (!previous.basis.equals(basis)) {
        previous.estimation.stopFitting();
        holdFindingsOfModel(topology);
      }
    }
    follower =
        modelled.routing() == NetworkConfig.Routing.STATIC
            ? null
            : RoutingFollower.start(
                modelled,
                clock,
                estimation::follow,
                previous == null ? null : previous.follower,
                previous == null ? StoredReadings.newest(config, topology) : null);
    Path surveyFile = config.model().demandsFile();
    survey =
        surveyFile == null || !estimation.hasModel()
            ? null
            : new SurveyFollower(
                    surveyFile, config.model().demands(), config.network().routers(), clock)
                .start();
  }

  /** A new model needs some slots to see them again. The meter keeps what it knows of a cable. */
  private void holdFindingsOfModel(Topology topology) {
    Set<String> subjects = Findings.subjectsIn(TopologyPart.linked(topology).topology());
    findings.hold(
        finding ->
            !LinkMeter.DISAGREEMENT_TYPES.contains(finding.type())
                && subjects.contains(finding.subject()));
  }

  Model.Step step(Readings readings) {
    if (follower != null) {
      follower.observe(readings);
    }
    if (survey != null) {
      estimation.takeSurvey(survey.demands());
    }
    Model.Step step = estimation.step(readings);
    FindingLog.record(findings.update(readings.time(), disagreements(), silences));
    checkpoints.saveIfDue(estimation);
    return step;
  }

  /** The meter withholds the readings of ends that disagree, which the model takes for none. */
  private List<Disagreement> disagreements() {
    List<Disagreement> metered = meter.disagreements();
    Set<String> withheld =
        metered.stream()
            .filter(each -> each.type() == FindingType.ENDS_DISAGREE)
            .map(Disagreement::subject)
            .collect(Collectors.toSet());
    Stream<Disagreement> modelled =
        estimation.disagreements().stream()
            .filter(
                each ->
                    each.type() != FindingType.NEVER_READ || !withheld.contains(each.subject()));
    return Stream.concat(metered.stream(), modelled).toList();
  }

  /** What is stored of a step, besides events. */
  List<Block> pack(Model.Step step) {
    Overrides overrides = step.readings().overrides();
    List<Block> packed =
        new ArrayList<>(blocks.pack(step.estimates(), step.downLinks(), overrides));
    packed.addAll(overrideBlocks.pack(overrides));
    packed.addAll(slowBlocks.pack(step.readings()));
    return packed;
  }

  BitSet measuredRows() {
    return basis.measuredRows();
  }

  private void stopThreads() {
    view.stopJobs();
    if (follower != null) {
      follower.close();
    }
    if (survey != null) {
      survey.close();
    }
  }

  @Override
  public void close() {
    stopThreads();
    estimation.stopFitting();
    checkpoints.save(estimation);
  }
}
