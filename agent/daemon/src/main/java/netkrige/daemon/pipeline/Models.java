package netkrige.daemon.pipeline;

import java.time.Duration;
import java.util.Locale;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.kriging.anomaly.Sensitivity;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Settings;
import netkrige.kriging.routing.Topology;

/** Turns the config's choices into the model's. */
public final class Models {
  private static final int DEFAULT_PERSISTENCE_SLOTS = 3;

  private Models() {}

  /**
   * What the config says of the traffic.
   *
   * @throws InputException if the network has no links, or is too large for the model
   */
  public static Prior prior(ModelConfig config, Topology topology) {
    Settings.Method method = method(config);
    if (topology.links().isEmpty()) {
      throw new InputException("links: the config has none, so there is nothing to estimate");
    }
    if (topology.nodes().size() > method.maxRouters || topology.links().size() > method.maxLinks) {
      throw new InputException(
          "links: %d routers and %d directed links are too many for the %s model, which takes %d and %d; %s"
              .formatted(
                  topology.nodes().size(),
                  topology.links().size(),
                  method.name().toLowerCase(Locale.ROOT),
                  method.maxRouters,
                  method.maxLinks,
                  method == Settings.Method.DEFAULT
                      ? "split the network by area or region, with one config for each"
                      : "use the default model"));
    }
    return new Prior(topology, Topologies.survey(topology, config.demands()));
  }

  public static Settings settings(ModelConfig config, Duration interval) {
    ModelConfig.Anomalies anomalies = config.anomalies();
    Duration persistence = anomalies.persistence();
    int slots =
        persistence == null
            ? DEFAULT_PERSISTENCE_SLOTS
            : (int) Math.max(1, Math.ceil((double) persistence.toMillis() / interval.toMillis()));
    return new Settings(
        method(config),
        config.hurst(),
        config.tailIndex(),
        new Sensitivity(
            slots,
            anomalies.minBps(),
            anomalies.minPercent() / 100,
            anomalies.falseAlarmsPerDay()));
  }

  private static Settings.Method method(ModelConfig config) {
    return Settings.Method.valueOf(config.method().name());
  }
}
