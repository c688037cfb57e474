package netkrige.config.yaml;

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
  private ModelReader() {}

  static ModelConfig read(Section root, NetworkConfig network) {
    Section anomalies = root.get("anomalies").section();
    return new ModelConfig(
        root.get("model").choice(ModelKind.class).orElse(ModelKind.DEFAULT),
        demands(root.get("demands"), network),
        root.get("hurst")
            .number(ModelConfig.LEAST_HURST, ModelConfig.MAX_HURST)
            .orElse(ModelConfig.DEFAULT_HURST),
        root.get("tail_index")
            .number(ModelConfig.LEAST_TAIL_INDEX, 2)
            .orElse(ModelConfig.DEFAULT_TAIL_INDEX),
        new ModelConfig.Anomalies(
            anomalies.get("persistence").duration().orElse(null),
            anomalies.get("min_rate").parse(Units::parseBps).orElse(0.0),
            anomalies.get("min_percent").number(0, 1000).orElse(30.0),
            anomalies.get("false_alarms_per_day").number(0.001, 1000).orElse(4.0)));
  }

  private static List<Demand> demands(Value value, NetworkConfig network) {
    try {
      return value.path().map(path -> DemandsFile.read(path, network.routers())).orElse(List.of());
    } catch (InputException e) {
      value.file().diagnostics().problem(e);
      return List.of();
    }
  }
}
