package netkrige.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import netkrige.network.ModelKind;
import org.jspecify.annotations.Nullable;

/**
 * How virtual links are estimated.
 *
 * @param demands the traffic survey; empty if there is none
 * @param hurst for the forecasts of the paper's model
 * @param tailIndex for the stable model
 */
public record ModelConfig(
    ModelKind kind,
    @Nullable Path demandsFile,
    List<Demand> demands,
    double hurst,
    double tailIndex,
    Anomalies anomalies) {
  public static final double DEFAULT_HURST = 0.9;
  public static final double DEFAULT_TAIL_INDEX = 1.5;
  public static final double LEAST_HURST = 0.5;
  public static final double MAX_HURST = 0.99;
  public static final double LEAST_TAIL_INDEX = 1.1;

  /**
   * What counts as an anomaly.
   *
   * @param persistence null for three slots
   */
  public record Anomalies(
      @Nullable Duration persistence, double minBps, double minPercent, double falseAlarmsPerDay) {}

  public ModelConfig withKind(ModelKind other) {
    return new ModelConfig(other, demandsFile, demands, hurst, tailIndex, anomalies);
  }

  public ModelConfig withDemands(List<Demand> others) {
    return new ModelConfig(kind, demandsFile, others, hurst, tailIndex, anomalies);
  }
}
