package netkrige.daemon.study;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import netkrige.config.Config;
import netkrige.config.ModelConfig;
import netkrige.daemon.pipeline.Models;
import netkrige.kriging.ModelState;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.model.DefaultEstimator;
import netkrige.kriging.model.Worker;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.Estimates;
import netkrige.network.ModelKind;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * The flows and the estimates as of a recording's newest slot, or from the config if it has none.
 */
public record CurrentEstimate(
    DefaultEstimator estimator,
    FlowFit flows,
    SlowLevels slow,
    Estimates estimates,
    Overrides overrides,
    boolean isFromReadings) {
  /** About as many slots as the model's own window holds. */
  public static final int MAX_SLOTS = 2_048;

  /** Fits the default model. The saved model adds what was learned of links no longer polled. */
  public static CurrentEstimate of(
      Config config,
      Topology topology,
      Recording recording,
      PresentRouting routing,
      Map<String, float[]> saved) {
    DefaultEstimator estimator = blankEstimator(config, topology, recording);
    List<Readings> slots = routing.applyTo(recording).slots();
    if (slots.isEmpty()) {
      slots = List.of(routing.applyTo(Readings.blank(Instant.EPOCH, topology.rowCount())));
    } else {
      estimator.restore(new ModelState(saved, topology));
    }
    RoutingState configured = RoutingState.configured(topology);
    slots
        .subList(0, slots.size() - 1)
        .forEach(slot -> estimator.remember(slot, slot.routes(configured)));
    Readings newest = slots.get(slots.size() - 1);
    RoutingState routes = newest.routes(configured);
    Estimates estimates = estimator.estimate(newest, routes);
    return new CurrentEstimate(
        estimator,
        estimator.flows().orElseThrow().under(routes),
        estimator.slowLevels(),
        estimates,
        newest.overrides(),
        !recording.slots().isEmpty());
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

  /** Whether any link has a rate, so that figures in bit/s mean something. */
  public boolean hasRates() {
    return DoubleStream.of(estimates.bps()).anyMatch(bps -> !Double.isNaN(bps));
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
