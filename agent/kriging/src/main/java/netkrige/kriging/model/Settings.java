package netkrige.kriging.model;

import netkrige.kriging.anomaly.Sensitivity;

/**
 * The choices that a user makes for a model.
 *
 * @param hurst for the forecasts of the paper's model
 * @param tailIndex for the stable model
 */
public record Settings(Method method, double hurst, double tailIndex, Sensitivity sensitivity) {
  /** A kind of model, with the largest network that it fits in reasonable time and memory. */
  public enum Method {
    DEFAULT(600, 2_400),
    PAPER(100, 400),
    STABLE(30, 100);

    public final int maxRouters;
    public final int maxLinks;

    Method(int maxRouters, int maxLinks) {
      this.maxRouters = maxRouters;
      this.maxLinks = maxLinks;
    }
  }
}
