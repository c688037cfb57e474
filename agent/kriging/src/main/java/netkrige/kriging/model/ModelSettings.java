package netkrige.kriging.model;

import netkrige.kriging.anomaly.Sensitivity;
import netkrige.network.ModelKind;

/**
 * The choices that a user makes for a model.
 *
 * @param hurst for the forecasts of the paper's model
 * @param tailIndex for the stable model
 */
public record ModelSettings(
    ModelKind kind, double hurst, double tailIndex, Sensitivity sensitivity) {}
