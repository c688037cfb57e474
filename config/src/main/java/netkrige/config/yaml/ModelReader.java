package netkrige.config.yaml;

import java.nio.file.Path;
import java.util.List;
import netkrige.config.Demand;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.config.NetworkConfig;
import netkrige.config.csv.DemandsFile;
import netkrige.network.ModelKind;
import netkrige.network.Units;

/** Reads the keys that steer the estimates. */
final class ModelReader {
  private static final String HURST_ADVICE =
      "analyze gives more where the level drifts, and less where slots alternate; write the nearer limit, or leave the key out, since the default model does not use it";
  private static final String TAIL_ADVICE =
      "analyze gives less where a few bursts make nearly all the change; write the nearer limit, or leave the key out, since the default model does not use it";

  private ModelReader() {}

  static ModelConfig read(Section root, NetworkConfig network) {
    Section anomalies = root.get("anomalies").section();
    Value demands = root.get("demands");
    Path demandsFile = demands.path().orElse(null);
    return new ModelConfig(
        root.get("model").choice(ModelKind.class).orElse(ModelKind.DEFAULT),
        demandsFile,
        demandsFile == null ? List.of() : demands(demandsFile, demands, network),
        root.get("hurst")
            .number(ModelConfig.LEAST_HURST, ModelConfig.MAX_HURST, HURST_ADVICE)
            .orElse(ModelConfig.DEFAULT_HURST),
        root.get("tail_index")
            .number(ModelConfig.LEAST_TAIL_INDEX, 2, TAIL_ADVICE)
            .orElse(ModelConfig.DEFAULT_TAIL_INDEX),
        new ModelConfig.Anomalies(
            anomalies.get("persistence").duration().orElse(null),
            anomalies.get("min_rate").parse(Units::parseBps).orElse(0.0),
            anomalies.get("min_percent").number(0, 1000).orElse(30.0),
            anomalies.get("false_alarms_per_day").number(0.001, 1000).orElse(4.0)));
  }

  private static List<Demand> demands(Path file, Value value, NetworkConfig network) {
    try {
      return DemandsFile.read(file, network.routers());
    } catch (InputException e) {
      value.file().diagnostics().problem(e);
      return List.of();
    }
  }
}
