package netkrige.daemon.study;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import netkrige.config.Config;
import netkrige.config.ModelConfig;
import netkrige.config.text.Spelling;
import netkrige.daemon.pipeline.Models;
import netkrige.kriging.ModelState;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.model.DefaultEstimator;
import netkrige.kriging.model.Worker;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.Disagreement;
import netkrige.network.Estimates;
import netkrige.network.ModelKind;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * The flows and the estimates as of a recording's newest slot, or from the config if it has none.
 */
public record CurrentEstimate(
    DefaultEstimator estimator,
    FlowFit flows,
    Estimates estimates,
    Overrides overrides,
    boolean isFromReadings) {
  /** About as many slots as the model's own window holds. */
  public static final int MAX_SLOTS = 2_048;

  private static final int MAX_NAMED_SUBJECTS = 6;

  /** Fits the default model. The saved model adds what was learned of links no longer polled. */
  public static CurrentEstimate of(
      Config config,
      Topology topology,
      Recording recording,
      PresentRouting routing,
      Map<String, float[]> saved) {
    List<Readings> recorded = routing.applyTo(recording).slots();
    List<Readings> slots =
        recorded.isEmpty()
            ? List.of(routing.applyTo(Readings.blank(Instant.EPOCH, topology.rowCount())))
            : recorded;
    DefaultEstimator estimator = blankEstimator(config, topology, recording);
    DefaultEstimator first = null;
    if (!recorded.isEmpty() && !saved.isEmpty()) {
      estimator.restore(new ModelState(saved, topology));
    } else if (slots.size() > 1) {
      // Findings hold the readings to a fit, and so take a second pass. A saved model has its own.
      first = blankEstimator(config, topology, recording);
      answerNewest(first, slots, topology, null);
    }
    Estimates estimates = answerNewest(estimator, slots, topology, first);
    Readings newest = slots.get(slots.size() - 1);
    return new CurrentEstimate(
        estimator,
        estimator.flows().orElseThrow().under(newest.routes(RoutingState.configured(topology))),
        estimates,
        newest.overrides(),
        !recorded.isEmpty());
  }

  private static Estimates answerNewest(
      DefaultEstimator estimator,
      List<Readings> slots,
      Topology topology,
      @Nullable DefaultEstimator fitted) {
    RoutingState configured = RoutingState.configured(topology);
    for (Readings slot : slots.subList(0, slots.size() - 1)) {
      estimator.remember(slot, slot.routes(configured));
      if (fitted != null) {
        estimator.adoptFitsOf(fitted);
      }
    }
    Readings newest = slots.get(slots.size() - 1);
    return estimator.estimate(newest, newest.routes(configured));
  }

  static DefaultEstimator blankEstimator(Config config, Topology topology, Recording recording) {
    ModelConfig modelConfig = config.model().withKind(ModelKind.DEFAULT);
    return new DefaultEstimator(
        Models.prior(modelConfig, topology),
        recording.measuredRows(),
        recording.step().toSeconds(),
        Models.settings(modelConfig, recording.step()).sensitivity(),
        Worker.INLINE);
  }

  public SlowLevels slow() {
    return estimator.slowLevels();
  }

  /** Whether any link has a rate, so that figures in bit/s mean something. */
  public boolean hasRates() {
    return DoubleStream.of(estimates.bps()).anyMatch(bps -> !Double.isNaN(bps));
  }

  /** A sentence that names where readings and config disagree; empty if they do not. */
  public Optional<String> findingsNote() {
    List<String> subjects =
        estimator.disagreements().stream().map(Disagreement::subject).distinct().toList();
    if (subjects.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        "Warning: the readings and the config disagree about %s, so figures near there may be wrong. audit says how."
            .formatted(Spelling.list(subjects, MAX_NAMED_SUBJECTS)));
  }

  /** A sentence that says what the figures rest on. */
  public String basis() {
    return (isFromReadings ? "As of " + estimates.time() + ". " : "There are no readings yet. ")
        + flowSource();
  }

  /** A sentence that says where the flows come from. */
  public String flowSource() {
    return "Flows between routers come from "
        + (flows.isSurveyed()
            ? "the survey."
            : "the topology, the readings and any typical rates, so they are rough.");
  }
}
