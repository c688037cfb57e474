package netkrige.config.yaml;

import java.util.List;
import netkrige.config.Demand;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.config.NetworkConfig;
import netkrige.config.csv.DemandsFile;

/** Reads the keys that steer the estimates. */
final class ModelReader {
  private ModelReader() {}

  static ModelConfig read(Section root, NetworkConfig network) {
    return new ModelConfig(demands(root.get("demands"), network));
  }

  private static List<Demand> demands(Value value, NetworkConfig network) {
    try {
      return value.path().map(path -> DemandsFile.read(path, network.routers())).orElse(List.of());
    } catch (InputException e) {
      value.file().findings().problem(e);
      return List.of();
    }
  }
}
