package netkrige.daemon.pipeline;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import netkrige.config.Demand;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.kriging.anomaly.Sensitivity;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.ModelSettings;
import netkrige.network.ModelKind;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/** Turns the config's choices into the model's. */
public final class Models {
  private static final int DEFAULT_PERSISTENCE_SLOTS = 3;

  private Models() {}

  /**
   * What the config says of the traffic between the routers that links join.
   *
   * @throws InputException if the network has no links, or is too large for the model
   */
  public static Prior prior(ModelConfig config, Topology topology) {
    ModelKind kind = config.kind();
    if (topology.links().isEmpty()) {
      throw new InputException("links: the config has none, so there is nothing to estimate");
    }
    if (topology.nodes().size() > kind.maxRouters || topology.linkCount() > kind.maxLinks) {
      throw new InputException(
          "links: %d routers and %d directed links are too many for the %s model, which takes %d and %d; %s"
              .formatted(
                  topology.nodes().size(),
                  topology.linkCount(),
                  kind.label(),
                  kind.maxRouters,
                  kind.maxLinks,
                  kind == ModelKind.DEFAULT
                      ? "split the network by area or region, with one config for each"
                      : "use the default model"));
    }
    return new Prior(topology, survey(topology, config.demands()));
  }

  /** The surveyed flows, with zero for a pair that is left out; null if none has traffic. */
  private static @Nullable FlowMoments survey(Topology topology, List<Demand> demands) {
    Map<String, Integer> nodes = topology.nodesByName();
    List<Demand> modelled =
        demands.stream()
            .filter(
                each -> nodes.containsKey(each.source()) && nodes.containsKey(each.destination()))
            .toList();
    if (modelled.stream().noneMatch(each -> each.meanBps() > 0)) {
      return null;
    }
    FlowMoments survey =
        new FlowMoments(new double[topology.flowCount()], new double[topology.flowCount()]);
    for (Demand demand : modelled) {
      int flow =
          topology.flow(
              requireNonNull(nodes.get(demand.source())),
              requireNonNull(nodes.get(demand.destination())));
      survey.meanBps()[flow] = demand.meanBps();
      survey.variance()[flow] = demand.stddevBps() * demand.stddevBps();
    }
    return survey;
  }

  public static ModelSettings settings(ModelConfig config, Duration interval) {
    ModelConfig.Anomalies anomalies = config.anomalies();
    Duration persistence = anomalies.persistence();
    int slots =
        persistence == null
            ? DEFAULT_PERSISTENCE_SLOTS
            : (int) Math.max(1, Math.ceil((double) persistence.toMillis() / interval.toMillis()));
    Sensitivity sensitivity =
        new Sensitivity(
            slots, anomalies.minBps(), anomalies.minPercent() / 100, anomalies.falseAlarmsPerDay());
    return new ModelSettings(config.kind(), config.hurst(), config.tailIndex(), sensitivity);
  }
}
